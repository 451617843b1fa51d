package static

import (
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Ratios collects, for some links, the length over the straight distance between the ends.
type Ratios []float64

// Add takes a link, unless it says nothing.
func (r *Ratios) Add(length float64, kind network.Coordinates, from, to network.Point) {
	if ratio := length / geo.Distance(kind, from, to); ratio > 0 && !math.IsInf(ratio, 0) {
		*r = append(*r, ratio)
	}
}

// Median is NaN if there are no ratios.
func (r Ratios) Median() float64 {
	if len(r) == 0 {
		return math.NaN()
	}
	slices.Sort(r)
	return r[len(r)/2]
}

// plausible is true of the median ratio of real roads, and false if the unit is mistaken: even miles
// and kilometres differ by more.
func plausible(ratio float64) bool { return ratio >= 0.8 && ratio <= 1.5 }

// UnitFor gives the unit in which lengths must be, if they are this many times the distances in metres.
func UnitFor(ratio float64) (scalar.Unit, bool) {
	i := slices.IndexFunc(scalar.Length, func(unit scalar.Unit) bool { return plausible(ratio * unit.Size) })
	return scalar.Length[max(i, 0)], i >= 0
}

// LengthsIn names the unit in which the lengths were read, and the setting that changes it, so that
// they are held against the coordinates.
func (s *Links) LengthsIn(unit scalar.Unit, key string) { s.lengthUnit, s.lengthKey = unit, key }

// checkLengths gives the network with a warning, if its lengths do not fit its coordinates.
func (s *Links) checkLengths(net *network.Network) *network.Network {
	const foot = 0.3048
	if s.places == nil || s.lengthUnit.Size == 0 || s.places.Kind != network.LonLat && !s.places.Projected {
		return net
	}
	var ratios Ratios
	for l, metres := range s.metres {
		from, hasFrom := net.Position(net.Tail(network.Link(l)))
		if to, hasTo := net.Position(net.Head(network.Link(l))); hasFrom && hasTo {
			ratios.Add(metres, s.places.Kind, from, to)
		}
	}
	ratio, planar := ratios.Median(), s.places.Kind != network.LonLat
	if math.IsNaN(ratio) || plausible(ratio) || planar && plausible(ratio/foot) {
		return net
	}
	cure := "check " + s.lengthKey + " and the coordinates"
	switch unit, ok := UnitFor(ratio / s.lengthUnit.Size); {
	case ok && planar && unit.Name == "m":
		cure = "they fit the coordinates' own unit, so set " + s.lengthKey + " to that: ft or m"
	case ok && !planar:
		cure = "they would fit in " + unit.Name + ", so set " + s.lengthKey + " to that"
	}
	distance := "distance"
	if planar {
		distance = "distance in metres, or " + fmt.Sprintf("%.4g", ratio/foot) + " times that in feet,"
	}
	warning := fmt.Sprintf("the lengths disagree with the coordinates: read in %s, a typical link is %.4g times the straight %s between its ends; %s", s.lengthUnit.Name, ratio, distance, cure)
	return net.WithNotes(nil, []string{warning})
}
