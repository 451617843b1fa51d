package core

import (
	"time"

	"github.com/paretopath/paretopath/core/network"
)

// Status says how much of an answer is proven.
type Status string

// The statuses of a result.
const (
	Complete    Status = "complete"    // every nondominated point is given
	Approximate Status = "approximate" // the points are proven within the gap asked for
	Partial     Status = "partial"     // the search was stopped
	Infeasible  Status = "infeasible"  // no path is feasible
)

// Kind says where a nondominated point lies, relative to the lower convex hull of the front.
type Kind string

// The kinds of points.
const (
	Extreme     Kind = "extreme"     // a corner of the hull
	Supported   Kind = "supported"   // on the hull, between two corners
	Unsupported Kind = "unsupported" // above the hull: no weighted sum finds it
)

// Point is a path with its values. A problem with one criterion leaves the second value at 0.
type Point struct {
	Values [2]float64
	Kind   Kind // empty in a ranking
	Links  []network.Link
}

// Result is the answer to a problem.
type Result struct {
	Status Status
	Points []Point // rising in the first value
	// Gap is a proven g such that every feasible path's values, times 1+g, are matched or beaten by
	// one of the points. It is 0 for a complete answer, and +Inf while no such g is known.
	Gap    float64
	Reason string // why no path is feasible
	Stats  Stats
}

// Stats counts a search's work. A strategy leaves at zero what does not apply to it.
type Stats struct {
	Method    string        // the algorithm that ran, where the strategy chooses one
	Paths     int           // finished paths that were valued
	Prefixes  int           // partial paths or labels that were extended
	PhaseOne  time.Duration // spent on finding the extreme points
	Triangles []Triangle    // between neighbouring extreme points, from left to right
}

// Triangle is the work of searching between two neighbouring extreme points.
type Triangle struct {
	Points int // nondominated points found inside it, its two corners aside
	Time   time.Duration
}
