package source

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// Detect says which type of source reads a data file or folder: "tables", "tegp-xml", "tntp",
// "gmns" or "dimacs". Each takes the path as its setting "file". Detect goes by the name's ending,
// and by the first bytes where that says nothing.
func Detect(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", stream.Unreadable(path, err)
	}
	if info.IsDir() {
		if stream.Beside(path, "link.csv") == "" {
			return "", &fault.Input{File: path, Problem: "the folder has no link.csv, so it is no GMNS network", Cure: "name a network's YAML or data file"}
		}
		return "gmns", nil
	}
	switch strings.ToLower(filepath.Ext(stream.PlainName(path))) {
	case ".csv", ".tsv", ".xlsx", ".xlsm", ".parquet":
		return "tables", nil
	case ".xml":
		return "tegp-xml", nil
	case ".tntp":
		return "tntp", nil
	case ".gr":
		return "dimacs", nil
	case ".shp", ".gpkg", ".geojson", ".kml", ".osm", ".pbf", ".graphml":
		return "", &fault.Input{File: path, Problem: "map files are not read", Cure: "export the links as CSV, with the ids of their two ends in the columns from and to"}
	case ".zip":
		return "", &fault.Input{File: path, Problem: "this is a zip archive", Cure: "unpack it, and name the file or the GMNS folder"}
	}
	if !info.Mode().IsRegular() {
		return "tables", nil // looking into a pipe would use up its start
	}
	return detectByContent(path)
}

func detectByContent(path string) (string, error) {
	text, err := stream.Open(context.Background(), path, smallText())
	if err != nil {
		return "", err
	}
	defer text.Close()
	text.More()
	start := text.Unread()
	has := func(marker string) bool { return bytes.Contains(start, []byte(marker)) }
	switch {
	case has("<stdn"):
		return "tegp-xml", nil
	case has("<NUMBER OF") || has("<END OF METADATA>"):
		return "tntp", nil
	case has("\np sp ") || bytes.HasPrefix(start, []byte("p sp ")):
		return "dimacs", nil
	case bytes.HasPrefix(start, []byte("{")), bytes.HasPrefix(start, []byte("<?xml")): // neither JSON nor XML is a table
	case bytes.HasPrefix(start, []byte("PAR1")), has("xl/"), !has("\x00") && bytes.ContainsAny(start, ",;\t| "):
		return "tables", nil
	case text.Err() != nil:
		return "", text.Err()
	}
	return "", &fault.Input{File: path, Problem: "the file is of no known format", Cure: "give a network YAML file, a table (CSV, TSV, xlsx, Parquet), TEGP XML, TNTP, DIMACS or a GMNS folder"}
}

func smallText() stream.Options {
	limits := DefaultLimits()
	return stream.Options{LineBytes: limits.LineBytes, UnpackedBytes: int64(limits.LineBytes), UnpackRatio: limits.UnpackRatio}
}

// DecodeText turns the bytes of a YAML file into UTF-8 with no byte-order mark and with LF
// line ends. It knows UTF-8, UTF-16 and UTF-32; anything else, outside a comment, is an error
// that gives the line.
func DecodeText(data []byte) ([]byte, error) {
	text, err := stream.New(context.Background(), "", bytes.NewReader(data), int64(len(data)), smallText())
	if err != nil {
		return nil, err
	}
	defer text.Close()
	decoded := make([]byte, 0, len(data)+1)
	for {
		content, line := text.ReadLine()
		if line == 0 {
			return decoded, text.Err()
		}
		// What a comment says changes nothing, so its code page need not be known.
		if code, _, isComment := bytes.Cut(content, []byte("#")); isComment && !utf8.Valid(content) && startsComment(code) {
			content = code
		}
		if !utf8.Valid(content) {
			return nil, &fault.Input{Line: line, Problem: "the text is in an old code page, not in Unicode", Cure: "save the file with the encoding UTF-8"}
		}
		decoded = append(append(decoded, content...), '\n')
	}
}

// startsComment reports whether a # after this much of a line is sure to start a comment.
func startsComment(before []byte) bool {
	return len(before) == 0 || before[len(before)-1] <= ' ' && !bytes.ContainsAny(before, `"'`)
}
