package xmlscan

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// scanned lists the tags with their attributes, each after the text before it.
func scanned(t *testing.T, document string) (events []string, err error) {
	text, err := stream.New(t.Context(), "x.xml", strings.NewReader(document), 0, stream.Options{LineBytes: 1 << 20, UnpackedBytes: 1 << 20, UnpackRatio: 300})
	if err != nil {
		return nil, err
	}
	defer text.Close()
	s := New(text)
	for s.KeepText = true; s.Next(); {
		event := fmt.Sprintf("%q %s end=%v", s.Text, s.Name, s.End)
		for _, attribute := range s.Attributes {
			event += fmt.Sprintf(" %s=%q", local(attribute.Name), attribute.Value)
		}
		events = append(events, event)
	}
	return events, s.Err()
}

// decoded is what encoding/xml makes of the same. It is not valid where only that library would accept it.
func decoded(document string) (events []string, valid bool) {
	decoder := xml.NewDecoder(strings.NewReader(document))
	var text []byte
	for depth := 0; depth < maxDepth; {
		start := decoder.InputOffset()
		token, err := decoder.Token()
		if err != nil {
			return events, errors.Is(err, io.EOF)
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.Directive:
			if !bytes.HasPrefix([]byte(document[start:]), []byte("<!DOCTYPE")) {
				return nil, false
			}
		case xml.StartElement:
			event := fmt.Sprintf("%q %s end=false", text, token.Name.Local)
			for _, attribute := range token.Attr {
				event += fmt.Sprintf(" %s=%q", attribute.Name.Local, attribute.Value)
			}
			events, text, depth = append(events, event), nil, depth+1
		case xml.EndElement:
			events, text, depth = append(events, fmt.Sprintf("%q %s end=true", text, token.Name.Local)), nil, depth-1
		}
	}
	return nil, false
}

// FuzzScanner requires the same tags, attributes and text of every document that encoding/xml accepts.
// The document is also moved so that a window ends within it.
func FuzzScanner(f *testing.F) {
	for i, seed := range []string{
		`<?xml version="1.0"?><!-- <c> --><a x='1' y = "a&amp;&#65;&#x42;>"><b/>text &lt; <![CDATA[<raw>&]]></a >`,
		"<!DOCTYPE a [<!ENTITY e '>'> <!-- ' -->]>\r\n<n:a xmlns:n='u'\r\n n:k='v'>\r<b></b></n:a>",
		`<a><b></a>`, `<a x=1>`, `<a x="&bomb;"/>`, `<a`,
	} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(60+20*i))
	}
	f.Fuzz(func(t *testing.T, document string, cut uint8) {
		want, valid := decoded(document)
		if cut > 0 {
			document = "<!--" + strings.Repeat(" ", 128<<10-7-int(cut)) + "-->" + document
		}
		got, err := scanned(t, document)
		switch {
		case valid && !strings.HasPrefix(document, "\ufeff") && (err != nil || !slices.Equal(got, want)):
			t.Errorf("got %q, %v, want %q", got, err, want)
		case err != nil:
			sourcetest.Blames(t, err, "x.xml")
		}
	})
}

func TestBrokenDocuments(t *testing.T) {
	for document, want := range map[string]string{
		"<a>\n<b>\n</a>":            "x.xml:3: the end tag </a> matches no start tag",
		"<a>\n<b x='1'":             "x.xml:2: the file is cut short",
		"<a>\n<b/>":                 "cut short, inside <a>",
		"<a x=1/>":                  `name="value"`,
		"<a x='&e;'/>":              "stray &",
		"<a>&</a>":                  "stray &",
		strings.Repeat("<a>", 2000): "nested too deeply",
	} {
		_, err := scanned(t, document)
		sourcetest.Blames(t, err, want)
	}
}
