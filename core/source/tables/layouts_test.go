package tables_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
	"github.com/paretopath/paretopath/core/source/tables"
)

// layout is a table, the settings that it needs, and what must come of it.
type layout struct {
	name, table string
	set         func(*tables.Config)
	want        string // the links, with | between; or after !, a part of the error
	warnings    string // a part of each, with | between
}

func parts(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(text, "|")
}

func (c layout) check(t *testing.T, config tables.Config) {
	t.Helper()
	if c.set != nil {
		c.set(&config)
	}
	if message, fails := strings.CutPrefix(c.want, "!"); fails {
		sourcetest.Refuses(t, config, parts(message)...)
		return
	}
	net := sourcetest.Load(t, config)
	sourcetest.HasLinks(t, net, parts(c.want)...)
	sourcetest.Warns(t, net, parts(c.warnings)...)
}

func byMinute(c *tables.Config) { c.Tick = time.Minute }

func TestLayoutsOfLinks(t *testing.T) {
	for _, c := range []layout{
		{"pgRouting", "id,source,target,cost,reverse_cost\n1,a,b,5,6\n2,b,c,4,-1\n3,c,d,-1,2\n4,d,e,-1,-1\n", nil,
			"1 a>b 0 cost=5|1/back b>a 0 cost=6|2 b>c 0 cost=4|3 d>c 0 cost=2|4 d>e", ""},
		{"pgRouting, directed", "id,source,target,cost\n1,a,b,5\n2,b,c,-1\n", nil, "1 a>b 0 cost=5|2 b>c", ""},
		{"osm2pgrouting", "source,target,cost,reverse_cost,cost_s,reverse_cost_s,one_way\na,b,1,1,60,120,2\nb,c,2,-2,30,-30,1\n", nil,
			"1 a>b 1 cost=1 cost_s=60|1/back b>a 2 cost=1 cost_s=120|2 b>c 0.5 cost=2 cost_s=30", ""},
		{"pgRouting's rcost", "source,target,cost,rcost\na,b,5,6\nb,c,4,-1\n", nil, "1 a>b 0 cost=5|1/back b>a 0 cost=6|2 b>c 0 cost=4", ""},
		{"oneway against reverse_cost", "source,target,cost,reverse_cost,oneway\na,b,5,6,yes\n", nil, "1 a>b 0 cost=5|1/back b>a 0 cost=6", `"oneway" calls 1 rows one way`},
		{"oneway over reverse_cost", "source,target,cost,reverse_cost,oneway\na,b,5,6,yes\n", func(c *tables.Config) { c.Links.OneWay = "oneway" }, "1 a>b 0 cost=5", ""},
		{"no time back", "from,to,time_ab,time_ba\na,b,0,0\nb,c,3,0\n", nil, `!t.csv:3: column "time_ba"|does not exist`, ""},
		{"no time back, one way", "from,to,dir,time_ab,time_ba\nb,c,1,3,0\n", nil, "1 b>c 3", ""},
		{"other names", "FROMNODENO,TONODENO,link_dir,time\na,b,0,1\n", nil, "1 a>b 1|1/back b>a 1", ""},
		{"a hint of a direction", "from,to,OneWayStreet,time\na,b,0,1\n", nil, "1 a>b 1 OneWayStreet=0", `"OneWayStreet" opens no way back`},
		{"a hint of a period", "from,to,is_peak,time\na,b,0,1\na,b,1,2\n", nil, "1 a>b 1 is_peak=0|2 a>b 2 is_peak=1", `"is_peak" differs between rows with the ends of line 2`},
		{"costs with such words", "from,to,peak_flow,cars_per_day,time\na,b,5,7,1\na,b,5,8,2\nb,c,6,9,3\n", nil,
			"1 a>b 1 peak_flow=5 cars_per_day=7|2 a>b 2 peak_flow=5 cars_per_day=8|3 b>c 3 peak_flow=6 cars_per_day=9", ""},
		{"a hint of a deviation", "from,to,time,delay_sigma\na,b,2,1\n", nil, "1 a>b 2 delay_sigma=1", `"delay_sigma" does not spread`},
		{"every link twice", "from,to,time\na,b,1\nb,c,1\nc,d,1\na,b,2\nb,c,2\nc,d,2\n", nil, "1 a>b 1|2 b>c 1|3 c>d 1|4 a>b 2|5 b>c 2|6 c>d 2", "rows repeat their two ends"},
		{"osm2po", "source,target,cost,reverse_cost\na,b,0.1,1000000\n", nil, "1 a>b 0 cost=0.1", ""},
		{"AequilibraE", "link_id,a_node,b_node,direction,distance_km,speed_ab_kmh,speed_ba_kmh\n1,a,b,0,6,60,30\n2,b,c,-1,6,,90\n", nil,
			"1 a>b 6 distance_km=6 speed_kmh=60|1/back b>a 12 distance_km=6 speed_kmh=30|2 c>b 4 distance_km=6 speed_kmh=90", ""},
		{"TransCAD", "ID,From ID,To ID,Dir,ABTime,BATime,AB_Toll,BA_Toll\n7,a,b,0,1,2,3,0\n8,b,c,1,4,9,5,9\n", nil, "7 a>b 1 Toll=3|7/back b>a 2 Toll=0|8 b>c 4 Toll=5", ""},
		{"pairs with no direction", "from,to,time_ab,time_ba\na,b,1,2\nb,c,3,\nc,d,NA,4\n", nil, "1 a>b 1|1/back b>a 2|2 b>c 3|3 d>c 4", ""},
		{"no capacity back", "from,to,time,cap_ab,cap_ba\na,b,1,9,8\nb,c,2,9,0\n", nil, "1 a>b 1 cap=9|1/back b>a 1 cap=8|2 b>c 2 cap=9", ""},
		{"ArcGIS", "from,to,Oneway,FT_Minutes,TF_Minutes\na,b,N,1,1\nb,c,TF,2,3\nc,d,,4,5\n", nil, "1 a>b|2 c>b 3 Minutes=3|3 c>d 4 Minutes=4|3/back d>c 5 Minutes=5", ""},
		{"Geofabrik", "from,to,oneway,time\na,b,F,1\nb,c,T,2\nc,d,B,3\n", nil, "1 a>b 1|2 c>b 2|3 c>d 3|3/back d>c 3", ""},
		{"PostgreSQL", "from,to,oneway,time\na,b,f,1\nb,c,t,2\n", nil, "1 a>b 1|1/back b>a 1|2 b>c 2", ""},
		{"T and F alone", "from,to,oneway,time\na,b,F,1\nb,c,T,2\n", nil, `!t.csv:2: column "oneway"|links.oneway|links.direction`, ""},
		{"T and F as set", "from,to,oneway,time\na,b,F,1\n", func(c *tables.Config) { c.Links.OneWay = "oneway" }, "1 a>b 1|1/back b>a 1", ""},
		{"Y and N", "from,to,one_way,time\na,b,N,1\nb,c,Y,2\n", nil, "1 a>b 1|1/back b>a 1|2 b>c 2", ""},
		{"OpenStreetMap", "u,v,oneway,time\na,b,,1\nb,c,-1,2\nc,d,reversible,3\n", nil, "1 a>b 1|1/back b>a 1|2 c>b 2|3 c>d", ""},
		{"implied one-way", "u,v,oneway,highway,junction,time\na,b,,motorway,,1\nb,c,,primary,roundabout,2\nc,d,no,motorway,,3\n", nil, "1 a>b 1|2 b>c 2|3 c>d 3|3/back d>c 3", ""},
		{"percentages", "from,to,time,probability\na,b,2,75%\na,b,6,25%\n", nil, "1 a>b [0,) 2:0.75 6:0.25", `"probability" is taken as the weight`},
		{"OSMnx lists both ways", "u,v,oneway,reversed,time\na,b,False,False,1\nb,a,False,True,2\nb,c,True,False,3\n", nil, "1 a>b 1|2 b>a 2|3 b>c 3", ""},
		{"directed", "from,to,directed,time\na,b,false,1\nb,c,,2\n", nil, "1 a>b 1|1/back b>a 1|2 b>c 2", ""},
		{"two_way", "from,to,two_way,time\na,b,1,1\nb,c,0,2\n", nil, "1 a>b 1|1/back b>a 1|2 b>c 2", ""},
		{"compass", "from,to,direction,time\na,b,N,1\nb,a,SOUTHBOUND,2\n", nil, "1 a>b 1|2 b>a 2", ""},
		{"unknown direction", "from,to,direction,time\na,b,270,1\n", nil, `!t.csv:2: column "direction"|links.ignore`, ""},
		{"direction ignored", "from,to,direction,time\na,b,0,1\n", func(c *tables.Config) { c.Links.Ignore = []string{"direction"} }, "1 a>b 1", ""},
		{"direction as a cost", "from,to,direction,time\na,b,0,1\n", func(c *tables.Config) { c.Links.Costs = map[string]source.Cost{"d": {Column: "direction"}} }, "1 a>b 1 d=0", ""},
		{"direction overruled", "from,to,oneway,time\na,b,yes,1\n", func(c *tables.Config) { c.Links.TwoWay = true }, "1 a>b 1|1/back b>a 1", "links.two_way overrules it"},
		{"way back with no partner", "from,to,time,reverse_cost\na,b,1,2\n", nil, "1 a>b 1 reverse_cost=2", `"reverse_cost" is named as if for the way back`},
		{"repeated ids", "id,u,v,oneway,time\n5,a,b,no,1\n5,b,c,no,2\n", nil, "5 a>b 1|5/back b>a 1|5#2 b>c 2|5#2/back c>b 2", ""},

		{"units in cells", "u,v,length,maxspeed\na,b,1 km,30 mph\nb,c,500 m,60\n", nil, "1 a>b 1.24274238 length=1 maxspeed=48.28032|2 b>c 0.5 length=0.5 maxspeed=60", ""},
		{"infinite speed", "u,v,length_m,speed_kmh\na,b,50,Infinity\n", func(c *tables.Config) { c.Links.Costs = map[string]source.Cost{} }, "1 a>b 0", ""},
		{"infinite time", "u,v,time\na,b,inf\nb,c,1\n", nil, "1 a>b|2 b>c 1", ""},

		{"outcomes", "from,to,time,weight,toll\na,b,2,3,4\nb,c,9,1,0\na,b,6,1,8\na,b,99,0,0\n", nil, "1 a>b [0,) 2:0.75 6:0.25 toll=5|2 b>c [0,) 9:1 toll=0", `"weight" is taken as the weight of an outcome`},
		{"tiny outcome", "from,to,time,w\na,b,2,1\na,b,6,1e-400\n", func(c *tables.Config) { c.Links.Weight = "w" }, "1 a>b [0,) 2:1 6:1e-150", ""},
		{"probabilities", "from,to,time,p\na,b,2,0.5\na,b,6,0.5\n", nil, "1 a>b [0,) 2:0.5 6:0.5", `"p" is taken as the weight`},
		{"accident probabilities", "from,to,time,prob\na,b,2,0.001\na,b,6,0.002\n", nil, "1 a>b 2 prob=0.001|2 a>b 6 prob=0.002", `"prob" weighs nothing`},
		{"a graph's weights", "source,target,time,weight\na,b,2,7\nb,c,1,8\n", nil, "1 a>b 2 weight=7|2 b>c 1 weight=8", ""},
		{"samples of one link", "link,from,to,time\nx,a,b,2\nx,a,b,4\n", nil, "x a>b [0,) 2:0.5 4:0.5", "equally likely outcomes"},
		{"deviation", "from,to,mean,sd\na,b,2,0.1\n", func(c *tables.Config) { c.Links.Distribution = "normal" }, "1 a>b [0,) 1:0.075 2:0.85 3:0.075 mean=2", ""},
		{"variance", "from,to,time,variance\na,b,2,1\n", nil, "1 a>b 2 variance=1", `"variance" does not spread`},

		{"hours with no tick", "from,to,hour,time_min\na,b,8,2\n", nil, `!column "hour"|tick: 30s`, ""},
		{"hours", "from,to,oneway,hour,time_min\na,b,no,8,2\na,b,no,9,3\n", byMinute, "1 a>b [480,540) 2:1 [540,600) 3:1|1/back b>a [480,540) 2:1 [540,600) 3:1", ""},
		{"hours as columns", "from,to,tt_07:00,tt_08:00\na,b,2,3\n", byMinute, "1 a>b [420,480) 2:1 [480,540) 3:1", ""},
		{"periods", "from,to,period,time\na,b,AM,2\na,b,PM,3\n", nil, `!t.csv:3: column "period"|times.periods|links.ignore`, ""},
		{"days", "id,from,to,day,time\n1,a,b,1,2\n2,a,b,2,3\n", nil, `!t.csv:3: column "day"|times.scenario`, ""},
		{"a period on each link", "from,to,period,time\na,b,1,2\nb,c,2,3\n", nil, "1 a>b 2|2 b>c 3", `"period" does not say when a link is open`},
		{"modes", "from,to,modes,time\na,b,c,2\nb,c,w,3\n", nil, "1 a>b 2|2 b>c 3", `"modes" closes no link`},

		{"NPMRDS", "tmc,direction,start_latitude,start_longitude,end_latitude,end_longitude\nx,EASTBOUND,41.1,-104.8,41.1,-104.7\ny,EASTBOUND,41.10,-104.7000000001,41.2,-104.6\nz,WESTBOUND,,,,\n", nil,
			"x -104.8_41.1>-104.7_41.1 0|y -104.7_41.1>-104.6_41.2 0|z z/start>z/end 0", "t.csv:4: 2 ends of links have no coordinates"},
	} {
		t.Run(c.name, func(t *testing.T) {
			sourcetest.Files(t, "t.csv", c.table)
			c.check(t, bare)
		})
	}
}

func TestUncertainLinksAskForATickByTheColumn(t *testing.T) {
	for name, table := range map[string]string{
		"sd_min": "from,to,time_min,sd_min,toll\na,b,10,8,0\n",
		"weight": "from,to,time_s,weight,toll\na,b,10,1,0\na,b,20,1,0\n",
	} {
		sourcetest.Files(t, "t.csv", table)
		net := sourcetest.Load(t, bare)
		sourcetest.Blames(t, net.Withheld(network.Time), `column "`+name+`"`, "tick: 30s")
		config := bare
		config.Tick = 10 * time.Second
		if net = sourcetest.Load(t, config); net.LeastTicks(0) == net.MostTicks(0) {
			t.Errorf("%s leaves the time certain", name)
		}
	}
}

// twoRoads has a two-way link, and a road of two one-way links with one id.
const twoRoads = "link,from,to,oneway,length_km\nx,a,b,no,6\nw,b,c,yes,1\nw,c,d,yes,3\n"

// withTable gives links with no costs a table of times, in ticks of a minute.
func withTable(t *testing.T, links, table string) tables.Config {
	config := timed(t, source.Timing{Tick: time.Minute}, table)
	sourcetest.Write(t, ".", "links.csv", links)
	return config
}

func TestLayoutsOfTimes(t *testing.T) {
	for _, c := range []layout{
		{"hour_of_day", "link,hour_of_day,time_min\nx,7,2\nx,23,3\n", nil, "x a>b [420,480) 2:1 [1380,1440) 3:1", ""},
		{"hour and minute", "link,hour,minute,time_min\nx,7,45,2\nx,8,0,3\n", nil, "x a>b [465,480) 2:1 [480,495) 3:1", ""},
		{"time beside a travel time", "link,time,travel_time_min\nx,07:00,2\nx,07:30,3\n", nil, "x a>b [420,450) 2:1 [450,480) 3:1", ""},
		{"compact slots", "link,start,end,time_min\nx,202403040800,202403040900,2\n", nil, "x a>b [480,540) 2:1", ""},
		{"an end with no start", "link,until,time_min\nx,9,2\n", func(c *tables.Config) { c.Times.End = "until" }, `!no column "start"|times.start`, ""},
		{"an end in hours with no start", "link,until_h,time_min\nx,9,2\n", func(c *tables.Config) { c.Times.End = "until_h" }, `!no column "start"|times.start`, ""},
		{"the travel time as the weight", "link,start,travel_time\nx,0,2\n", func(c *tables.Config) { c.Times.Weight = "travel_time" }, `!column "travel_time"|none is left for travel_time`, ""},
		{"the deviation as the weight", "link,start,time_min,sd\nx,0,2,1\n", func(c *tables.Config) {
			c.Times.Weight = "sd"
			c.Times.Distribution = "normal"
		}, `!column "sd"|none is left for deviation`, ""},
		{"years as columns", "link,2019,2020\nx,2,3\n", nil, `!no column "travel_time"`, ""},
		{"hours ending as columns", "link,h23,h24\nx,2,3\n", nil, "x a>b [1380,1440) 2:1 [1440,1500) 3:1", `the columns run to "h24"`},
		{"costs as columns", "link,toll_07,toll_08,tt_07,tt_08\nx,1,5,2,3\n", nil, "x a>b [420,480) 2:1 toll_07=1 toll_08=5 [480,540) 3:1 toll_07=1 toll_08=5", `"toll_07" is named for one slot`},
		{"start_hour", "link,start_hour,time_min\nx,7,2\n", nil, "x a>b [420,480) 2:1", ""},
		{"two hours", "link,hour_from,hour_to,time_min\nx,7,9,2\n", nil, "x a>b [420,540) 2:1", ""},
		{"ranges of hours", "link,hour,time_min\nx,7-9,2\nx,23-0,3\n", nil, "x a>b [420,540) 2:1 [1380,1440) 3:1", ""},
		{"clocks as hours", "link,hour,time_min\nx,700,2\n", nil, `!column "hour"|no hour of a day`, ""},
		{"hours by an unknown name", "link,stunde,time_min\nx,7,2\n", func(c *tables.Config) { c.Times.Start = "stunde" }, "x a>b [7,8) 2:1", `"stunde" are taken as ticks`},
		{"hour ranges as columns", "link,7-8,8-10\nx,2,3\n", nil, "x a>b [420,480) 2:1 [480,600) 3:1", ""},
		{"columns with units", "link,07h00 (s),08h00 (s)\nx,120,180\n", nil, "x a>b [420,480) 2:1 [480,540) 3:1", ""},
		{"words that tell rows apart", "link,side,start,time_min\nx,left,0,2\nx,right,0,4\n", nil, "x a>b [0,1) 2:0.5 4:0.5", `t.csv:2: column "side" differs`},
		{"words that name slots", "link,label,start,time_min\nx,early,0,2\nx,late,1,4\n", nil, "x a>b [0,1) 2:1 [1,2) 4:1", ""},
		{"a hint of a day", "link,is_weekend,start,time_min\nx,0,0,2\nx,1,0,4\n", nil, "x a>b [0,1) 2:0.5 4:0.5 is_weekend=0.5", `"is_weekend" differs`},
		{"hour ending", "link,hour,time_min\nx,1,2\nx,24,3\n", nil, "x a>b [60,120) 2:1 [1440,1500) 3:1", "runs to 24"},
		{"time of day", "link,time,speed_kmh\nx,07:00,60\nx,07:30,30\n", nil, "x a>b [420,450) 6:1 [450,480) 12:1", ""},
		{"ranges", "link,period,time_min\nx,07:00-09:00,2\nx,1600_1800,3\n", nil, "x a>b [420,540) 2:1 [960,1080) 3:1", ""},
		{"from and to as times", "link,from,to,time_min\nx,07:00,09:00,2\n", nil, "x a>b [420,540) 2:1", ""},
		{"named periods", "link,period,time_min\nx,AM,2\n", nil, `!t.csv:2: column "period"|times.periods`, ""},
		{"named periods as set", "link,period,time_min\nx,AM,2\n", func(c *tables.Config) { c.Times.Periods = map[string]string{"AM": "7:00-9:00"} }, "x a>b [420,540) 2:1", ""},
		{"numbered periods", "link,slot,time_min\nx,32,2\n", nil, `!column "slot"|times.slot_unit`, ""},
		{"numbered periods as set", "link,slot,time_min\nx,32,2\n", func(c *tables.Config) { c.Times.SlotUnit = "15m" }, "x a>b [480,495) 2:1", ""},
		{"length as set", "link,start,time_min\nx,8:00,2\n", func(c *tables.Config) { c.Times.Slot = 5 * time.Minute }, "x a>b [480,485) 2:1", ""},
		{"SUMO", "interval_begin;interval_end;edge_id;edge_traveltime\n0.00;900.00;x;120.00\n", nil, `!column "interval_begin"|ticks|times.slot_unit`, ""},
		{"SUMO as set", "interval_begin;interval_end;edge_id;edge_traveltime\n0.00;900.00;x;120.00\n", func(c *tables.Config) { c.Times.SlotUnit = "s" }, "x a>b [0,15) 2:1", ""},
		{"seconds", "link,start,end,time_min\nx,28800,29700,2\n", nil, `!column "start"|times.slot_unit`, ""},
		{"seconds from 0", "link,start,end,time_min\nx,0,3600,2\n", nil, "x a>b [0,3600) 2:1", "the last slot ends at 60:00"},
		{"ticks as set", "link,start,end,time_min\nx,28800,inf,2\n", func(c *tables.Config) { c.Times.SlotUnit = "ticks" }, "x a>b [28800,) 2:1", ""},
		{"clocks as columns", "link,07:00,07:30,16:00\nx,2,,4\n", nil, "x a>b [420,450) 2:1 [960,990) 4:1", "1 travel times are empty"},
		{"hours as columns", "link,h7,h8\nx,2,3\n", nil, "x a>b [420,480) 2:1 [480,540) 3:1", ""},
		{"numbers as columns", "link,9,10\nx,2,3\n", nil, "x a>b [540,600) 2:1 [600,660) 3:1", ""},
		{"speeds as columns", "link,speed_kmh_0700,speed_kmh_0800,toll\nx,60,30,1\n", nil, "x a>b [420,480) 6:1 toll=1 [480,540) 12:1 toll=1", ""},
		{"ranges as columns", "link,7:00-9:00,9:00-16:00\nx,2,3\n", nil, "x a>b [420,540) 2:1 [540,960) 3:1", ""},
		{"no slots", "link,time_min,weight\nx,2,1\nx,4,3\n", nil, "x a>b [0,) 2:0.25 4:0.75", ""},
		{"slots by an unknown name", "link,beginn,time_min\nx,0,2\nx,60,4\n", nil, "x a>b [0,) 2:0.5 4:0.5 beginn=30", `if one of "beginn" says when it applies`},
		{"one time and no tick", "link,speed_kmh\nx,40\n", func(c *tables.Config) { c.Tick = 0 }, "x a>b 9", ""},
		{"outcomes and no tick", "link,time_min,weight\nx,2,1\nx,4,3\n", func(c *tables.Config) { c.Tick = 0 }, `!column "weight"|tick: 30s`, ""},
		{"empty slots", "link,start,end,time_min,weight\nx,0,5,NA,\nx,5,9,2,1\n", nil, "x a>b [5,9) 2:1", "t.csv:2: 1 travel times are empty"},
		{"closed slot", "link,start,end,time_min\nx,0,5,inf\n", func(c *tables.Config) { c.Gaps = "static" }, "x a>b [5,) 6:1", ""},
		{"tiny weight", "link,start,time_min,weight\nx,0,1,1\nx,0,2,1e-400\nx,0,3,0e5\n", nil, "x a>b [0,1) 1:1 2:1e-150", ""},
		{"only tiny weights", "link,start,time_min,weight\nx,0,1,3e-400\nx,0,2,1e-400\n", nil, "!t.csv:2|too small to be compared", ""},
		{"pooled days", "link,day,start,time_min\nx,1,0,2\nx,2,0,4\n", nil, "x a>b [0,1) 2:0.5 4:0.5", "set times.scenario"},
		{"pooled days as set", "link,day,start,time_min\nx,1,0,2\nx,2,0,4\n", func(c *tables.Config) { c.Times.Ignore = []string{"day"} }, "x a>b [0,1) 2:0.5 4:0.5", ""},
		{"days of the week", "link,weekday,start,time_min\nx,Mon,0,2\nx,Sun,0,4\n", nil, "x a>b [0,1) 2:0.5 4:0.5", "times.days"},
		{"days of the week as set", "link,weekday,start,time_min\nx,Mon,0,2\nx,Sun,0,4\n", func(c *tables.Config) { c.Times.Days = []string{"weekdays"} }, "x a>b [0,1) 2:1", ""},
		{"vehicles", "link,vehicle_type,start,time_min\nx,1,0,2\nx,2,0,4\n", nil, "x a>b [0,1) 2:0.5 4:0.5", `"vehicle_type" differs between rows that are pooled`},
	} {
		t.Run(c.name, func(t *testing.T) { c.check(t, withTable(t, oneLink, c.table)) })
	}
}

func TestWaysAndRoadsInTimes(t *testing.T) {
	const road = "|w b>c [0,1) 1:1|w#2 c>d [0,1) 3:1"
	for _, c := range []layout{
		{"shared by length", "link,start,time_min\nx,0,2\nw,0,4\n", nil, "x a>b [0,1) 2:1|x/back b>a [0,1) 2:1" + road, ""},
		{"by ends", "link,from,to,start,time_min\nx,b,a,0,2\nx,a,b,0,5\nw,c,d,0,3\nw,b,c,0,1\n", nil, "x a>b [0,1) 5:1|x/back b>a [0,1) 2:1" + road, ""},
		{"codes", "link,dir,start,speed_kmh\nx,1,0,60\nx,-1,0,30\nw,0,0,60\n", nil, "x a>b [0,1) 6:1|x/back b>a [0,1) 12:1" + road, ""},
		{"one way only", "link,direction,start,time_min\nx,AB,0,2\nw,AB,0,4\nw,BA,0,9\n", nil, "x a>b [0,1) 2:1|x/back b>a" + road, `no row is for 1 of the links|t.csv:4: 1 rows are left out`},
		{"a column for each way", "link,start,time_ab,time_ba\nx,0,2,5\nw,0,4,\n", nil, "x a>b [0,1) 2:1|x/back b>a [0,1) 5:1" + road, ""},
		{"compass", "link,direction,start,time_min\nx,NB,0,2\nx,SB,0,5\n", nil, `!t.csv:3: column "direction"|times.direction`, ""},
		{"0 and 1", "link,direction,start,time_min\nx,0,0,2\nx,1,0,5\n", nil, `!t.csv:3: column "direction"|0 may stand for one of the ways`, ""},
	} {
		t.Run(c.name, func(t *testing.T) { c.check(t, withTable(t, twoRoads, c.table)) })
	}
}

func asReadings(config tables.Config) tables.Config {
	config.Times = nil
	config.Observations = &source.Observations{Readings: source.Readings{File: "t.csv"}, TimeZone: "Europe/Oslo", Slot: time.Hour, Days: []string{"mon"}}
	return config
}

// Each layout says Monday 4 March 2024, within the hour from 08:00 in Oslo.
func TestLayoutsOfReadings(t *testing.T) {
	for header, stamps := range map[string]string{
		"timestamp":             "202403040805|20240304080500|2024030408|20240304T070500Z|20240304 0805|20240304_080500|1709535900|1709535900000",
		"date,time":             "2024-03-04,08:05|20240304,0805|20240304,805|45355,0.3368|4 Mar 2024,8:05 AM|2024-03-04 00:00:00,08:05:00|2024-03-04,08:00-08:15|2024-03-04,080500",
		"utc_timestamp":         "2024-03-04 07:05|2024-03-04T07:05:00Z",
		"datetime":              "2.02403040805E+11|1.7095359e+09",
		"Local Date,Local Time": "2024-03-04,08:05",
		"timestamp,time":        "2024-03-04,08:05",
		"date,hour":             "2024-03-04,8",
		"Date,Hour,Minute":      "2024/03/04,8,55",
		"date,start_time":       "2024-03-04,08:15",
		"DATE,EPOCH":            "03042024,97|3042024,96|20240304,107",
		"year,month,day,hour":   "2024,3,4,8",
		"time":                  "2024-03-04 08:05",
		"epoch":                 "1709535900",
	} {
		for _, stamp := range parts(stamps) {
			t.Run(header+" "+stamp, func(t *testing.T) {
				config := asReadings(withTable(t, oneLink, "tmc,"+header+",Travel_TIME_ALL_VEHICLES\nx,"+stamp+",120\n"))
				sourcetest.HasLinks(t, sourcetest.Load(t, config), "x a>b [480,540) 2:1")
			})
		}
	}
	const sparse = "too few readings"
	for _, c := range []layout{
		{"hours or clocks", "link,date,time,speed_kmh\nx,2024-03-04,8,60\n", nil, `!t.csv:2: column "time"|may be hours`, ""},
		{"periods or clocks", "link,date,period,speed_kmh\nx,2024-03-04,32,60\n", nil, `!t.csv:2: column "period"|numbers of periods`, ""},
		{"seconds or clocks", "link,date,time,speed_kmh\nx,2024-03-04,29100,60\n", nil, `!t.csv:2: column "time"|may be seconds`, ""},
		{"rounded", "link,timestamp,speed_kmh\nx,2.02403E+11,60\n", nil, "!a spreadsheet has rounded", ""},
		{"no century", "link,timestamp,speed_kmh\nx,2403040805,60\n", nil, "!202403040805", ""},
		{"a hint of a direction", "link,lane_dir,timestamp,time_min\nx,1,202403040805,2\nx,2,202403040805,4\n", nil, "x a>b [480,540) 2:0.5 4:0.5", sparse + "|observations.direction"},
		{"epoch past the day", "link,date,epoch,speed_kmh\nx,2024-03-04,288,60\n", nil, "!beyond the end of the day", ""},
		{"order of dates", "link,date,time,speed_kmh\nx,04/03/2024,8:00,60\nx,13/03/2024,8:00,1\n", nil, "x a>b [480,540) 6:1", sparse},
		{"weights", "link,timestamp,time_min,weight\nx,202403040805,2,1\nx,202403040810,4,3\n", nil, "x a>b [480,540) 2:0.25 4:0.75", sparse},
		{"counts", "link,timestamp,time_min,count\nx,202403040805,2,1\nx,202403040810,4,3\n", nil, "x a>b [480,540) 2:0.5 4:0.5", sparse + "|observations.weight"},
		{"direction", "link,direction,timestamp,time_min\nx,BA,202403040805,2\nx,AB,202403040805,4\n", func(c *tables.Config) { c.Links.TwoWay = true }, "x a>b [480,540) 4:1|x/back b>a [480,540) 2:1", sparse},
	} {
		t.Run(c.name, func(t *testing.T) { c.check(t, asReadings(withTable(t, oneLink, c.table))) })
	}
}

// TestNeighboursByTheDefinition widens each slot's window one step at a time, and compares.
func TestNeighboursByTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	config := asReadings(withTable(t, oneLink, ""))
	set := config.Observations
	set.Fallback = []string{"neighbours"}
	for range 200 {
		slots := []int{1, 2, 3, 8, 24}[random.IntN(5)]
		reach := 1 + random.IntN(slots)
		set.Slot = 24 * time.Hour / time.Duration(slots)
		set.Reach = time.Duration(reach) * set.Slot
		set.MinReadings = 1 + random.IntN(4)
		table := "link,timestamp,time_min\n"
		var at []int // reading i takes i+1 minutes
		for i := range 1 + random.IntN(6) {
			at = append(at, random.IntN(slots))
			table += fmt.Sprintf("x,2024-03-04 %d:00,%d\n", at[i]*24/slots, i+1)
		}
		sourcetest.Write(t, ".", "t.csv", table)
		net := sourcetest.Load(t, config)
		for slot := range slots {
			var want, got []int32
			for away := 0; away <= reach && len(want) < set.MinReadings; away++ {
				want = nil
				for i, own := range at {
					if min((own-slot+slots)%slots, (slot-own+slots)%slots) <= away {
						want = append(want, int32(i+1))
					}
				}
			}
			if len(want) < set.MinReadings {
				want = nil
			}
			if index, _, _ := net.SlotAt(0, slot*1440/slots); index >= 0 {
				for _, o := range net.Outcomes(net.Slot(index).Distribution) {
					got = append(got, o.Ticks)
					if math.Abs(o.Probability*float64(len(want))-1) > 1e-9 {
						t.Fatalf("a reading has the probability %v among %d", o.Probability, len(want))
					}
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("slot %d of %d, reach %d, at least %d of %v: got %v, want %v", slot, slots, reach, set.MinReadings, at, got, want)
			}
		}
	}
}

// The time is the same for every length of slot.
func BenchmarkShortSlots(b *testing.B) {
	sourcetest.Files(b, "links.csv", oneLink, "t.csv", "link,timestamp,time_s\nx,2024-03-04 08:15,1800\nx,2024-03-04 14:00,480\n")
	for _, slot := range []time.Duration{10 * time.Second, time.Second, 100 * time.Millisecond} {
		config := asReadings(tables.Config{Links: tables.Links{File: "links.csv"}, Timing: source.Timing{Tick: slot}})
		config.Observations.Slot = slot
		config.Observations.Fallback = []string{"neighbours", "static"}
		b.Run(slot.String(), func(b *testing.B) {
			for b.Loop() {
				sourcetest.Load(b, config)
			}
		})
	}
}
