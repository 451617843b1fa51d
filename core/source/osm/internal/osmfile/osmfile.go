// Package osmfile streams the nodes, ways and relations of an OpenStreetMap file, in PBF or XML.
// It gives them in the file's order, and knows nothing of what their tags mean.
package osmfile

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"math"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// UnitsPerDegree is the precision to which OpenStreetMap keeps coordinates: about a centimetre.
const UnitsPerDegree = 1e7

// Position is a longitude and a latitude, in units of 1/[UnitsPerDegree] of a degree.
type Position struct{ Lon, Lat int32 }

// Kind tells nodes, ways and relations apart. The values are those of the PBF format.
type Kind uint8

// The kinds of element.
const (
	Node Kind = iota
	Way
	Relation
)

// Member is an element that a relation names.
type Member struct {
	Kind Kind
	ID   int64
	Role string
}

// Handler takes the elements of a file. It must copy the slices that it keeps, and should clone
// the strings, each of which may hold a whole block of the file in memory.
type Handler interface {
	Node(id int64, at Position, tags tag.List)
	Way(id int64, nodes []int64, tags tag.List)
	Relation(id int64, members []Member, tags tag.List)
}

// Read gives every element of a file to the handler. It tells the format by the first bytes.
// Either may be packed with gzip, zstd or bzip2.
func Read(ctx context.Context, path string, options stream.Options, handler Handler) error {
	file, size, err := stream.OpenFile(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // Nothing was written.
	options.Bzip2 = true
	contents, _, err := stream.Unpack(file, size, options)
	if err != nil {
		return stream.At(err, path, 0)
	}
	defer contents.Close() //nolint:errcheck // It only repeats the error of Read.
	buffered := bufio.NewReaderSize(contents, 64<<10)
	start, _ := buffered.Peek(32) // an error comes back with the first read
	if bytes.Contains(start, []byte("\x0a\x09OSMHeader")) || bytes.Contains(start, []byte("\x0a\x07OSMData")) {
		return stream.At(readPBF(ctx, buffered, options, handler), path, 0)
	}
	text, err := stream.New(ctx, path, buffered, size, options)
	if err != nil {
		return err
	}
	defer text.Close()
	return stream.At(readXML(text, handler), path, 0)
}

// History is the error for a file that holds more than the present state of the map.
func History(evidence string) *fault.Input {
	return &fault.Input{
		Problem: "this is a history file, or a merger of extracts of different days: " + evidence,
		Cure:    "keep one version of each element, as with: osmium time-filter FILE -o now.osm.pbf",
	}
}

// position takes the degrees of a node.
func position(id int64, lon, lat float64) (Position, error) {
	if !(math.Abs(lon) <= 180 && math.Abs(lat) <= 90) {
		return Position{}, &fault.Input{Problem: fmt.Sprintf("node %d lies at longitude %v and latitude %v", id, lon, lat), Cure: "correct it, or download the file again"}
	}
	return Position{Lon: int32(math.Round(lon * UnitsPerDegree)), Lat: int32(math.Round(lat * UnitsPerDegree))}, nil
}
