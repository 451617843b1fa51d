package tabular_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
	"github.com/paretopath/paretopath/core/source/tabular"
)

const (
	sharedStrings = `<si><t>from</t></si><si><r><t>t</t></r><r><t>o</t></r></si><si><t>toll</t></si>` +
		`<si><t xml:space="preserve"> &#197;rhus </t><rPh><t>aarhus</t></rPh></si><si><t/></si>`
	styles = `<numFmts><numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode="[h]:mm"/>` +
		`<numFmt numFmtId="166" formatCode="dd/mm/yyyy\ hh:mm"/><numFmt numFmtId="167" formatCode="[Red]0.0&quot; days&quot;"/></numFmts>` +
		`<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/></cellXfs>`
	headerRow  = `<row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c><c r="E3" t="s"><v>2</v></c></row>`
	linksSheet = `<row r="1"><c r="A1" t="inlineStr"><is><t>Survey</t></is></c></row>` + headerRow +
		`<row r="4"><c r="B4" t="s"><v>3</v></c><c t="str"><f>A9</f><v>Køge</v></c><c r="E4" s="5"><v>1234.5</v></c><c r="XFD4" s="1"/></row>` +
		`<row r="6"><c r="B6" t="inlineStr"><is><t>Køge</t></is></c><c r="C6" s="1"><v>10</v></c><c r="E6"><v>2.0</v></c></row>`
	notesSheet = `<row><c t="inlineStr"><is><t>Read me</t></is></c></row>`
)

// workbook packs sheets named S1, S2, ..., given as their rows, with the layout that spreadsheets write.
func workbook(properties, styles, sharedStrings string, sheets ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	add := func(name, contents string) {
		header := &zip.FileHeader{Name: name}
		if len(contents) > 1<<20 { // packing small parts would take most of the fuzzer's time
			header.Method = zip.Deflate
		}
		must(io.WriteString(must(archive.CreateHeader(header)), contents))
	}
	relation := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target=%q/>`, id, kind, target)
	}
	list, relations := "", relation("a", "styles", "styles.xml")+relation("b", "sharedStrings", "/xl/sharedStrings.xml")
	for i, rows := range sheets {
		name := fmt.Sprint("S", i+1)
		list += fmt.Sprintf(`<sheet name=%q sheetId="%d" r:id=%[1]q/>`, name, i+1)
		relations += relation(name, "worksheet", "worksheets/"+name+".xml")
		add("xl/worksheets/"+name+".xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	add("xl/workbook.xml", "<workbook>"+properties+"<sheets>"+list+"</sheets></workbook>")
	add("xl/_rels/workbook.xml.rels", "<Relationships>"+relations+"</Relationships>")
	add("xl/styles.xml", "<styleSheet>"+styles+"</styleSheet>")
	add("xl/sharedStrings.xml", "<sst>"+sharedStrings+"</sst>")
	must(0, archive.Close())
	return packed.String()
}

func sheets(rows ...string) string { return workbook("", styles, sharedStrings, rows...) }

type link struct {
	From string  `parquet:"from,dict"`
	To   string  `parquet:"to"`
	Toll float64 `parquet:"toll"`
}

func parquetOf[Row any](rows []Row, options ...parquet.WriterOption) string {
	var file bytes.Buffer
	must(0, parquet.Write(&file, rows, options...))
	return file.String()
}

var cleanLinks = []link{{"Århus", "Køge", 1234.5}, {"Køge", "010", 2}}

func TestTypedFilesGiveTheCleanResult(t *testing.T) {
	for name, c := range map[string]struct{ contents, sheet string }{
		"xlsx":           {sheets(linksSheet), ""},
		"sheet is found": {sheets("", notesSheet, linksSheet), ""},
		"sheet is named": {sheets(headerRow, linksSheet), "s2"},
		"Parquet":        {parquetOf(cleanLinks, parquet.Compression(&parquet.Snappy)), ""},
		"row groups":     {parquetOf(cleanLinks, parquet.MaxRowsPerRowGroup(1)), ""},
	} {
		t.Run(name, func(t *testing.T) {
			if rows, warnings, err := read(t, c.contents, tabular.Options{Format: source.Format{Sheet: c.sheet}}); rows != cleanRows || warnings != nil || err != nil {
				t.Errorf("got %q, %q, %v", rows, warnings, err)
			}
		})
	}
}

func TestStoredNumbersHaveNoDecimalMark(t *testing.T) {
	book := sheets(headerRow + `<row><c r="E4"><v>1.234</v></c></row><row><c r="E5" t="str"><v>2,5</v></c></row>`)
	for _, decimal := range []string{"", "comma"} {
		if rows, _, err := read(t, book, tabular.Options{Format: source.Format{Decimal: decimal}}); rows != "> 1.234|> 2.5|" || err != nil {
			t.Errorf("with decimal %q: got %q, %v", decimal, rows, err)
		}
	}
}

func TestParquetPagesKeepTheirRowsTogether(t *testing.T) {
	var links []link
	var want strings.Builder
	for i := range 5000 {
		links = append(links, link{fmt.Sprint(i % 7), strings.Repeat("x", i%50) + fmt.Sprint(i), float64(i) / 8})
		fmt.Fprintf(&want, "%s>%s %v|", links[i].From, links[i].To, links[i].Toll)
	}
	if rows, _, err := read(t, parquetOf(links, parquet.PageBufferSize(500), parquet.MaxRowsPerRowGroup(1777)), tabular.Options{}); rows != want.String() || err != nil {
		t.Errorf("the rows differ: %v", err)
	}
}

func TestTypedCells(t *testing.T) {
	type kinds struct {
		Whole   float64   `parquet:"from"`
		Single  float32   `parquet:"to"`
		List    []int32   `parquet:"list,list"`
		Null    *int64    `parquet:"null"`
		Missing float64   `parquet:"missing"`
		Large   uint64    `parquet:"large"`
		Decimal int64     `parquet:"decimal,decimal(2:12)"`
		Zoned   time.Time `parquet:"zoned,timestamp(millisecond)"`
		Local   time.Time `parquet:"local,timestamp(microsecond:local)"`
		Clock   int32     `parquet:"clock,time(millisecond)"`
	}
	at := time.Date(2020, 2, 1, 8, 40, 0, 0, time.UTC)
	cells := `<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="str"><v>c</v></c><c t="str"><v>d</v></c><c t="str"><v>e</v></c></row>` +
		`<row><c s="2"><v>0.36111111111111099</v></c><c s="3"><v>1</v></c><c s="4"><v>43862.361111111109</v></c><c t="e"><v>#N/A</v></c><c><v>12345678901234567891</v></c></row>`
	for name, c := range map[string]struct {
		contents string
		want     []string
	}{
		"xlsx":      {sheets(cells), []string{"08:40", "24:00", "2020-02-01 08:40:00", "#N/A", "12345678901234567891"}},
		"from 1904": {workbook(`<workbookPr date1904="1"/>`, styles, sharedStrings, cells), []string{"08:40", "24:00", "2024-02-02 08:40:00", "#N/A", "12345678901234567891"}},
		"Parquet": {
			parquetOf([]kinds{{42000000, 0.1, []int32{1, 2}, nil, math.NaN(), math.MaxUint64, -1250, at, at, 31_200_000}}),
			[]string{"42000000", "0.1", "", "", "18446744073709551615", "-12.5", "2020-02-01T08:40:00Z", "2020-02-01T08:40:00", "08:40"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			sourcetest.Files(t, "t", c.contents)
			r := must(tabular.Open(t.Context(), "t", tabular.Options{Expect: []string{"from", "to"}}))
			defer r.Close()
			var got []string
			for r.Next() {
				for column := range r.Header() {
					got = append(got, r.Text(column))
				}
			}
			if !slices.Equal(got, c.want) || r.Err() != nil {
				t.Errorf("got %q, %v, want %q", got, r.Err(), c.want)
			}
		})
	}
}

func TestBadTypedFiles(t *testing.T) {
	var other bytes.Buffer
	archive := zip.NewWriter(&other)
	must(archive.Create("Readings.csv"))
	must(0, archive.Close())
	for name, c := range map[string][3]string{
		"two sheets":     {sheets(linksSheet, linksSheet), "", `the sheets "S1" and "S2" both have the columns`},
		"no such sheet":  {sheets(linksSheet), "links", `set sheet to one of: "S1"`},
		"row number":     {sheets(headerRow + `<row r="9"><c r="E9" t="e"><v>#REF!</v></c></row>`), "", `t.csv:9: column "toll": "#REF!"`},
		"lost string":    {sheets(headerRow + `<row><c t="s"><v>99</v></c></row>`), "", "damaged"},
		"cut workbook":   {sheets(linksSheet)[:500], "", "cut short"},
		"other archive":  {other.String(), "", "no xlsx workbook"},
		"workbook bomb":  {sheets(linksSheet + strings.Repeat(" ", 6<<20)), "", "limits.unpack_ratio"},
		"packed again":   {gzipped(sheets(linksSheet)), "", "unpack it"},
		"cut Parquet":    {parquetOf(cleanLinks)[:200], "", "cut short"},
		"Parquet's rows": {parquetOf([]link{{"a", "b", 1}, {"a", "b", math.Inf(1)}}), "", `t.csv:3: column "toll"`},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := read(t, c[0], tabular.Options{Format: source.Format{Sheet: c[1]}})
			sourcetest.Blames(t, err, c[2])
		})
	}
	_, _, err := read(t, parquetOf(make([]link, 5000)), tabular.Options{Limits: source.Limits{UnpackedBytes: 4000}})
	sourcetest.Blames(t, err, "limits.unpacked_bytes")
}

func FuzzWorkbook(f *testing.F) {
	f.Add(styles, sharedStrings, linksSheet)
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, styles, sharedStrings, rows string) {
		drain(t, folder, []byte(workbook("", styles, sharedStrings, rows)))
	})
}

func FuzzParquet(f *testing.F) {
	f.Add([]byte(parquetOf(cleanLinks)))
	f.Add([]byte(parquetOf(cleanLinks, parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1))))
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, contents []byte) { drain(t, folder, contents) })
}
