package stream

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"

	"github.com/paretopath/paretopath/core/fault"
)

// Encoding looks up a character encoding by any of the names that web browsers know.
func Encoding(name string) (encoding.Encoding, error) {
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, &fault.Input{Key: "encoding", Problem: fmt.Sprintf("%q is no known encoding", name), Cure: "use a name such as utf-8, windows-1251, gbk or shift_jis"}
	}
	return found, nil
}

// decode turns r into UTF-8 with no byte-order mark. What the bytes mark overrides the name given.
func decode(r io.Reader, name string) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 16)
	start, err := buffered.Peek(4)
	if err != nil && err != io.EOF { //nolint:errorlint // Readers return io.EOF itself.
		return nil, err
	}
	var from encoding.Encoding
	wide := len(start) == 4
	switch {
	case bytes.HasPrefix(start, []byte("\xef\xbb\xbf")):
		_, err := buffered.Discard(3)
		return buffered, err
	case string(start) == "\xff\xfe\x00\x00" || string(start) == "\x00\x00\xfe\xff":
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(start, []byte("\xff\xfe")), wide && start[0] != 0 && start[1] == 0 && start[3] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(start, []byte("\xfe\xff")), wide && start[0] == 0 && start[1] != 0 && start[2] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case name == "":
		return buffered, nil
	default:
		if from, err = Encoding(name); err != nil {
			return nil, err
		}
	}
	return transform.NewReader(buffered, from.NewDecoder()), nil
}

// String gives text in composed form, so that an accent is the same however it was stored.
// Bytes that are not UTF-8 are read as Windows-1252, which is a guess that the caller must report.
func String(text []byte) (s string, guessed bool) {
	if !utf8.Valid(text) {
		runes := make([]rune, len(text))
		for i, b := range text {
			runes[i] = charmap.Windows1252.DecodeByte(b)
		}
		return string(runes), true
	}
	return norm.NFC.String(string(text)), false
}
