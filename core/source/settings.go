// Package source holds what the readers of networks share: their common settings, and the ways in
// which users name a file, a place and a time. Each format is a package below this one.
package source

import (
	"cmp"

	"github.com/paretopath/paretopath/core/network"
)

// Limits caps what a reader accepts. A field left at 0 has its value from [DefaultLimits].
type Limits struct {
	network.Limits `yaml:",inline"`
	LineBytes      int   `yaml:"line_bytes" min:"1" help:"Longest line of a table, or tag of an XML file, in bytes."`
	UnpackedBytes  int64 `yaml:"unpacked_bytes" min:"1" help:"Most bytes that a compressed file may unpack to."`
	UnpackRatio    int   `yaml:"unpack_ratio" min:"1" help:"Most times its own size that a compressed file may unpack to, beyond 4 MiB. TEGP XML in zstd may reach 20 times this."`
}

// DefaultLimits are well above real use.
func DefaultLimits() Limits {
	return Limits{Limits: network.DefaultLimits(), LineBytes: 16 << 20, UnpackedBytes: 64 << 30, UnpackRatio: 300}
}

// OrDefault fills in the fields that are not positive.
func (l Limits) OrDefault() Limits {
	d := DefaultLimits()
	return Limits{
		Limits:        l.Limits.OrDefault(),
		LineBytes:     cmp.Or(max(0, l.LineBytes), d.LineBytes),
		UnpackedBytes: cmp.Or(max(0, l.UnpackedBytes), d.UnpackedBytes),
		UnpackRatio:   cmp.Or(max(0, l.UnpackRatio), d.UnpackRatio),
	}
}

// Format settles what a table's file leaves open. Most files need none of it.
type Format struct {
	Encoding  string `yaml:"encoding" help:"Character encoding of a file with no byte-order mark, such as windows-1251. By default UTF-8, else Windows-1252 with a warning."`
	Delimiter string `yaml:"delimiter" help:"The character between cells, or the word tab. By default it is found from the header."`
	Decimal   string `yaml:"decimal" enum:"point,comma" help:"The decimal mark. By default it is found from the numbers."`
	Sheet     string `yaml:"sheet" help:"The sheet of an xlsx file. By default the one that has the columns."`
}

// Or fills in the empty fields from another format.
func (f Format) Or(other Format) Format {
	return Format{cmp.Or(f.Encoding, other.Encoding), cmp.Or(f.Delimiter, other.Delimiter), cmp.Or(f.Decimal, other.Decimal), cmp.Or(f.Sheet, other.Sheet)}
}

// Measure is a quantity with a unit: a column of a table, or one value for all rows.
type Measure struct {
	Column string   `yaml:"column" help:"The column that holds it."`
	Value  *float64 `yaml:"value" min:"0" help:"One value for every row, in place of a column."`
	Unit   string   `yaml:"unit" help:"Its unit: m, km, mi, ft or yd; ms, s, min, h or ticks; km/h, mph, m/s, ft/s or ft/min. By default the one in the column's name."`
}

// UnmarshalText takes the name of a column.
func (m *Measure) UnmarshalText(text []byte) error {
	*m = Measure{Column: string(text)}
	return nil
}

// Cost says where a table holds a cost: in one column, or as the product of several.
type Cost struct {
	Column  string   `yaml:"column" help:"The column that holds the cost."`
	Product []string `yaml:"product" help:"Columns whose product is the cost."`
	Unit    string   `yaml:"unit" help:"The unit to show beside its values. Nothing is converted."`
}

// UnmarshalText takes the name of a column.
func (c *Cost) UnmarshalText(text []byte) error {
	*c = Cost{Column: string(text)}
	return nil
}
