package report

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"math"

	"github.com/klauspost/compress/gzip"
)

const unlimited = math.MaxInt

// layer is a kind of part. The later are left out first.
type layer int

const (
	essential layer = iota
	values
	links // without which no route can be read
	routes
	maps
	times
	layerCount
)

// part is a piece of JSON, packed.
type part struct {
	name    string
	gzipped []byte
}

// size is what the part adds to the page, with its element.
func (p part) size() int { return base64.StdEncoding.EncodedLen(len(p.gzipped)) + len(p.name) + 64 }

// shelf keeps as many parts as fit a limit.
type shelf struct {
	room   int
	full   layer // this one has lost a part, so neither it nor a later one takes more
	kept   [layerCount][]part
	packer *gzip.Writer
}

func newShelf(limit int) shelf { return shelf{room: limit, full: layerCount} }

func (s *shelf) wants(l layer) bool { return l < s.full }

// put packs a value, and then drops the newest parts of the last layers until the rest fit.
func put[T any](s *shelf, l layer, name string, value T) error {
	if !s.wants(l) {
		return nil
	}
	var packed bytes.Buffer
	if s.packer == nil {
		s.packer, _ = gzip.NewWriterLevel(nil, 7) // the level is valid
	}
	s.packer.Reset(&packed)
	if err := json.NewEncoder(s.packer).Encode(value); err != nil {
		return err
	}
	if err := s.packer.Close(); err != nil {
		return err
	}
	p := part{name, packed.Bytes()}
	s.kept[l], s.room = append(s.kept[l], p), s.room-p.size()
	for last := layerCount - 1; last > essential; last-- {
		for n := len(s.kept[last]); n > 0 && s.room < 0; n-- {
			s.room, s.full = s.room+s.kept[last][n-1].size(), min(s.full, last)
			s.kept[last][n-1], s.kept[last] = part{}, s.kept[last][:n-1]
		}
	}
	return nil
}
