package source_test

import (
	"testing"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/tables"
	"github.com/paretopath/paretopath/core/source/tegpxml"
	"github.com/paretopath/paretopath/core/source/tntp"
	"github.com/paretopath/paretopath/core/testenv"
	"time"
)

func manhattan(dir string) tables.Config {
	return tables.Config{
		Links: tables.Links{File: dir + "/links.csv", Costs: map[string]source.Cost{"distance": {Column: "length_m"}}},
		Nodes: &tables.Nodes{File: dir + "/nodes.csv"},
		Timing: source.Timing{Tick: 5 * time.Second, Repeat: "24h", Times: &source.Times{
			Readings: source.Readings{File: dir + "/times.csv.gz", TravelTime: &source.Measure{Unit: "s"}},
		}},
	}
}

func BenchmarkLoad(b *testing.B) {
	data := testenv.Shared(b, "data")
	for _, c := range []struct {
		name string
		core.Source
	}{
		{"10x10", tegpxml.Config{File: data + "/tegp/10x10-negcor.xml.gz"}},
		{"20x20", tegpxml.Config{File: data + "/tegp/20x20-negcor.xml.zst"}},
		{"manhattan", manhattan(data + "/manhattan")},
		{"chicago", tntp.Config{File: data + "/tntp/ChicagoRegional_net.tntp"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := c.Load(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
