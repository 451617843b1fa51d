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

const (
	dataset = "dataset_name,long_length,speed,crs,currency\nx,kilometer,kph,4326,DKK\n"
	nodes   = "node_id,x_coord,y_coord\na,12,55\nb,12,55.009\n" // 1 km apart
	header  = "link_id,from_node_id,to_node_id,directed,length,free_speed,allowed_uses,toll,lanes\n"
	oneLink = header + "x,a,b,1,1,30,,2,1\n"
)

var here = gmns.Config{File: "."}

func TestDirectionsAndUnits(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "node.csv", nodes, "LINK.csv", header+"1 2,a,b,true,1,30,,2,1\ny,a,b,0.00,1.2,60,, ,1\nz,b,a,,1,60,,,1\n")
	net := sourcetest.Load(t, here)
	sourcetest.HasLinks(t, net, "1 2 a>b 2 length=1 toll=2", "y a>b 1.2 length=1.2 toll=0", "y/back b>a 1.2 length=1.2 toll=0", "z b>a 1 length=1 toll=0")
	sourcetest.Warns(t, net, "LINK.csv:4: 1 links do not say whether they are directed")
	if want := []network.Cost{{Name: "length", Unit: "km"}, {Name: "toll", Unit: "DKK"}}; !slices.Equal(net.Costs(), want) {
		t.Errorf("the costs are %v", net.Costs())
	}
	net = sourcetest.Load(t, gmns.Config{File: "LINK.csv", Directed: new(false)})
	if sourcetest.Warns(t, net); net.LinkCount() != 5 {
		t.Errorf("there are %d links", net.LinkCount())
	}
	if files := here.Files(); !slices.Equal(files, []string{"LINK.csv", "node.csv", "config.csv"}) {
		t.Errorf("the files are %q", files)
	}
}

func TestLengthsAgainstCoordinates(t *testing.T) {
	sourcetest.Files(t, "node.csv", nodes, "link.csv", header+"x,a,b,1,1000,30,,,1\n")
	net := sourcetest.Load(t, here)
	sourcetest.HasLinks(t, net, "x a>b 2 length=1000 toll=0")
	sourcetest.Warns(t, net, "it is taken as m, which fits the coordinates", "it is taken as km/h")

	sourcetest.Write(t, ".", "config.csv", "long_length,speed\nmile,mph\n", "node.csv", "node_id,x_coord,y_coord\na,0,0\nb,990,0\n")
	sourcetest.Warns(t, sourcetest.Load(t, here), "the lengths disagree with the coordinates")
	net = sourcetest.Load(t, gmns.Config{File: ".", LengthUnit: "ft", Speed: &source.Measure{Value: new(500.0), Unit: "ft/min"}})
	sourcetest.HasLinks(t, net, "x a>b 2 length=1000 toll=0")
	sourcetest.Warns(t, net)

	sourcetest.Files(t, "link.csv", oneLink)
	sourcetest.Blames(t, sourcetest.Load(t, here).Withheld(network.Time), "set length_unit")
}

func TestUses(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "use_group.csv", "use_group,uses\ncar,\"sov, hov\"\nmotor,\"car, bus, motor\"\n", "link.csv",
		"\ufefflink_id,from_node_,to_node_id,directed,length,free_speed,allowed_us\n"+
			"any,a,b,1,1,60, \npath,a,b,1,1,60,walk;BIKE\nroad,a,b,1,1,60,motor\nlane,a,b,1,1,60,hov\nboth,a,b,1,1,60,sov|hov\nshut,a,b,1,1,60,none\n")
	for use, want := range map[string]string{"": "any path road lane both", "Bike": "any path", "sov": "any road both", "car": "any road both", "tram": "any"} {
		net := sourcetest.Load(t, gmns.Config{File: ".", Use: use})
		var open []string
		for l := range network.Link(net.LinkCount()) {
			if _, slots := net.Slots(l); len(slots) > 0 {
				open = append(open, net.LinkID(l))
			}
		}
		if warned := len(net.Warnings()) > 0; strings.Join(open, " ") != want || warned != (use == "" || use == "tram") {
			t.Errorf("for %q the open links are %q, and the warnings %q", use, open, net.Warnings())
		}
	}
	sourcetest.Write(t, ".", "link.csv", header+"x,a,b,1,1,30,auto,,1\n")
	sourcetest.Refuses(t, gmns.Config{File: ".", Use: "atuo"}, `no link allows "atuo"; use one of: auto`)
}

func TestIncompleteLinks(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "link.csv", header+"x,a,b,1,1,30,auto,,1\ny,a,b,1,1, ,walk,,0\n")
	sourcetest.Blames(t, sourcetest.Load(t, here).Withheld(network.Time), `link.csv:3: column "free_speed"`, "drop_incomplete")
	for _, config := range []gmns.Config{{File: ".", Use: "auto"}, {File: ".", DropIncomplete: true}} {
		net := sourcetest.Load(t, config)
		if sourcetest.HasLinks(t, net, "x a>b 2 length=1 toll=0", "y a>b"); net.Withheld(network.Time) != nil {
			t.Error(net.Withheld(network.Time))
		}
	}
}

func TestShapesRunFromTailToHead(t *testing.T) {
	const links = "link_id,from_node_id,to_node_id,directed,geometry_id,dir_flag,geometry\n" +
		"x,a,b,0,,1,\"MULTILINESTRING Z ((12 55 0,12.1 55.004 0),(12 55.009 0))\"\ny,b,a,1,g,-1,\nz,a,b,1,,1,POINT (1 2)\n"
	forth := []network.Point{{X: 12, Y: 55}, {X: 12.1, Y: 55.004}, {X: 12, Y: 55.009}}
	back := []network.Point{forth[2], forth[1], forth[0]}
	sourcetest.Files(t, "link.csv", links, "geometry.csv", "geometry_id,geometry\ng,\"LINESTRING(12 55, 12.1 55.004, 12 55.009)\"\n")
	for range 2 {
		net := sourcetest.Load(t, here)
		sourcetest.Warns(t, net, "link.csv:4: 1 geometries are no WKT lines")
		for l, want := range [][]network.Point{forth, back, back, nil} {
			if got := net.Shape(network.Link(l)); !slices.Equal(got, want) {
				t.Errorf("link %d has the shape %v", l, got)
			}
		}
		// With positions, the flag is not needed.
		sourcetest.Write(t, ".", "node.csv", nodes, "link.csv", strings.Replace(links, "-1", "0", 1))
	}
}

const (
	todHeader = "link_id,time_day,timeday_id,free_speed,toll,allowed_uses,lanes\n"
	periods   = "timeday_id,monday,tuesday,wednesday,thursday,Friday,saturday,sunday,holiday,start_time,end_time\nnight,0,0,0,0,1,0,0,0,22:00,02:00\n"
	changes   = todHeader + "x,01111100_0700_0900,,15,5,,\nx,,night,,,,0\n"
)

func TestTimeOfDay(t *testing.T) {
	const usual, peak = " 2:1 length=1 toll=2", " 4:1 length=1 toll=5"
	sourcetest.Files(t, "config.csv", dataset, "link.csv", oneLink, "link_tod.csv", changes, "time_set_definitions.csv", periods)
	for day, want := range map[string]string{
		"mon":  "[0,420)" + usual + " [420,540)" + peak + " [540,1440)" + usual,
		"fri":  "[0,420)" + usual + " [420,540)" + peak + " [540,1320)" + usual,
		"sat":  "[120,1440)" + usual,
		"none": "2 length=1 toll=2",
	} {
		net := sourcetest.Load(t, gmns.Config{File: ".", Day: day, Timing: source.Timing{Tick: time.Minute}})
		sourcetest.HasLinks(t, net, "x a>b "+want)
		sourcetest.Warns(t, net)
	}
	sourcetest.Warns(t, sourcetest.Load(t, here), "those of a Wednesday apply")
	sourcetest.Warns(t, sourcetest.Load(t, gmns.Config{File: ".", Timing: source.Timing{Tick: time.Second, Synthetic: &source.Synthetic{}}}), "link_tod.csv is not used", "synthetic")
}

func TestTimeOfDayOpensLinksAndAddsTolls(t *testing.T) {
	sourcetest.Files(t, "config.csv", dataset, "link.csv", "link_id,from_node_id,to_node_id,directed,length,free_speed,allowed_uses\nx,a,b,0,1,30,bus\n",
		"link_tod.csv", todHeader+"x,11111111_1900_2359,,,3,\"bus,auto\",\n")
	net := sourcetest.Load(t, gmns.Config{File: ".", Use: "auto", Timing: source.Timing{Tick: time.Minute}})
	sourcetest.HasLinks(t, net, "x a>b [1140,1440) 2:1 length=1 toll=3", "x/back b>a [1140,1440) 2:1 length=1 toll=3")
}

func TestBadFolders(t *testing.T) {
	for _, c := range [][3]string{
		{"config.csv", "long_length,speed\nleague,mph\n", `config.csv:2: column "long_length"`},
		{"link.csv", header + "x,a,b,maybe,1,30,,,1\n", `link.csv:2: column "directed"`},
		{"link.csv", oneLink + "x,b,a,1,1,30,,,1\n", `link.csv:3: link "x" is given twice`},
		{"node.csv", nodes + "a,13,55\n", "node.csv:4"},
		{"link_tod.csv", todHeader + "x,weekdays,,15,,,\n", `link_tod.csv:2: column "time_day"`},
		{"link_tod.csv", todHeader + "y,11111111_0700_0900,,15,,,\n", `link_tod.csv:2: column "link_id"`},
		{"link_tod.csv", todHeader + "x,11111111_0700_0900,,15,,,\nx,11111111_0800_1000,,20,,,\n", "link_tod.csv:3: 08:00 to 10:00 overlaps 07:00 to 09:00"},
		{"link_tod.csv", todHeader + "x,11111111_0700_0900,,1e-15,,,\n", "link_tod.csv:2"},
	} {
		sourcetest.Files(t, "config.csv", dataset, "link.csv", oneLink, c[0], c[1])
		sourcetest.Refuses(t, here, c[2])
	}
	sourcetest.Files(t)
	sourcetest.Refuses(t, here, "no link.csv")
}

func FuzzLoad(f *testing.F) {
	f.Add(dataset, nodes, oneLink, changes, periods, "")
	f.Add("speed\n", nodes, "link_id,from_node_,to_node_id,length,free_speed,allowed_us,geometry\nx,a,b,999,5,car,\"LINESTRING(1 2,3 4)\"\n", todHeader, periods, "sov")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, dataset, nodes, links, changes, periods, use string) {
		sourcetest.Write(t, folder, "config.csv", dataset, "node.csv", nodes, "link.csv", links, "link_tod.csv", changes, "time_set_definitions.csv", periods, "use_group.csv", "use_group,uses\ncar,sov\n")
		sourcetest.Survives(t, gmns.Config{File: folder, Use: use, Day: "fri", Limits: sourcetest.Small()})
	})
}
