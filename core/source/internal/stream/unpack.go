package stream

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/paretopath/paretopath/core/fault"
)

// LargestZstdWindow is as much memory as the zstd program itself grants a file, unless told otherwise.
const LargestZstdWindow = 1 << 27

// ratioGrace is the unpacked size up to which any ratio passes: small files can pack very well.
const ratioGrace = 4 << 20

// CheckUnpacked refuses a file of this packed size that has unpacked to too many bytes.
func (o Options) CheckUnpacked(packed, unpacked int64) error {
	switch {
	case unpacked > o.UnpackedBytes:
		return &fault.Input{
			Problem: fmt.Sprintf("the file unpacks to more than %d bytes", o.UnpackedBytes),
			Cure:    "check the file, or raise limits.unpacked_bytes in the network's settings",
		}
	case unpacked > ratioGrace && unpacked/int64(o.UnpackRatio) > packed:
		return &fault.Input{
			Problem: fmt.Sprintf("the file unpacks to more than %d times its size", o.UnpackRatio),
			Cure:    "check the file, or raise limits.unpack_ratio in the network's settings",
		}
	}
	return nil
}

// Meter counts what a file unpacks to.
type Meter struct {
	options          Options
	packed, unpacked int64
}

// NewMeter starts on a file of this size.
func NewMeter(options Options, packed int64) Meter { return Meter{options: options, packed: packed} }

// Add counts more bytes, and refuses the file once they are past a limit.
func (m *Meter) Add(bytes int64) error {
	const noOverflow = 1 << 61
	m.unpacked = min(m.unpacked+min(max(bytes, 0), noOverflow), noOverflow)
	return m.options.CheckUnpacked(m.packed, m.unpacked)
}

// Unpack gives the contents of r, which has about this size. Packing is told by the first bytes
// and not by the name, since browsers unpack downloads and keep their names.
func Unpack(r io.Reader, size int64, options Options) (contents io.ReadCloser, packed bool, err error) {
	counted := &countingReader{Reader: r}
	raw := bufio.NewReaderSize(counted, 32<<10)
	magic, _ := raw.Peek(4) // an error comes back with the first read
	switch {
	case bytes.HasPrefix(magic, []byte{0x1f, 0x8b}):
		contents, err = gzip.NewReader(raw)
	case options.Bzip2 && bytes.HasPrefix(magic, []byte("BZh")):
		contents = io.NopCloser(bzip2.NewReader(raw))
	case isZstd(magic):
		options.UnpackRatio = max(options.UnpackRatio, options.ZstdRatio)
		if size > 0 && size <= smallZstd {
			whole, again := unpackSmall(raw, size, options)
			if whole != nil {
				return whole, true, nil
			}
			// It is counted afresh, as it is streamed.
			counted = &countingReader{Reader: again}
			raw = bufio.NewReader(counted)
		}
		var decoder *zstd.Decoder
		decoder, err = zstd.NewReader(raw, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxWindow(LargestZstdWindow))
		if err == nil {
			contents = decoder.IOReadCloser()
		}
	default:
		return io.NopCloser(raw), false, nil
	}
	if err != nil {
		return nil, true, damaged(err)
	}
	// The ratio is of what has been read so far, so that a large bomb is refused as soon as a small one.
	return readAhead(contents, func(unpacked int64) error {
		return options.CheckUnpacked(counted.bytes-int64(raw.Buffered()), unpacked)
	}), true, nil
}

// isZstd knows ordinary frames, and the skippable frames with which pzstd starts a file.
func isZstd(magic []byte) bool {
	return string(magic) == "\x28\xb5\x2f\xfd" || len(magic) == 4 && magic[0]&0xf0 == 0x50 && string(magic[1:]) == "\x2a\x4d\x18"
}

func damaged(err error) error {
	return &fault.Input{Problem: "the compressed file is cut short or damaged (" + err.Error() + ")", Cure: "copy or compress it again"}
}

type countingReader struct {
	io.Reader
	bytes int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	return n, err
}

// aheadReader unpacks on a goroutine of its own, while the caller parses.
type aheadReader struct {
	full, spare chan []byte
	stop        chan struct{}
	chunk       []byte
	offset      int
	err         error // set before full is closed
}

func readAhead(r io.ReadCloser, check func(unpacked int64) error) *aheadReader {
	const chunks = 4
	a := &aheadReader{full: make(chan []byte, chunks), spare: make(chan []byte, chunks), stop: make(chan struct{})}
	for range chunks {
		a.spare <- make([]byte, window)
	}
	go func() {
		defer close(a.full)
		defer r.Close() //nolint:errcheck // It only repeats the error of Read.
		var unpacked int64
		for a.err == nil {
			select {
			case <-a.stop:
				return
			case chunk := <-a.spare:
				n, err := readSome(r, chunk[:window])
				if err != nil && !errors.Is(err, io.EOF) {
					err = damaged(err)
				}
				unpacked += int64(n)
				if over := check(unpacked); over != nil {
					err = over
				}
				a.err = err
				a.full <- chunk[:n]
			}
		}
	}()
	return a
}

// readSome fills p. Unlike io.ReadFull, it keeps a clean end apart from a truncated archive.
func readSome(r io.Reader, p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = r.Read(p[n:])
		n += more
	}
	return n, err
}

func (a *aheadReader) Read(p []byte) (int, error) {
	for a.offset == len(a.chunk) {
		if a.chunk != nil {
			a.spare <- a.chunk
		}
		var open bool
		a.chunk, open = <-a.full
		a.offset = 0
		if !open {
			return 0, a.err
		}
	}
	n := copy(p, a.chunk[a.offset:])
	a.offset += n
	return n, nil
}

func (a *aheadReader) Close() error {
	close(a.stop)
	return nil
}
