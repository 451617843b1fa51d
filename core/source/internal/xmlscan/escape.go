package xmlscan

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf8"
)

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "apos": '\'', "quot": '"'}

// unescape appends text with its references resolved. It knows no entities but XML's own five,
// so nothing can expand.
func unescape(to, text []byte) ([]byte, bool) {
	if bytes.IndexByte(text, '<') >= 0 {
		return to, false
	}
	for {
		plain, rest, found := bytes.Cut(text, []byte("&"))
		to = append(to, plain...)
		if !found {
			return to, true
		}
		reference, rest, closed := bytes.Cut(rest, []byte(";"))
		character, known := entities[string(reference)]
		if digits, isNumber := strings.CutPrefix(string(reference), "#"); isNumber {
			base := 10
			if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
				digits, base = hex, 16
			}
			number, err := strconv.ParseUint(digits, base, 21)
			character, known = rune(number), err == nil
		}
		if !closed || !known {
			return to, false
		}
		to, text = utf8.AppendRune(to, character), rest
	}
}
