package column

import (
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Meaning is what a column says about its row.
type Meaning uint8

// The meanings that a column's name can suggest.
const (
	FromNode Meaning = iota
	ToNode
	LinkID
	RowID   // an id of the row, or of a road of several rows
	EdgeKey // tells apart the links between two nodes
	MapWay  // an OpenStreetMap way
	MapFrom // an OpenStreetMap node
	MapTo
	FromLon // the position of the first node, where it has no id
	FromLat
	ToLon
	ToLat

	OneWay    // true, or empty for both ways
	Directed  // true or empty for one way
	TwoWay    // true for both ways
	Direction // a code: 1, 0 or -1; AB or BA; F, T or B
	WayMarks  // FORWARD:BACK, the parts of two names by which the columns for the two ways differ
	BackCost  // of the way back, beside a column cost

	TravelTime
	MeanTime
	Speed
	Length
	Deviation      // of the travel time
	OtherSpread    // a measure of spread that cannot be used
	Weight         // of an outcome
	Probability    // of an outcome, or else of an accident
	PossibleWeight // of an outcome, or else a count of something

	SlotStart
	SlotEnd
	SecondsEdge // a slot's start, from a tool that counts seconds
	TimeOfDay   // a slot with no end: its start, its name or its number
	Hour
	Minute
	Epoch // the number of the day's five-minute period
	Timestamp
	Date
	Day // a name for a whole day
	Weekday
	Year
	Month
	Class  // a kind of vehicle or season that the row is for
	Access // who may use the link

	NodeID
	Lon
	Lat
	X
	Y
	Centroid // true, or the word centroid, for a node that paths never cross

	Description // changes nothing
)

// rule gives a meaning to some names of columns.
type rule struct {
	tools   string // that write these names; empty where many do
	meaning Meaning
	names   string // with spaces between, compared without case and punctuation
	unit    string // that the tools use, if the name does not end in it
}

// layouts is all that is known of the names in other tools' tables. To read another tool's table,
// add a line here, a case to the tests of package tables, and a row to docs/inputs.md.
// Among names with one meaning, the first that a table has is taken.
var layouts = []rule{
	{"", FromNode, "from from_node_id from_node from_id source source_node u tail start_node init_node a_node origin src tail_node node1 orig start_node_id source_id origin_id node_from node_a", ""},
	{"", ToNode, "to to_node_id to_node to_id target target_node v head end_node term_node b_node destination dst head_node node2 dest end_node_id target_id destination_id node_to node_b", ""},
	{"", LinkID, "link link_id edge edge_id arc arc_id", ""},
	{"", RowID, "id", ""},
	{"", FromLon, "start_longitude start_lon from_lon from_longitude", ""},
	{"", FromLat, "start_latitude start_lat from_lat from_latitude", ""},
	{"", ToLon, "end_longitude end_lon to_lon to_longitude", ""},
	{"", ToLat, "end_latitude end_lat to_lat to_latitude", ""},
	{"", OneWay, "oneway is_oneway oneway_flag oneway_yn unidirectional", ""},
	{"", Directed, "directed is_directed", ""},
	{"", TwoWay, "two_way bidirectional is_two_way is_bidirectional both_ways undirected two_way_flag bidir is_bidir both_directions", ""},
	{"", Direction, "direction dir travel_direction travel_dir direction_of_travel link_direction link_dir traffic_direction flow_direction flow_dir dir_code direction_id directionality", ""},
	{"", WayMarks, "forward:backward forward:reverse forward:back fwd:bwd fwd:rev fwd:back fw:bw ij:ji uv:vu :backward :back :rev", ""},
	{"", TravelTime, "travel_time time duration", ""},
	{"", MeanTime, "mean_travel_time travel_time_mean mean mean_time time_mean mean_tt tt_mean avg_travel_time average_travel_time avg_time", ""},
	{"", Speed, "speed free_speed", ""},
	{"", Length, "length distance", ""},
	{"", Deviation, "sd std stdev stddev standard_deviation travel_time_sd travel_time_std travel_time_stdev travel_time_stddev sd_travel_time std_travel_time time_sd time_std sd_time std_time tt_sd tt_std", ""},
	{"", Deviation, "stdv std_deviation stdev_travel_time stddev_travel_time standard_deviation_travel_time time_stdev time_stddev stdev_time stddev_time sd_tt std_tt tt_stdev", ""},
	{"", OtherSpread, "speed_sd speed_std speed_stdev speed_stddev sd_speed std_speed variance var travel_time_variance travel_time_var time_variance time_var cv sigma", ""},
	{"", Weight, "weight", ""},
	{"", Probability, "probability prob", ""},
	{"", PossibleWeight, "weights p count n frequency freq share percent samples w wt pr pct percentage proportion fraction likelihood observations n_obs num_obs n_samples num_samples sample_size sample_count outcome_weight outcome_probability", ""},
	{"", SlotStart, "start start_time from_time time_from slot_start period_start interval_start", ""},
	{"", SlotEnd, "end end_time to_time time_to slot_end period_end hour_end hour_to to_hour", ""},
	{"", TimeOfDay, "time_of_day tod clock time_slot slot time_bin interval time_interval departure_time departure depart period time_period period_id period_name slot_id time_window daypart local_time obs_time", ""},
	{"", Hour, "hour hour_of_day hod hr start_hour hour_start from_hour hour_from departure_hour dep_hour local_hour", ""},
	{"", Minute, "minute minute_of_day", ""},
	{"", Timestamp, "timestamp datetime timestamp_utc datetime_utc", ""},
	{"", Date, "date local_date obs_date", ""},
	{"", Day, "day scenario day_id scenario_id", ""},
	{"", Weekday, "weekday day_of_week dow day_type day_name", ""},
	{"", Year, "year", ""},
	{"", Month, "month", ""},
	{"", Class, "vehicle vehicle_type vehicle_class mode season quarter", ""},
	{"", Access, "access closed is_closed blocked open is_open enabled", ""},
	{"", NodeID, "node node_id id", ""},
	{"", Lon, "lon longitude lng long", ""},
	{"", Lat, "lat latitude", ""},
	{"", X, "x x_coord", ""},
	{"", Y, "y y_coord", ""},
	{"", Description, "name street street_name road road_name description note notes comment geometry geom wkt", ""},

	{"AequilibraE, TransCAD", WayMarks, "ab:ba", ""},
	{"AequilibraE, TransCAD", Centroid, "is_centroid centroid", ""},
	{"AequilibraE, MATSim", Access, "modes", ""},
	{"ArcGIS", WayMarks, "ft:tf", ""},
	{"ArcGIS", FromNode, "f_node", ""},
	{"ArcGIS", ToNode, "t_node", ""},
	{"GMNS", Direction, "dir_flag", ""},
	{"GMNS", Access, "allowed_uses", ""},
	{"GMNS", Centroid, "node_type", ""},
	{"HERE", Direction, "dir_travel", ""},
	{"HERE", FromNode, "ref_in_id", ""},
	{"HERE", ToNode, "nref_in_id", ""},
	{"NetworkX, OSMnx", EdgeKey, "key", ""},
	{"NPMRDS", LinkID, "tmc_code tmc", ""},
	{"NPMRDS", Timestamp, "measurement_tstamp", ""},
	{"NPMRDS", Epoch, "epoch", ""},
	{"NPMRDS", TravelTime, "travel_time_all_vehicles", "s"},
	{"NPMRDS", Description, "intersection state county country timezone_name border_set active_start_date active_end_date", ""},
	{"NPMRDS", Description, "zip road_order tmclinear frc f_system urban_code faciltype structype route_numb route_sign route_qual altrtename strhnt_typ isprimary", ""},
	{"OpenStreetMap", Speed, "maxspeed", "km/h"},
	{"OpenStreetMap", MapWay, "osm_way_id way_id way osm_id osmid", ""},
	{"OpenStreetMap", Description, "highway ref", ""},
	{"osm2pgrouting", TravelTime, "cost_s", "s"},
	{"OSMnx", NodeID, "osmid", ""},
	{"OSMnx", Description, "reversed", ""},
	{"OSRM", MapFrom, "from_osm_id", ""},
	{"OSRM", MapTo, "to_osm_id", ""},
	{"pgRouting", WayMarks, ":reverse", ""},
	{"pgRouting", BackCost, "reverse_cost rcost reverse_co", ""}, // a shapefile cuts names to ten letters
	{"SUMO", SecondsEdge, "interval_begin begin", ""},
	{"SUMO", SlotEnd, "interval_end", ""},
	{"SUMO", TravelTime, "edge_traveltime", "s"},
	{"Uber Movement", MapFrom, "osm_start_node_id", ""},
	{"Uber Movement", MapTo, "osm_end_node_id", ""},
	{"Uber Movement", Timestamp, "utc_timestamp", ""},
	{"Uber Movement", Speed, "speed_mph_mean", "mph"},
	{"Uber Movement", Speed, "speed_kph_mean", "km/h"},
	{"Uber Movement", OtherSpread, "speed_mph_stddev speed_kph_stddev", ""},
	{"Uber Movement", Description, "segment_id start_junction_id end_junction_id", ""},
	{"Visum", FromNode, "from_node_no", ""},
	{"Visum", ToNode, "to_node_no", ""},
}

// hints are the words that suggest a meaning wherever they stand in a name. That is too little to use a
// column by, but enough for a warning where that meaning would change the network.
var hints = map[Meaning]string{
	Direction:   "direction directions dir trafdir oneway onewaycode twoway bidirectional",
	TimeOfDay:   "hour hr period slot timeslot tod peak interval",
	Day:         "day date weekday weekend wday dow week year holiday scenario",
	Class:       "vehicle veh mode season weather percentile",
	OtherSpread: "sd std stdev stddev deviation sigma variance cv",
}

// Usual lists the names that have these meanings, best first.
func Usual(meanings ...Meaning) []string {
	var names []string
	for _, meaning := range meanings {
		for _, r := range layouts {
			if r.meaning == meaning {
				names = slices.AppendSeq(names, strings.FieldsSeq(r.names))
			}
		}
	}
	return names
}

// Is reports whether a name has one of these meanings.
func Is(name string, meanings ...Meaning) bool {
	key := scalar.Key(name)
	return slices.ContainsFunc(Usual(meanings...), func(usual string) bool { return scalar.Key(usual) == key })
}

// IsWithUnit is like [Is], for a name that may end in a unit.
func IsWithUnit(name string, dimension scalar.Dimension, meanings ...Meaning) bool {
	stem, _ := dimension.Cut(name)
	return Is(stem, meanings...)
}

// impliedUnit gives the unit in which a tool writes the column of this name, and that tool.
func impliedUnit(name string, dimension scalar.Dimension) (unit scalar.Unit, tools string) {
	for _, r := range layouts {
		if r.unit != "" && slices.ContainsFunc(strings.Fields(r.names), func(usual string) bool { return scalar.Key(usual) == scalar.Key(name) }) {
			unit, _ = dimension.Parse(r.unit, "") // none if the rule is for another quantity
			return unit, r.tools
		}
	}
	return scalar.Unit{}, ""
}
