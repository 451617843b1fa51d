package tabular_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
	"github.com/paretopath/paretopath/core/source/tabular"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

func gzipped(text string) string {
	var packed bytes.Buffer
	w := must(gzip.NewWriterLevel(&packed, gzip.BestCompression))
	must(io.WriteString(w, text))
	must(0, w.Close())
	return packed.String()
}

func zstdPacked(text string) string {
	return string(must(zstd.NewWriter(nil)).EncodeAll([]byte(text), nil))
}

// read gives the columns from, to and toll of a table, and its warnings.
func read(t *testing.T, contents string, options tabular.Options) (rows string, warnings []string, err error) {
	t.Helper()
	sourcetest.Files(t, "t.csv", contents)
	options.Expect = []string{"from", "to", "toll", "u", "v"}
	r, err := tabular.Open(t.Context(), "t.csv", options)
	if err != nil {
		return "", nil, err
	}
	defer r.Close()
	toll, err := r.Require("toll")
	for err == nil && r.Next() {
		var value float64
		value, err = r.Number(toll)
		rows += fmt.Sprintf("%s>%s %v|", r.Text(r.Find("from")), r.Text(r.Find("to")), value)
	}
	return rows, r.Warnings(), errors.Join(err, r.Err())
}

const (
	clean     = "from,to,toll\nÅrhus,Køge,1234.5\nKøge,010,2\n"
	cleanRows = "Århus>Køge 1234.5|Køge>010 2|"
)

func TestOrdinaryFilesGiveTheCleanResult(t *testing.T) {
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, contents := range map[string]string{
		"clean":            clean,
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced(",", "\t", "\n", "\r\n")),
		"UTF-16, unmarked": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32":           encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"decomposed":       replaced("Å", "A\u030a"),
		"CR":               replaced("\n", "\r"),
		"no last line end": strings.TrimSpace(clean),
		"end-of-file mark": clean + "\x1a",
		"gzip":             gzipped(clean),
		"zstd":             zstdPacked(clean),
		"decimal commas":   replaced(",", ";", ".", ","),
		"thousands":        replaced("1234.5", `"1,234.5"`),
		"thousands, comma": replaced("1234.5", "1.234,5", ",", ";"),
		"thousands, space": replaced("1234.5", "1\u00a0234,5", ",", "\t"),
		"sep line":         "sep=|\n" + replaced(",", "|"),
		"aligned":          replaced(",", "   "),
		"spaces":           replaced(",", " , ", "Køge", ` "Køge" `),
		"header case":      replaced("from,to,toll", " FROM ,To,Toll\u00a0"),
		"titles":           "Survey of tolls, 2024; draft\n,,\nfrom the ministry\n" + clean,
		"empty rows":       replaced("\n", "\n,,\n\n"),
		"trailing columns": replaced("\n", ",,,\n"),
		"index column":     ",from,to,toll\n0,Århus,Køge,1234.5\n1,Køge,010,2\n",
	} {
		t.Run(name, func(t *testing.T) {
			if rows, warnings, err := read(t, contents, tabular.Options{}); rows != cleanRows || warnings != nil || err != nil {
				t.Errorf("got %q, %q, %v", rows, warnings, err)
			}
		})
	}
}

func TestWhatIsLeftOpenIsWarnedOfOrSet(t *testing.T) {
	for _, c := range []struct {
		name, contents string
		format         source.Format
		rows, warning  string
	}{
		{"code page", encoded(charmap.Windows1252, clean), source.Format{}, cleanRows, "t.csv:2: the text is not UTF-8"},
		{"code page set", encoded(charmap.Windows1251, "from,to,toll\nОмск,b,1\n"), source.Format{Encoding: "windows-1251"}, "Омск>b 1|", ""},
		{"point among semicolons", "from;to;toll\na;b;1.234\n", source.Format{}, "a>b 1.234|", "set decimal to comma"},
		{"decimal set", "from;to;toll\na;b;1.234\n", source.Format{Decimal: "comma"}, "a>b 1234|", ""},
		{"mark shown by the column", "from;to;toll\na;b;1.234\na;c;2,5\n", source.Format{}, "a>b 1234|a>c 2.5|", ""},
		{"mark shown by the table", "from;to;toll;risk\na;b;1,234;0,5\n", source.Format{}, "a>b 1.234|", ""},
		{"thousands by the table", "from,to,toll,routes\na,b,1.234,\"2,3\"\n", source.Format{}, "a>b 1234|", "taken to separate thousands"},
		{"nodes named like columns", "from,to,toll,a,b\nu,v,1,u,v\n", source.Format{}, "u>v 1|", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			rows, warnings, err := read(t, c.contents, tabular.Options{Format: c.format})
			if said := strings.Join(warnings, "\n"); rows != c.rows || err != nil || !strings.Contains(said, c.warning) || (said == "") != (c.warning == "") {
				t.Errorf("got %q, %q, %v", rows, warnings, err)
			}
		})
	}
}

func TestBadTables(t *testing.T) {
	long := gzipped(clean + strings.Repeat("a,b,1\n", 3000))
	padded := clean + strings.Repeat(strings.Repeat(" ", 999)+"\n", 6000)
	for name, c := range map[string][2]string{
		"empty":           {"\n,,\n", "t.csv: the table is empty"},
		"no column":       {"from,to,tol\n", `t.csv:1: the table has no column "toll"`},
		"column twice":    {"from,to,toll,toll\n", "two columns are named"},
		"ambiguous":       {"from;to;toll\na;b;1,234\n", `t.csv:2: column "toll": "1,234" may mean 1234 or 1.234`},
		"late other mark": {"from;to;toll\n" + strings.Repeat("a;b;1.234\n", 3000) + "a;b;1,5\n", "t.csv:3002: column \"toll\": \"1,5\" has another decimal mark"},
		"unquoted comma":  {"from,to,toll\na,b,1,5\n", "t.csv:2: the row has 4 cells"},
		"line of a row":   {"from,to,toll\n\"a\nb\",c,1\r\n\r\na,b,x\n", `t.csv:5: column "toll": "x" is not a number`},
		"open quote":      {"from,to,toll\na,b,1\n\"a,b,1\n", "t.csv:3: a quote is never closed"},
		"cut archive":     {long[:len(long)-6], "cut short"},
		"old Excel":       {"\xd0\xcf\x11\xe0\xa1\xb1", "old or encrypted Excel"},
		"long line":       {clean + strings.Repeat("x", 1<<20), "t.csv:4: a line is longer than 1000 bytes"},
		"gzip bomb":       {gzipped(padded), "limits.unpack_ratio"},
		"zstd bomb":       {zstdPacked(padded), "limits.unpack_ratio"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := read(t, c[0], tabular.Options{Limits: source.Limits{LineBytes: 1000}})
			sourcetest.Blames(t, err, c[1])
		})
	}
	_, _, err := read(t, long, tabular.Options{Limits: source.Limits{UnpackedBytes: 10_000}})
	sourcetest.Blames(t, err, "limits.unpacked_bytes")
}

func TestLargeBombIsRefusedAsSoonAsASmallOne(t *testing.T) {
	rows := strings.Repeat("a,b,1\n", 1<<20)
	for _, pack := range []func(string) string{gzipped, zstdPacked} {
		sourcetest.Files(t, "t", pack(clean)+strings.Repeat(pack(rows), 200))
		r := must(tabular.Open(t.Context(), "t", tabular.Options{}))
		count := 0
		for count < 1<<20 && r.Next() {
			count++
		}
		r.Close()
		sourcetest.Blames(t, r.Err(), "limits.unpack_ratio")
	}
}

func TestReadingStopsWithItsContext(t *testing.T) {
	many := make([]link, 5000)
	for _, contents := range []string{clean + strings.Repeat("a,b,1\n", 100_000), parquetOf(many)} {
		sourcetest.Files(t, "t", contents)
		ctx, cancel := context.WithCancel(t.Context())
		r := must(tabular.Open(ctx, "t", tabular.Options{}))
		cancel()
		rows := 0
		for r.Next() {
			rows++
		}
		if r.Close(); !errors.Is(r.Err(), context.Canceled) {
			t.Errorf("got %v after %d rows", r.Err(), rows)
		}
	}
}

// drain reads every cell of a file in every way, which may fail only by blaming the file.
func drain(t *testing.T, folder string, contents []byte) {
	sourcetest.Write(t, folder, "t", string(contents))
	r, err := tabular.Open(t.Context(), filepath.Join(folder, "t"), tabular.Options{Expect: []string{"from", "to"}, Limits: sourcetest.Small()})
	if err != nil {
		sourcetest.Blames(t, err)
		return
	}
	defer r.Close()
	for r.Next() {
		for column := range r.Header() {
			if _, err := r.Number(column); err != nil {
				sourcetest.Blames(t, err)
			}
		}
	}
	if r.Err() != nil {
		sourcetest.Blames(t, r.Err())
	}
}

func FuzzAnyFile(f *testing.F) {
	for _, seed := range []string{clean, "t\r\nfrom;to\r\n\"a\"\"\";1.234,5", "sep=|\na|b", "\xff\xfea\x00,\x00b\x00", gzipped(clean), zstdPacked(clean)} {
		f.Add([]byte(seed))
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, contents []byte) { drain(t, folder, contents) })
}

// FuzzCells reads back whatever encoding/csv writes.
func FuzzCells(f *testing.F) {
	f.Add(`say "hi", twice`, "two\nlines", uint8(0))
	f.Add("a;b", `"`, uint8(1))
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, from, to string, delimiter uint8) {
		from, to = "<"+strings.ReplaceAll(from, "\r", "")+">", "<"+strings.ReplaceAll(to, "\r", "")+">"
		var file strings.Builder
		w := csv.NewWriter(&file)
		w.Comma = rune(",;\t"[delimiter%3])
		must(0, w.WriteAll([][]string{{"from", "to"}, {from, to}}))
		sourcetest.Write(t, folder, "t", file.String())
		r := must(tabular.Open(t.Context(), filepath.Join(folder, "t"), tabular.Options{Expect: []string{"from", "to"}, Format: source.Format{Delimiter: string(w.Comma)}}))
		defer r.Close()
		if !r.Next() || string(r.Bytes(0)) != from || string(r.Bytes(1)) != to || r.Next() || r.Err() != nil {
			t.Errorf("%q is read as %q, %q, %v", file.String(), r.Bytes(0), r.Bytes(1), r.Err())
		}
	})
}
