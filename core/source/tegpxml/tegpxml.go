// Package tegpxml reads and writes the XML format of TEGP, the generator of time-expanded grids.
//
// Write adds attributes that other readers ignore, so that a network is read back unchanged. The
// attribute "paretopath" of the root is the version of those additions.
package tegpxml

import (
	"context"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/internal/xmlscan"
)

const version = 1

// zstdFactor allows for the format's repetition, which zstd packs up to some thousand times where
// gzip stays under 200. Repeated elements take no memory here.
const zstdFactor = 20

// Config names the file. Its costs are c1 and c2, and its links are numbered from 1 in its order.
type Config struct {
	File   string        `yaml:"file" path:"true" help:"The XML file: plain, .gz or .zst."`
	Limits source.Limits `yaml:"limits" help:"Sizes beyond which the input is refused."`
}

// Default gives the settings that apply where the user gives none.
func Default() Config { return Config{Limits: source.DefaultLimits()} }

// Validate checks the settings without reading a file.
func (c Config) Validate() error { return check.File("file", c.File) }

// Load reads the network.
func (c Config) Load(ctx context.Context) (*network.Network, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	reading := check.Stream(c.Limits)
	reading.ZstdRatio = reading.UnpackRatio * zstdFactor
	text, err := stream.Open(ctx, c.File, reading)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	r := &reader{Scanner: xmlscan.New(text), text: text, limits: c.Limits.OrDefault().Limits}
	return r.read()
}
