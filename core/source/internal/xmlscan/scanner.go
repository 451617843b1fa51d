// Package xmlscan reads the tags of an XML file without allocating. It exists because encoding/xml
// takes seconds over a file that this reads in a twentieth of one. It checks that tags nest, and
// skips comments, instructions and declarations.
package xmlscan

import (
	"bytes"
	"fmt"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// maxDepth is far beyond any real nesting, and bounds the memory for names of open elements.
const maxDepth = 1000

// Attribute is a name and its value, with references resolved.
type Attribute struct{ Name, Value []byte }

// Scanner moves from tag to tag. An empty-element tag counts as a start and an end.
// The fields describe the current tag, and are valid until the next call of a method that moves.
type Scanner struct {
	Name       []byte // without any namespace prefix
	End        bool
	Attributes []Attribute
	Text       []byte // between the tag before and this one, if KeepText is set

	KeepText bool

	raw     []byte // text whose references are not yet resolved
	text    *stream.Text
	size    int // of the current tag, which is consumed only on moving, so that its line can be asked for
	empty   bool
	names   []byte // of the open elements, one after another
	starts  []int  // of each in names
	decoded []byte
	err     error
}

// New scans a text.
func New(text *stream.Text) *Scanner { return &Scanner{text: text} }

// Depth is the number of open elements, which includes one that has just started.
func (s *Scanner) Depth() int { return len(s.starts) }

// Line is the line on which the current tag starts.
func (s *Scanner) Line() int { return s.text.Line() }

// Offset is the number of bytes up to the end of the current tag.
func (s *Scanner) Offset() int64 { return s.text.Offset() + int64(s.size) }

// Err is what stopped Next, or nil at the proper end of the file.
func (s *Scanner) Err() error { return s.err }

// Check stops the scanner at the first error that is not nil. One with no place gets the current tag's.
func (s *Scanner) Check(err error) {
	if err != nil && s.err == nil {
		s.err = stream.At(err, s.text.Name, s.Line())
	}
}

// Child moves to the next child of the element at this depth, past whatever is left of the last.
// It reports false at that element's end.
func (s *Scanner) Child(depth int) bool {
	for s.err == nil && s.Next() && s.Depth() >= depth {
		if !s.End && s.Depth() == depth+1 {
			return true
		}
	}
	return false
}

// Value gives an attribute of the current tag, or nil.
func (s *Scanner) Value(name string) []byte {
	for i := range s.Attributes {
		if string(s.Attributes[i].Name) == name {
			return s.Attributes[i].Value
		}
	}
	return nil
}

// Ahead gives some of the bytes that follow the current tag, or none if it is an empty-element tag.
func (s *Scanner) Ahead() []byte {
	if s.empty {
		return nil
	}
	return s.text.Unread()[s.size:]
}

// Leave ends the current element by skipping n bytes of Ahead. The caller vouches that they are
// its whole content and its end tag, because it has scanned the same bytes before.
func (s *Scanner) Leave(n int) {
	s.size += n
	s.pop()
}

func (s *Scanner) pop() {
	last := len(s.starts) - 1
	s.names, s.starts = s.names[:s.starts[last]], s.starts[:last]
}

// Next moves to the next tag, and reports whether there is one.
func (s *Scanner) Next() bool {
	s.Text = s.Text[:0]
	if s.empty {
		s.empty, s.End, s.Attributes = false, true, s.Attributes[:0]
		s.pop()
		return true
	}
	s.text.Consume(s.size)
	s.size = 0
	for s.err == nil {
		data := s.text.Unread()
		at := bytes.IndexByte(data, '<')
		if at < 0 {
			at = len(data)
		}
		s.text.Consume(at)
		size, isTag := s.markup(data[at:])
		adjoins := isTag && at == 0 && len(s.raw) == 0 // the tag before, as most do
		if s.KeepText && s.err == nil && !adjoins {
			s.keep(data[:at], data[at:at+size])
		}
		switch {
		case s.err != nil:
		case size > 0 && isTag:
			s.size, s.err = size, s.text.CheckLength(size)
			return s.err == nil
		case size > 0:
			s.text.Consume(size)
		case !s.text.More():
			s.err = s.text.Err()
			if s.err == nil && (s.Depth() > 0 || len(s.text.Unread()) > 0) {
				s.fail("the file is cut short")
			}
			return false
		}
	}
	return false
}

// keep adds to Text what precedes some markup, which is empty if the window ends first.
func (s *Scanner) keep(text, markup []byte) {
	s.raw = append(s.raw, text...)
	s.err = s.text.CheckLength(len(s.raw) + len(s.Text))
	if s.err != nil || len(markup) == 0 {
		return
	}
	var ok bool
	s.Text, ok = unescape(s.Text, s.raw)
	if !ok {
		s.fail(fmt.Sprintf("the text %.40q has a stray &", s.raw))
	}
	s.raw = s.raw[:0]
	if verbatim, is := bytes.CutPrefix(markup, []byte("<![CDATA[")); is {
		s.Text = append(s.Text, bytes.TrimSuffix(verbatim, []byte("]]>"))...)
	}
}

func (s *Scanner) fail(problem string) {
	cure := "correct the XML, or copy the file again"
	if s.Depth() > 0 {
		problem += fmt.Sprintf(", inside <%.40s>", s.names[s.starts[s.Depth()-1]:])
	}
	s.err = &fault.Input{File: s.text.Name, Line: s.Line(), Problem: problem, Cure: cure}
}

// markup reads what starts with '<', and gives its size, or 0 if data ends within it.
func (s *Scanner) markup(data []byte) (size int, isTag bool) {
	switch {
	case len(data) < 3:
		return 0, false
	case data[1] == '/':
		return s.endTag(data), true
	case data[1] == '?':
		return through(data, 2, "?>"), false
	case data[1] != '!':
		return s.startTag(data), true
	case data[2] == '-':
		return through(data, 4, "-->"), false
	case data[2] == '[':
		return through(data, 3, "]]>"), false
	}
	return declaration(data), false
}

// through gives the size of data up to the end of the first marker after from, or 0.
func through(data []byte, from int, marker string) int {
	if from <= len(data) {
		if at := bytes.Index(data[from:], []byte(marker)); at >= 0 {
			return from + at + len(marker)
		}
	}
	return 0
}

// declaration gives the size of a <!DOCTYPE ...>, which may hold quotes, comments and others, or 0.
func declaration(data []byte) int {
	depth := 1
	for i := 3; i < len(data); i++ {
		switch b := data[i]; {
		case b == '"' || b == '\'':
			i = through(data, i+1, string(b)) - 1
		case bytes.HasPrefix(data[i:], []byte("<!--")):
			i = through(data, i+4, "-->") - 1
		case b == '<':
			depth++
		case b == '>':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
		if i < 0 {
			break
		}
	}
	return 0
}

// endsName holds the bytes that cannot be part of a name.
var endsName = [256]bool{' ': true, '\t': true, '\n': true, '/': true, '>': true, '<': true, '=': true, '"': true, '\'': true}

func skipName(data []byte, i int) int {
	for i < len(data) && !endsName[data[i]] {
		i++
	}
	return i
}

func skipSpace(data []byte, i int) int {
	for i < len(data) && (data[i] == ' ' || data[i] == '\n' || data[i] == '\t') {
		i++
	}
	return i
}

func local(name []byte) []byte {
	for i, b := range name {
		if b == ':' && i > 0 && i < len(name)-1 {
			return name[i+1:]
		}
	}
	return name
}

func (s *Scanner) endTag(data []byte) int {
	end := skipName(data, 2)
	name, i := data[2:end], skipSpace(data, end)
	if i == len(data) {
		return 0
	}
	if data[i] != '>' || s.Depth() == 0 || !bytes.Equal(name, s.names[s.starts[s.Depth()-1]:]) {
		s.fail(fmt.Sprintf("the end tag </%.40s> matches no start tag", name))
		return 0
	}
	s.Name, s.End, s.Attributes = local(name), true, s.Attributes[:0]
	s.pop()
	return i + 1
}

func (s *Scanner) startTag(data []byte) int {
	i := skipName(data, 1)
	name := data[1:i]
	s.Attributes, s.decoded = s.Attributes[:0], s.decoded[:0]
	for {
		i = skipSpace(data, i)
		if i == len(data) || data[i] == '/' && i+1 == len(data) {
			return 0
		}
		if data[i] == '>' || data[i] == '/' && data[i+1] == '>' {
			break
		}
		i = s.attribute(data, i)
		if i == 0 {
			return 0
		}
	}
	if len(name) == 0 || s.Depth() == maxDepth {
		s.fail("a tag has no name, or is nested too deeply")
		return 0
	}
	s.starts, s.names = append(s.starts, len(s.names)), append(s.names, name...)
	s.Name, s.End = local(name), false
	s.empty = data[i] == '/'
	if s.empty {
		i++
	}
	return i + 1
}

// attribute reads name="value" at start, and gives its end, or 0.
func (s *Scanner) attribute(data []byte, start int) int {
	end := skipName(data, start)
	equals := skipSpace(data, end)
	opening := skipSpace(data, equals+1)
	if opening >= len(data) {
		return 0
	}
	quote := data[opening]
	if end == start || data[equals] != '=' || quote != '"' && quote != '\'' {
		s.fail(`a tag has something other than name="value"`)
		return 0
	}
	closing, plain := opening+1, true
	for ; closing < len(data) && data[closing] != quote; closing++ {
		plain = plain && data[closing] != '&' && data[closing] != '<'
	}
	if closing == len(data) {
		return 0
	}
	value := data[opening+1 : closing]
	if !plain {
		first, ok := len(s.decoded), false
		s.decoded, ok = unescape(s.decoded, value)
		if !ok {
			s.fail(fmt.Sprintf("the value %.40q has a stray & or <", value))
			return 0
		}
		value = s.decoded[first:]
	}
	s.Attributes = append(s.Attributes, Attribute{data[start:end], value})
	return closing + 1
}
