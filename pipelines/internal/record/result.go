// Package record defines the JSON that paretopath prints and stores. Fields may be added to it;
// changing or removing one needs a new [Schema].
package record

import (
	"encoding/json"
	"math"

	"github.com/paretopath/paretopath/core"
)

// Schema is the version of a result's JSON.
const Schema = 1

// Failed is the status of a run that gave no answer.
const Failed core.Status = "failed"

// Stop is what cut a search short.
type Stop string

// The causes of a partial result.
const (
	TimeLimit   Stop = "time limit"
	MemoryLimit Stop = "memory limit"
	Interrupt   Stop = "interrupt"
)

// Task is what a run was asked for.
type Task string

// The tasks.
const (
	Front      Task = "front"
	Ranking    Task = "ranking"    // points have one value and no kind
	Evaluation Task = "evaluation" // the only point is the given path
	Policy     Task = "policy"     // the only point, which has no path, is a given time-adaptive policy
)

// Result is the answer to one query.
type Result struct {
	Schema   int         `json:"schema"`
	Status   core.Status `json:"status"`
	Task     Task        `json:"task"`
	Criteria []string    `json:"criteria"`
	Units    []string    `json:"units,omitempty"`     // one a criterion; empty where unknown
	TimeUnit string      `json:"time_unit,omitempty"` // of travel times
	Query    Query       `json:"query"`
	// Requirements are the limits that every point keeps.
	Requirements []Requirement `json:"requirements,omitempty"`
	// Gap is absent from a complete result. Read it through [Result.ProvenGap].
	Gap         *Bound    `json:"gap,omitempty"`
	StoppedBy   Stop      `json:"stopped_by,omitempty"`
	Reason      string    `json:"reason,omitempty"`     // why no path is feasible, or why the run failed
	VouchedBy   string    `json:"vouched_by,omitempty"` // the plugin on whose word the front is complete
	Picked      *Picked   `json:"picked,omitempty"`     // present where the points are a short list
	Points      []Point   `json:"points"`               // in lexicographic order of their values
	BeatenBy    []Point   `json:"beaten_by,omitzero"`   // the efficient paths that beat an evaluated one
	Adaptive    *Adaptive `json:"adaptive,omitempty"`
	Days        *Days     `json:"days,omitempty"`        // present on a network of whole days
	Synthetic   bool      `json:"synthetic,omitempty"`   // the travel times are made up
	Attribution string    `json:"attribution,omitempty"` // the credit to show wherever the network's data is
	Notes       []string  `json:"notes,omitempty"`       // how the query was understood, where that is not plain
	Warnings    []string  `json:"warnings,omitempty"`
	Plugins     []Plugin  `json:"plugins,omitempty"`
	Stats       Stats     `json:"stats"`
}

// Query is the trip, with its ends as the network names them.
type Query struct {
	From   string `json:"from"`
	To     string `json:"to"`
	Depart string `json:"depart"` // as the user gave it
	// Departure is the moment of leaving in the result's time unit: minutes after midnight, or a
	// tick. Adding a travel time to it gives an arrival. Of a window it is the start, and each point
	// has its own.
	Departure float64    `json:"departure"`
	Static    bool       `json:"static,omitempty"` // nothing depends on the departure
	Avoid     []string   `json:"avoid,omitempty"`  // as the user gave them
	Window    *Window    `json:"window,omitempty"` // present where the departure is a choice
	Deadline  *Deadline  `json:"deadline,omitempty"`
	AvoidArea *AvoidArea `json:"avoid_area,omitempty"`
	FromSnap  *Snap      `json:"from_snap,omitempty"` // present where the origin was given by coordinates
	ToSnap    *Snap      `json:"to_snap,omitempty"`
}

// Point is a path with its values.
type Point struct {
	Values []float64 `json:"values"`         // one a criterion
	Kind   core.Kind `json:"kind,omitempty"` // given for two criteria
	// Depart and Departure are as in [Query]. They are present where the departure is a choice.
	Depart    string     `json:"depart,omitempty"`
	Departure *float64   `json:"departure,omitempty"`
	Required  []float64  `json:"required,omitempty"` // its value under each of the result's requirements
	OnTime    *float64   `json:"on_time,omitempty"`  // the probability of arriving by the deadline
	Change    *Change    `json:"change,omitempty"`   // against the point before it in a short list
	HeldOut   *HeldOut   `json:"held_out,omitempty"`
	Allow     *Allowance `json:"allow,omitempty"`
	// FilledShare is the share of its mean travel time that stands in for missing data.
	FilledShare float64     `json:"filled_share,omitempty"`
	Via         []string    `json:"via,omitempty"`     // the few streets that tell it apart, in the order driven
	Streets     []Street    `json:"streets,omitempty"` // present where the network names its roads
	Nodes       []string    `json:"nodes"`
	Links       []string    `json:"links"`
	TravelTime  *TravelTime `json:"travel_time,omitempty"` // absent where the network has no times
}

// TravelTime is the distribution of a path's travel time.
type TravelTime struct {
	Mean          float64   `json:"mean"`
	Median        float64   `json:"median"`
	P95           float64   `json:"p95"`
	Times         []float64 `json:"times"` // rising
	Probabilities []float64 `json:"probabilities"`
	// ByDay has the travel time on each day, in the order of [Days].Fitted, or in a [HeldOut] of
	// [Days].HeldOut.
	ByDay []float64 `json:"by_day,omitempty"`
}

// Adaptive is the front of a traveller who may choose each link on the way.
type Adaptive struct {
	Points  [][2]float64 `json:"points"`
	Epsilon Bound        `json:"epsilon"`
	// Unproven says why the points' hull may lie more than 0.1% from the true one.
	Unproven string `json:"unproven,omitempty"`
	// Policy is the policy behind one of the points, where a query asks for it in the result.
	Policy []Decision `json:"policy,omitempty"`
}

// Decision is a row of a time-adaptive policy: at this node and tick, take this link.
type Decision struct {
	Node string `json:"node"`
	Time int    `json:"time"`
	Link string `json:"link"`
}

// Stats counts a run's work.
type Stats struct {
	LoadSeconds     float64    `json:"load_seconds"` // of the network, however many runs shared it
	SolveSeconds    float64    `json:"solve_seconds"`
	AdaptiveSeconds float64    `json:"adaptive_seconds,omitempty"` // a part of SolveSeconds
	Strategy        string     `json:"strategy,omitempty"`
	Ranker          string     `json:"ranker,omitempty"`
	Method          string     `json:"method,omitempty"` // what the strategy chose to run
	Threads         int        `json:"threads,omitempty"`
	Paths           int        `json:"paths,omitempty"`
	Prefixes        int        `json:"prefixes,omitempty"`
	PhaseOneSeconds float64    `json:"phase_one_seconds,omitempty"`
	Triangles       []Triangle `json:"triangles,omitempty"`
}

// Triangle is the search between two neighbouring extreme points.
type Triangle struct {
	Points  int     `json:"points"`
	Seconds float64 `json:"seconds"`
}

// ProvenGap is 0 for a complete result, and +Inf where no gap is known.
func (r *Result) ProvenGap() float64 {
	switch {
	case r.Gap != nil:
		return float64(*r.Gap)
	case r.Status == core.Complete || r.Status == core.Infeasible:
		return 0
	}
	return math.Inf(1)
}

// Vectors gives the points' values.
func (r *Result) Vectors() [][]float64 {
	vectors := make([][]float64, len(r.Points))
	for i, point := range r.Points {
		vectors[i] = point.Values
	}
	return vectors
}

// Leaves gives the moment at which a point's path is begun, in the result's time unit.
func (r *Result) Leaves(point Point) float64 {
	if point.Departure != nil {
		return *point.Departure
	}
	return r.Query.Departure
}

// Values gives the points' first two values, with 0 for a second value that they lack.
func (r *Result) Values() [][2]float64 {
	values := make([][2]float64, len(r.Points))
	for i, point := range r.Points {
		copy(values[i][:], point.Values)
	}
	return values
}

// Bound is a number that is +Inf, and null in JSON, where none is known.
type Bound float64

// Known reports whether the bound is finite.
func (b Bound) Known() bool { return math.Abs(float64(b)) <= math.MaxFloat64 }

// MarshalJSON implements [json.Marshaler].
func (b Bound) MarshalJSON() ([]byte, error) {
	if !b.Known() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(b))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (b *Bound) UnmarshalJSON(data []byte) error {
	*b = Bound(math.Inf(1))
	return json.Unmarshal(data, (*float64)(b))
}
