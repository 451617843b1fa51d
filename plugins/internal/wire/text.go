package wire

import (
	"strings"
	"unicode"
)

// UTF8 makes text fit for a message, since protobuf refuses any other encoding.
func UTF8(text string) string { return strings.ToValidUTF8(text, string(unicode.ReplacementChar)) }

// Printable makes a plugin's words one line that cannot steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
