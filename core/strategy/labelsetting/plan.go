package labelsetting

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/walk"
	"github.com/paretopath/paretopath/core/network"
)

// mostSums leaves room for two requirements on other quantities beside six criteria.
const mostSums = 8

// plan is a problem in the form that the search takes: sums over links, each with a limit.
type plan struct {
	*core.Problem
	sums     []sum       // one for each criterion, then those that only requirements need
	measures []objective // one for each criterion, then for each requirement
}

// objective is a criterion or a requirement, as a function of one sum that never falls.
type objective struct {
	sum       int
	recursion core.Recursion
	model     *walk.Model // of this recursion alone; nil where the sum gives the same bits
}

// newPlan reports false if the method does not apply.
func newPlan(problem *core.Problem) (*plan, bool) {
	net := problem.Network
	if problem.Needs()&(core.NeedTimeDependence|core.NeedScenarios|core.NeedWindow) != 0 {
		return nil, false
	}
	p := &plan{Problem: problem}
	for i, r := range slices.Concat(problem.Recursions, problem.Required) {
		s, additive := sumOf(net, r)
		if !additive {
			return nil, false
		}
		m := objective{sum: slices.IndexFunc(p.sums, s.same), recursion: r}
		if m.sum < 0 || i < len(problem.Criteria) {
			m.sum = len(p.sums)
			p.sums = append(p.sums, s)
		}
		if !s.plain(net) || m.penalised() {
			m.model = walk.Of(problem, r)
		}
		if required := i - len(problem.Criteria); required >= 0 {
			p.sums[m.sum].limit = min(p.sums[m.sum].limit, m.largestSum(problem.Ceiling(required)))
		}
		p.measures = append(p.measures, m)
	}
	return p, len(p.sums) <= mostSums
}

// sumOf gives the sum that a recursion is a function of, or reports false. Nothing may depend on time.
func sumOf(net *network.Network, r core.Recursion) (sum, bool) {
	s := sum{costs: r.Costs, time: r.Time, limit: math.Inf(1)}
	s.longest = r.Aggregate == core.Max && r.Time > 0 && !net.Static()
	if len(r.Penalty) > 0 {
		s.time = 1
		return s, r.Exact && len(r.Costs) == 0 && neverFalls(r.Penalty)
	}
	return s, r.Exact
}

func neverFalls(penalty []core.Piece) bool {
	var before core.Piece
	for _, piece := range penalty {
		start := piece.After + core.Tolerance(piece.After)
		if piece.Slope < 0 || start >= 0 && piece.Value+piece.Slope*(start-piece.After) < before.Value+before.Slope*(start-before.After) {
			return false
		}
		before = piece
	}
	return true
}

// penalised reports whether the measure is a function of the travel time, and not its sum itself.
func (m *objective) penalised() bool { return len(m.recursion.Penalty) > 0 }

// at gives the measure of a path with this sum.
func (m *objective) at(total float64) float64 {
	if m.penalised() {
		return m.model.Objectives[0].Arrival(0, total)
	}
	return total
}

// largestSum gives the largest sum at which the measure is at most the ceiling; below 0 if none is.
func (m *objective) largestSum(ceiling float64) float64 {
	if !m.penalised() {
		return ceiling
	}
	if m.at(0) > ceiling {
		return -1
	}
	// Numbers that are not negative are ordered as their bits are.
	low, high := uint64(0), math.Float64bits(math.MaxFloat64)
	for low < high {
		middle := high - (high-low)/2
		if m.at(math.Float64frombits(middle)) <= ceiling {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return math.Float64frombits(low)
}

// value gives measure i of a path, in the same bits as every other strategy does.
func (p *plan) value(i int, links []network.Link) float64 {
	m := &p.measures[i]
	if m.model != nil {
		end, _ := m.model.Follow(links)
		return m.model.Finish(end)[0]
	}
	var total float64
	length := p.sums[m.sum].metric.Length
	for _, l := range links {
		total += length[l]
	}
	return total
}

func (p *plan) point(links []network.Link) core.Point {
	var values [core.MaxCriteria]float64
	for k := range p.Criteria {
		values[k] = p.value(k, links)
	}
	return measure.NewPoint(p.Problem, values[:], links)
}

// prepared reports whether every sum has a hierarchy.
func (p *plan) prepared() bool {
	cache := metricsOf(p.Network)
	return !slices.ContainsFunc(p.sums, func(s sum) bool {
		metric := cache.find(s)
		return metric == nil || !metric.Prepared()
	})
}
