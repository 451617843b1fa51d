package figure

import (
	"fmt"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// typeface is Liberation Sans. It has the widths of Arial and Helvetica, which an SVG viewer may use instead.
type typeface struct {
	font   *sfnt.Font
	buffer sfnt.Buffer
}

func newTypeface() (*typeface, error) {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		return nil, fmt.Errorf("the built-in font: %w", err)
	}
	return &typeface{font: parsed}, nil
}

// glyph gives 0 for a character that the font lacks.
func (t *typeface) glyph(r rune) sfnt.GlyphIndex {
	index, _ := t.font.GlyphIndex(&t.buffer, r) // 0 on error too
	return index
}

func (t *typeface) width(text string, size float64) float64 {
	const em = 2048
	var sum fixed.Int26_6
	for _, r := range text {
		advance, err := t.font.GlyphAdvance(&t.buffer, t.glyph(r), em, font.HintingNone)
		if err != nil || t.glyph(r) == 0 {
			advance = em
		}
		sum += advance
	}
	return float64(sum) * size / em
}

// fit makes one line of a text, and cuts it to this width.
func (t *typeface) fit(text string, size, room float64) string {
	runes := []rune(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }), " "))
	if t.width(string(runes), size) <= room {
		return string(runes)
	}
	room -= t.width("…", size)
	for i, r := range runes {
		if room -= t.width(string(r), size); room < 0 {
			return string(runes[:i]) + "…"
		}
	}
	return string(runes)
}

// drawable replaces the characters that the font lacks.
func (t *typeface) drawable(text string) string {
	return strings.Map(func(r rune) rune {
		if t.glyph(r) == 0 {
			return '?'
		}
		return r
	}, text)
}
