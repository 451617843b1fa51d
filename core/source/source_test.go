package source_test

import (
	"math"
	"testing"
	"time"

	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
	"github.com/paretopath/paretopath/core/source/tables"
)

func TestDetect(t *testing.T) {
	for _, c := range [][3]string{
		{"a.CSV.gz", "", "tables"}, {"a.xlsx", "", "tables"}, {"a.xml.zst", "", "tegp-xml"}, {"a_net.tntp", "", "tntp"}, {"a.gr", "", "dimacs"},
		{"a.txt", "from\tto\n", "tables"}, {"a.txt", "<NUMBER OF ZONES> 1\n", "tntp"}, {"a", "c x\r\np sp 1 1\r\n", "dimacs"}, {"a", "<?xml?><stdn/>", "tegp-xml"},
	} {
		sourcetest.Files(t, c[0], c[1])
		if got, err := source.Detect(c[0]); got != c[2] || err != nil {
			t.Errorf("%s with %q is %q, %v", c[0], c[1], got, err)
		}
	}
	sourcetest.Files(t, "a.png", "\x89PNG\x00", "a.json", `{"a": 1, "b": 2}`, "a.geojson", "{}", "a.zip", "PK")
	for path, want := range map[string]string{
		"a.png": "no known format", "a.json": "no known format", "a.geojson": "export the links as CSV", "a.zip": "unpack it", "absent": "no such file", ".": "no link.csv",
	} {
		_, err := source.Detect(path)
		sourcetest.Blames(t, err, want)
	}
	sourcetest.Write(t, ".", "link.csv", "")
	if got, err := source.Detect("."); got != "gmns" || err != nil {
		t.Errorf("the folder is %q, %v", got, err)
	}
}

func TestDecodeText(t *testing.T) {
	for text, want := range map[string]string{"\ufeffa: ø\r\nb: 1": "a: ø\nb: 1\n", "\xff\xfea\x00\xf8\x00": "aø\n", "# K\xf8ge\na: 1 # \xf8\n": "\na: 1 \n"} {
		if got, err := source.DecodeText([]byte(text)); string(got) != want || err != nil {
			t.Errorf("%q is decoded as %q, %v", text, got, err)
		}
	}
	for _, text := range []string{"\na: K\xf8ge", "\na: '1 # \xf8'", "\na: 1#\xf8"} {
		_, err := source.DecodeText([]byte(text))
		sourcetest.Blames(t, err, "old code page")
	}
}

func TestParseTick(t *testing.T) {
	sourcetest.Files(t, "t.csv", "from,to,start,travel_time_s\na,b,0,60\n", "ticks.csv", "from,to,start,travel_time\na,b,0,1\n")
	net := sourcetest.Load(t, tables.Config{File: "t.csv", Timing: source.Timing{Tick: 30 * time.Second}})
	for text, want := range map[string]int{"": 0, "7": 7, "8:40": 1040, "08:40:45": 1041, "8:40 PM": 2480, "24:00": 2880, "2024-03-01T08:40": 1040} {
		if got, err := source.ParseTick(net, text); got != want || err != nil {
			t.Errorf("%q is tick %d, %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"-1", "8.5", "8:61", "0830", "1e15", "2024-03-01T08:40Z"} {
		_, err := source.ParseTick(net, text)
		sourcetest.Blames(t, err, text)
	}
	_, err := source.ParseTick(sourcetest.Load(t, tables.Config{File: "ticks.csv"}), "8:40")
	sourcetest.Blames(t, err, "no real length")
}

func TestLocate(t *testing.T) {
	sourcetest.Files(t, "t.csv", "from,to,start,travel_time,weight\n010,Å,0,1,1\nÅ,\"12,55\",0,1,1\nÅ,shut,0,1,0\n", "nodes.csv", "id,lon,lat\n010,12,55\nÅ,12.02,55\nshut,12,55.001\n")
	net := sourcetest.Load(t, tables.Config{File: "t.csv", Nodes: &tables.Nodes{File: "nodes.csv"}})
	for _, c := range []struct {
		text, id string
		metres   float64
	}{{"010", "010", 0}, {"A\u030a", "Å", 0}, {"12,55", "12,55", 0}, {"12, 55.001", "010", 111.2}, {"12.019,55", "Å", 63.8}} {
		place, err := source.Locate(net, c.text)
		if err != nil || net.NodeID(place.Node) != c.id || math.Abs(place.Distance-c.metres) > 0.1 || place.Snapped != (c.metres > 0) {
			t.Errorf("%q is %+v, %v, want %q", c.text, place, err, c.id)
		}
	}
	for text, want := range map[string]string{"10": `did you mean "010"`, "55,12.01": "give the longitude first: 12.01,55"} {
		_, err := source.Locate(net, text)
		sourcetest.Blames(t, err, want)
	}
}
