package osmfile

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// The sizes that the PBF format allows.
const (
	maxHeaderBytes = 64 << 10
	maxBlockBytes  = 32 << 20
)

// The fields of the messages BlobHeader, Blob and HeaderBlock.
const (
	blobHeaderType = 1
	blobHeaderSize = 3

	blobRaw     = 1
	blobRawSize = 2
	blobZlib    = 3
	blobLzma    = 4
	blobBzip2   = 5
	blobLz4     = 6
	blobZstd    = 7

	headerRequiredFeatures = 4
)

// pbfReader reads a file as a row of blocks, each with a length, a header and packed content.
type pbfReader struct {
	file     *bufio.Reader
	options  stream.Options
	offset   int64 // bytes read
	unpacked int64 // bytes that those gave

	packed, content []byte // reused from block to block
}

func readPBF(ctx context.Context, file *bufio.Reader, options stream.Options, handler Handler) error {
	r := &pbfReader{file: file, options: options}
	elements := &blockDecoder{handler: handler}
	for ctx.Err() == nil {
		start := r.offset
		kind, content, err := r.next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
		case kind == "OSMHeader":
			err = checkHeader(content)
		case start == 0:
			err = damage("the file does not start with a header")
		case kind == "OSMData":
			err = elements.decode(content)
		default:
			// The format lets readers skip other types, but none is in use, and no checksum covers
			// the type: to skip a damaged one would lose roads in silence.
			err = damage(fmt.Sprintf("its type is %.20q", kind))
		}
		if input, ok := errors.AsType[*fault.Input](err); ok {
			input.Problem = fmt.Sprintf("block at byte %d: %s", start, input.Problem)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func damage(what string) error {
	return &fault.Input{Problem: "the PBF file is damaged: " + what, Cure: "download it again"}
}

func oversized(what string, size uint64, limit int) error {
	return damage(fmt.Sprintf("%s claims %d bytes, and the format allows %d", what, size, limit))
}

// next gives the type and the content of the next block, or [io.EOF] after the last.
func (r *pbfReader) next() (kind string, content []byte, err error) {
	if _, err := r.file.Peek(1); err != nil {
		return "", nil, err
	}
	prefix, err := r.read(4)
	if err != nil {
		return "", nil, err
	}
	size := uint64(binary.BigEndian.Uint32(prefix))
	if size > maxHeaderBytes {
		return "", nil, oversized("the block's header", size, maxHeaderBytes)
	}
	data, err := r.read(int(size))
	if err != nil {
		return "", nil, err
	}
	header := message{rest: data}
	size = 0
	for header.next() {
		switch header.field {
		case blobHeaderType:
			kind = string(header.bytes)
		case blobHeaderSize:
			size = header.number
		}
	}
	if header.damaged {
		return "", nil, damage("the block's header cannot be decoded")
	}
	if size > maxBlockBytes {
		return "", nil, oversized("the block", size, maxBlockBytes)
	}
	data, err = r.read(int(size))
	if err != nil {
		return "", nil, err
	}
	content, err = r.unpack(data)
	if err != nil {
		return "", nil, err
	}
	r.unpacked += int64(len(content))
	return kind, content, r.options.CheckUnpacked(r.offset, r.unpacked)
}

// read gives the next n bytes, which are valid until the next call.
func (r *pbfReader) read(n int) ([]byte, error) {
	r.packed = slices.Grow(r.packed[:0], n)[:n]
	got, err := io.ReadFull(r.file, r.packed)
	r.offset += int64(got)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, &fault.Input{Problem: "the PBF file is cut short", Cure: "download it again"}
	}
	return r.packed, err
}

// unpack gives the content of a Blob message.
func (r *pbfReader) unpack(data []byte) ([]byte, error) {
	var size uint64
	var payload message
	blob := message{rest: data}
	for blob.next() {
		switch blob.field {
		case blobRawSize:
			size = blob.number
		case blobRaw, blobZlib, blobLzma, blobBzip2, blobLz4, blobZstd:
			payload = blob
		}
	}
	switch {
	case blob.damaged || payload.field == 0:
		return nil, damage("the block cannot be decoded")
	case size > maxBlockBytes:
		return nil, oversized("the unpacked block", size, maxBlockBytes)
	case payload.field == blobRaw:
		return payload.bytes, nil
	case payload.field == blobZlib:
		contents, err := zlib.NewReader(bytes.NewReader(payload.bytes))
		if err != nil {
			return nil, damage(err.Error())
		}
		return r.readExactly(contents, int(size))
	case payload.field == blobZstd:
		contents, err := zstd.NewReader(bytes.NewReader(payload.bytes), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxBlockBytes))
		if err != nil {
			return nil, damage(err.Error())
		}
		defer contents.Close()
		return r.readExactly(contents, int(size))
	}
	return nil, &fault.Input{Problem: "the block is packed with lzma, bzip2 or lz4", Cure: "pack it with zlib, as with: osmium cat FILE -o zlib.osm.pbf"}
}

// readExactly unpacks a block of the stated size. It reads on to the end, where the checksum is.
func (r *pbfReader) readExactly(contents io.Reader, size int) ([]byte, error) {
	buffer := bytes.NewBuffer(r.content[:0])
	_, err := buffer.ReadFrom(io.LimitReader(contents, int64(size)+1))
	r.content = buffer.Bytes()
	switch {
	case err != nil:
		return nil, damage(err.Error())
	case len(r.content) != size:
		return nil, damage(fmt.Sprintf("the block does not unpack to the %d bytes that it states", size))
	}
	return r.content, nil
}

// checkHeader refuses a file that needs more than this package can do.
func checkHeader(content []byte) error {
	header := message{rest: content}
	for header.next() {
		if header.field != headerRequiredFeatures {
			continue
		}
		switch string(header.bytes) {
		case "OsmSchema-V0.6", "DenseNodes", "LocationsOnWays":
		case "HistoricalInformation":
			return History("its header says so")
		default:
			return &fault.Input{Problem: fmt.Sprintf("the file needs the feature %.40q, which is not read", header.bytes), Cure: "write it as a plain PBF or XML file"}
		}
	}
	if header.damaged {
		return damage("the file's header cannot be decoded")
	}
	return nil
}
