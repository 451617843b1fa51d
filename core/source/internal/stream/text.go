// Package stream reads a text file piece by piece, however it is packed and encoded.
package stream

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/paretopath/paretopath/core/fault"
)

// window is how much is read at a time: little enough to stay in the processor's cache.
const window = 128 << 10

// Options says how to read a file. The limits must be positive.
type Options struct {
	Encoding      string // for a file with no byte-order mark; "" leaves its bytes as they are
	LineBytes     int
	UnpackedBytes int64
	UnpackRatio   int
	ZstdRatio     int  // for zstd, where it is higher; may be 0
	Bzip2         bool // the file may be packed with bzip2, whose mark is plain letters with which a table could start
}

// Text is a window that slides over a file's text, in which every line ends with '\n' alone.
type Text struct {
	Name   string
	Size   int64 // on disk
	Packed bool

	ctx     context.Context
	reader  io.Reader
	closers []io.Closer
	longest int

	buffer  []byte
	start   int   // buffer[start:] is unread
	dropped int64 // bytes before the buffer
	counted int   // line is the line of buffer[counted]
	line    int
	afterCR bool
	err     error
}

// OpenFile opens a file for reading, and gives its size. A failure is the user's to correct.
func OpenFile(path string) (*os.File, int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, Unreadable(path, err)
	}
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		err = errors.New("it is a folder")
	}
	if err != nil {
		_ = file.Close()
		return nil, 0, Unreadable(path, err)
	}
	return file, info.Size(), nil
}

// Unreadable explains why a file cannot be opened.
func Unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &fault.Input{File: path, Problem: "no such file", Cure: "check the path; in YAML it starts from the folder of the YAML file"}
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return &fault.Input{File: path, Problem: "cannot read the file: " + err.Error(), Cure: "check the path and its permissions"}
}

// Open opens a plain, gzip or zstd file.
func Open(ctx context.Context, path string, options Options) (*Text, error) {
	file, size, err := OpenFile(path)
	if err != nil {
		return nil, err
	}
	t, err := New(ctx, path, file, size, options)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	t.closers = append(t.closers, file)
	return t, nil
}

// New reads the text of r, which has about this size, under a name for messages.
func New(ctx context.Context, name string, r io.Reader, size int64, options Options) (*Text, error) {
	contents, packed, err := Unpack(r, size, options)
	if err != nil {
		return nil, At(err, name, 0)
	}
	t := &Text{Name: name, Size: size, Packed: packed, ctx: ctx, closers: []io.Closer{contents}, longest: options.LineBytes, line: 1}
	t.reader, err = decode(contents, options.Encoding)
	if err != nil {
		t.Close()
		return nil, At(err, name, 0)
	}
	return t, nil
}

// Close releases the file. Nothing was written, so nothing can fail.
func (t *Text) Close() {
	for _, closer := range t.closers {
		_ = closer.Close()
	}
	t.closers = nil
}

// Unread gives the part of the window that has not been consumed. More invalidates it.
func (t *Text) Unread() []byte { return t.buffer[t.start:] }

// Consume moves past n bytes of the window.
func (t *Text) Consume(n int) { t.start += n }

// Offset is the number of bytes consumed.
func (t *Text) Offset() int64 { return t.dropped + int64(t.start) }

// Line is the line of the first unread byte. Lines are counted only on demand, in bulk.
func (t *Text) Line() int {
	if t.counted < t.start {
		t.line += bytes.Count(t.buffer[t.counted:t.start], []byte{'\n'})
		t.counted = t.start
	}
	return t.line
}

// More extends the unread part, and reports whether it could. If not, Err says why.
// It at least doubles a large part, so that parsing a long line again and again takes linear time.
func (t *Text) More() bool {
	if t.err == nil {
		t.err = t.ctx.Err()
	}
	kept := len(t.Unread())
	if t.err == nil && kept > t.longest {
		t.err = t.tooLong()
	}
	if t.err != nil {
		return false
	}
	t.Line()
	into := t.buffer[:cap(t.buffer)]
	if need := kept + max(kept, window/2); need > len(into) {
		into = make([]byte, max(need, window))
	}
	copy(into, t.Unread())
	t.dropped = t.Offset()
	t.start = 0
	t.counted = 0
	n, err := readSome(t.reader, into[kept:])
	t.buffer = into[:kept+t.unifyLineEnds(into[kept:kept+n])]
	t.err = err
	return len(t.buffer) > kept
}

func (t *Text) tooLong() error {
	return &fault.Input{
		File: t.Name, Line: t.Line(), Problem: fmt.Sprintf("a line is longer than %d bytes", t.longest),
		Cure: "check for a quote that is never closed, or raise limits.line_bytes in the network's settings",
	}
}

// CheckLength refuses a line of n bytes that starts at the first unread byte, if it is too long.
func (t *Text) CheckLength(n int) error {
	if n > t.longest {
		return t.tooLong()
	}
	return nil
}

// unifyLineEnds turns CR and CRLF into LF in place, and gives the new length.
func (t *Text) unifyLineEnds(p []byte) int {
	if !t.afterCR && bytes.IndexByte(p, '\r') < 0 {
		return len(p)
	}
	n := 0
	for _, b := range p {
		second := b == '\n' && t.afterCR
		t.afterCR = b == '\r'
		if t.afterCR {
			b = '\n'
		}
		if !second {
			p[n] = b
			n++
		}
	}
	return n
}

// Err is what stopped the reading, or nil at the end of the file.
func (t *Text) Err() error {
	if t.err == nil || errors.Is(t.err, io.EOF) {
		return nil
	}
	return At(t.err, t.Name, 0)
}

// ReadLine gives the next line without its end, valid until the next call, and its number.
// The number is 0 if there are no more lines, or if Err has something to say.
func (t *Text) ReadLine() (text []byte, line int) {
	end := bytes.IndexByte(t.Unread(), '\n')
	for end < 0 && t.More() {
		end = bytes.IndexByte(t.Unread(), '\n')
	}
	text, line = t.Unread(), t.Line()
	switch {
	case end > t.longest:
		t.err = t.tooLong()
		return nil, 0
	case end >= 0:
		t.start += end + 1
		t.counted = t.start
		t.line = line + 1
		return text[:end], line
	case len(text) == 0 || t.Err() != nil:
		return nil, 0
	}
	t.start = len(t.buffer)
	return text, line
}

// EachLine calls read for each line that is not blank, without its indentation. An error with no
// place gets that line's.
func EachLine(ctx context.Context, path string, options Options, read func(text []byte, line int) error) error {
	file, err := Open(ctx, path, options)
	if err != nil {
		return err
	}
	defer file.Close()
	for {
		text, line := file.ReadLine()
		if line == 0 {
			return file.Err()
		}
		text = Unindent(text)
		if len(text) > 0 {
			if err := read(text, line); err != nil {
				return At(err, path, line)
			}
		}
	}
}

// Unindent drops the white space that starts a line, and the NULs and end-of-file marks with which old programs pad.
func Unindent(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' || text[0] == 0 || text[0] == 0x1a) {
		text = text[1:]
	}
	return text
}

// At gives an error in the input its place, unless it has one. Other errors pass unchanged.
func At(err error, file string, line int) error {
	if input, ok := errors.AsType[*fault.Input](err); ok && input.File == "" {
		input.File, input.Line = file, line
	}
	return err
}
