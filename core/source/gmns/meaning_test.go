package gmns_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/gmns"
	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
)

var byMinute = source.Timing{Tick: time.Minute}

func openLinks(net *network.Network) string {
	var open []string
	for l := range network.Link(net.LinkCount()) {
		if net.Open(l) {
			open = append(open, net.LinkID(l))
		}
	}
	return strings.Join(open, " ")
}

func TestNaNIsEmptyInEveryTable(t *testing.T) {
	sourcetest.Files(t, "config.csv", "long_length,speed,crs,currency\nkm,kph,NaN,NaN\n", "node.csv", nodes+"c,NaN,NaN\n",
		"link.csv", header+"x,a,b,NaN,1,30,NaN,NaN,NaN\n", "link_tod.csv", todHeader+"x,11111111_0700_0900,NaN,NaN,3,NaN,NaN\n")
	net := sourcetest.Load(t, gmns.Config{File: ".", Use: "auto", Directed: new(true), Timing: byMinute})
	sourcetest.HasLinks(t, net, "x a>b [0,420) 2:1 length=1 toll=0 [420,540) 2:1 length=1 toll=3 [540,1440) 2:1 length=1 toll=0")
	sourcetest.Warns(t, net)
}

func TestCodesOfDirections(t *testing.T) {
	// B shows that F and T are the codes of two directions, and not false and true.
	sourcetest.Files(t, "config.csv", dataset, "link.csv",
		"link_id,from_node_id,to_node_id,oneway,length,free_speed\nw,a,b,F,1,60\nx,b,c,F,1,60\ny,c,d,T,1,60\nz,d,e,B,1,60\n")
	net := sourcetest.Load(t, gmns.Config{File: "."})
	sourcetest.HasLinks(t, net, "w a>b 1 length=1", "x b>c 1 length=1", "y d>c 1 length=1", "z d>e 1 length=1", "z/back e>d 1 length=1")
	sourcetest.Warns(t, net)
}

func TestOtherToolsWaysAndZones(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "node.csv", "node_id,x_coord,y_coord,node_type,centroid\na,,,zone,\nb,,,,1\nc,,,,0\n",
		"link.csv", "link_id,from_node_id,to_node_id,oneway,length,free_speed\nx,a,b,no,1,60\ny,b,c,-1,1,60\n")
	net := sourcetest.Load(t, gmns.Config{File: "."})
	sourcetest.HasLinks(t, net, "x a>b 1 length=1", "x/back b>a 1 length=1", "y c>b 1 length=1")
	for id, want := range map[string]bool{"a": true, "b": true, "c": false} {
		if u, _ := net.FindNode(id); net.EndpointOnly(u) != want {
			t.Errorf("node %s is a centroid: %v, want %v", id, !want, want)
		}
	}
}

func TestGroupsMeanWhatTheDatasetSays(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "use_group.csv", "use_group,uses\nauto,\"sov,hov3+\"\nALL,\"auto,truck\"\n", "link.csv",
		header+"freeway,a,b,1,1,60,all,,\npath,a,b,1,1,5,walk,,\npool,a,b,1,1,60,hov3,,\n")
	for use, want := range map[string]string{"walk": "path", "truck": "freeway", "hov3+": "freeway", "hov3": "pool"} {
		if got := openLinks(sourcetest.Load(t, gmns.Config{File: ".", Use: use})); got != want {
			t.Errorf("for %s the open links are %q, want %q", use, got, want)
		}
	}
	sourcetest.Refuses(t, gmns.Config{File: ".", Use: "tram"}, `no link allows "tram"`)
}

func TestCoordinateSystems(t *testing.T) {
	const whole, degrees, metres = "a,12,55\n", "a,12.5,55.5\n", "a,500000,4000000\n"
	for _, c := range []struct {
		crs, node, set string
		want           network.Coordinates
		warning        string
	}{
		{crs: "4326", node: whole, want: network.LonLat},
		{crs: "urn:ogc:def:crs:EPSG::4258", node: whole, want: network.LonLat},
		{crs: "WGS 84", node: whole, want: network.LonLat},
		{crs: "+proj=longlat +datum=WGS84", node: whole, want: network.LonLat},
		{crs: "GEOGCS[GCS_WGS_1984]", node: whole, want: network.LonLat},
		{crs: "EPSG:4301", node: degrees, want: network.LonLat, warning: "is not WGS 84"},
		{crs: "+proj=longlat +ellps=bessel +towgs84=-146", node: degrees, want: network.LonLat, warning: "is not WGS 84"},
		{crs: "4301", node: degrees, set: "lonlat", want: network.LonLat},
		{crs: "4326", node: metres, want: network.Planar, warning: "the coordinates cannot be"},
		{crs: "32619", node: metres, want: network.Planar},
		{crs: "32619", node: degrees, want: network.Planar, warning: "look like degrees"},
		{crs: "WGS 84 / UTM zone 19N", node: degrees, want: network.Planar, warning: "look like degrees"},
		{crs: "+proj=tmerc +datum=WGS84 +units=km", node: degrees, want: network.Planar},
		{crs: "our own", node: degrees, want: network.LonLat},
		{crs: "", node: degrees, set: "planar", want: network.Planar},
	} {
		t.Run(c.crs, func(t *testing.T) {
			sourcetest.Files(t, "config.csv", "long_length,speed,crs\nkm,kph,"+c.crs+"\n", "node.csv", "node_id,x_coord,y_coord\n"+c.node, "link.csv", oneLink)
			net := sourcetest.Load(t, gmns.Config{File: ".", Coordinates: c.set})
			if net.Coordinates() != c.want {
				t.Errorf("the coordinates are %s", net.Coordinates())
			}
			sourcetest.Warns(t, net, slices.DeleteFunc([]string{c.warning}, func(text string) bool { return text == "" })...)
		})
	}
}

func TestCentroidsAreNotCrossed(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "node.csv", "node_id,x_coord,y_coord,node_type,zone_id\na,,,Centroid,1\nb,12,55,,1\n", "link.csv", header+"x,a,b,1,1,30,,,0\n")
	net := sourcetest.Load(t, here)
	if !net.EndpointOnly(0) || net.EndpointOnly(1) || openLinks(net) != "x" {
		t.Error("only a is a centroid, and its connector needs no lanes")
	}
	if sourcetest.Load(t, gmns.Config{File: ".", CrossCentroids: true}).EndpointOnly(0) {
		t.Error("the setting has no effect")
	}
}

func TestDirFlag(t *testing.T) {
	const rest = " 1 length=1"
	sourcetest.Files(t, "config.csv", dataset, "link.csv", "link_id,from_node_id,to_node_id,dir_flag,length,free_speed\nx,a,b,0,1,60\ny,a,b,1,1,60\nz,a,b,-1,1,60\n")
	net := sourcetest.Load(t, here)
	sourcetest.HasLinks(t, net, "x a>b"+rest, "x/back b>a"+rest, "y a>b"+rest, "z b>a"+rest)
	sourcetest.Warns(t, net, "link.csv:2: 2 links run both ways or backwards")
	sourcetest.HasLinks(t, sourcetest.Load(t, gmns.Config{File: ".", Directed: new(true)}), "x a>b"+rest, "y a>b"+rest, "z a>b"+rest)
}

func TestZeroLanes(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "link.csv", header+"road,a,b,1,1,60,,,2\nshut,a,b,1,1,60,,,0\npath,a,b,1,1,60,bike,,0\n")
	for want, config := range map[string]gmns.Config{
		"road":           {File: ".", Use: "auto"},
		"road path":      {File: "."},
		"road shut":      {File: ".", Use: "auto", ZeroLanes: "open"},
		"road shut path": {File: ".", Use: "bike"},
	} {
		if got := openLinks(sourcetest.Load(t, config)); got != want {
			t.Errorf("the open links are %q, want %q", got, want)
		}
	}
	// Lanes do not open a link to a use that it forbids, nor does a use open one that has no lanes.
	sourcetest.Write(t, ".", "link.csv", header+"peak,a,b,1,1,60,auto,,0\nbus,a,b,1,1,60,bus,,0\nnarrow,a,b,1,1,60,bus,,0\n",
		"link_tod.csv", todHeader+"peak,11111111_0700_0900,,,,,2\nbus,11111111_0700_0900,,,,,2\nnarrow,11111111_0700_0900,,,,auto,\n")
	net := sourcetest.Load(t, gmns.Config{File: ".", Use: "auto", Timing: byMinute})
	sourcetest.HasLinks(t, net, "peak a>b [420,540) 1:1 length=1 toll=0", "bus a>b", "narrow a>b")
	sourcetest.Warns(t, net, "link.csv:2: 1 links have 0 lanes")

	sourcetest.Write(t, ".", "link.csv", oneLink, "link_tod.csv", todHeader+"x,11111111_0700_0900,,,,,3\n")
	if !sourcetest.Load(t, here).Static() {
		t.Error("a further lane makes the network depend on time")
	}
}

func TestTablesThatAreNotUsedAreNamed(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "link.csv", oneLink, "segment_tod.csv", "", "lane_tod.csv", "", "movement_tod.csv", "")
	sourcetest.Warns(t, sourcetest.Load(t, here), "segment_tod.csv is not used", "lane_tod.csv is not used", "movement_tod.csv is not used")
}

// Roads from the west, north and east meet at x, and so does a cycle path.
const (
	crossing = header + "w,west,x,0,1,60,,,\nn,x,north,0,1,60,,,\ne,x,east,0,1,60,,,\npath,x,park,0,1,15,bike,,\n"
	turns    = "mvmt_id,node_id,ib_link_id,ob_link_id,allowed_uses,penalty\n1,x,w,e,,\n2,x,w,n,bus,\n3,x,e,w,,\n4,x,e,n,,0\n"
)

func bans(net *network.Network) string {
	if net.Turns() == nil {
		return ""
	}
	var list []string
	for _, rule := range net.Turns().Rules() {
		list = append(list, net.LinkID(rule.Links[0])+">"+net.LinkID(rule.Links[1]))
	}
	return strings.Join(list, " ")
}

func TestMovements(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "link.csv", crossing, "movement.csv", turns)
	for _, c := range []struct{ use, movements, want string }{
		{"auto", "", "w>n n/back>w/back n/back>e"},
		{"auto", "approach", "w>n"},
		{"bus", "node", "n/back>w/back n/back>e"},
		{"auto", "none", ""},
		{"walk", "", ""},
	} {
		if got := bans(sourcetest.Load(t, gmns.Config{File: ".", Use: c.use, Movements: c.movements})); got != c.want {
			t.Errorf("for %+v the bans are %q", c, got)
		}
	}
	if !slices.Contains(here.Files(), "movement.csv") {
		t.Error("movement.csv is not among the inputs")
	}
	sourcetest.Write(t, ".", "movement.csv", turns+"5,west,e,n,,\n6,x,w,w,,\n7,x,w,e,,20\n", "link_tod.csv", todHeader+"w,11111111_0700_0900,,15,,,\n")
	net := sourcetest.Load(t, gmns.Config{File: ".", Use: "bike", Timing: byMinute})
	sourcetest.Warns(t, net, "movement.csv:6: 1 movements are left out", "movement.csv:7: 1 movements are U-turns", "movement.csv:8: 1 movements have a penalty", `such as "n" at node "x"`)
	if got := bans(net); net.Static() || got != "w>n n/back>w/back n/back>e" {
		t.Errorf("with link_tod.csv the bans are %q", got)
	}
}

func FuzzMovements(f *testing.F) {
	f.Add(crossing, turns)
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, links, movements string) {
		sourcetest.Write(t, folder, "link.csv", links, "movement.csv", movements)
		sourcetest.Survives(t, gmns.Config{File: folder, Limits: sourcetest.Small()})
	})
}
