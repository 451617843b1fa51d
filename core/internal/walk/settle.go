package walk

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
)

// Exact reports whether [Model.Finish] gives true values, so that [Model.Settle] has nothing to do.
func (m *Model) Exact() bool { return m.Objectives[0].Exact && m.Objectives[1].Exact }

// Settle replaces, in points whose values came from [Model.Finish], each lower bound by the true
// value, with one call of each criterion that is not exact. A value that is not finite or lies
// below its bound is an error, since the search may then have dropped an efficient path.
// After an error the values mean nothing.
func (m *Model) Settle(ctx context.Context, points []core.Point) error {
	if m.Exact() || len(points) == 0 {
		return nil
	}
	describer, journeys := NewDescriber(m.Problem), make([]core.Journey, len(points))
	for i, point := range points {
		if err := ctx.Err(); err != nil {
			return err
		}
		journeys[i], _ = describer.Describe(point.Links)
	}
	for k, criterion := range m.Criteria {
		if m.Objectives[k].Exact {
			continue
		}
		values, err := criterion.Values(ctx, m.Trip, journeys)
		if err != nil {
			return fmt.Errorf("criterion %s: %w", criterion, err)
		}
		if len(values) != len(points) {
			return fmt.Errorf("criterion %s gave %d values for %d paths", criterion, len(values), len(points))
		}
		for i, value := range values {
			switch bound := points[i].Values[k]; {
			case math.IsNaN(value) || math.IsInf(value, 0):
				return fmt.Errorf("criterion %s gave %v for the path %s; a value must be a finite number", criterion, value, m.route(points[i].Links))
			case value < bound-core.Tolerance(bound):
				return fmt.Errorf("criterion %s gave %v for the path %s, below its declared bound of %v; the front could be wrong, so its recursion must be corrected",
					criterion, value, m.route(points[i].Links), bound)
			}
			points[i].Values[k] = value
		}
	}
	return nil
}

// route names a path's nodes, for a message.
func (m *Model) route(links []network.Link) string {
	ids := []string{m.Network.NodeID(m.Origin)}
	for _, l := range links {
		ids = append(ids, m.Network.NodeID(m.Network.Head(l)))
	}
	return strings.Join(ids, " > ")
}

// Describer makes the journeys of one trip.
type Describer struct {
	times *Model
	costs []*Model // the mean and the maximum of each cost; nil where it is withheld
}

// NewDescriber prepares to describe paths. It reads only the problem's trip.
func NewDescriber(problem *core.Problem) *Describer {
	d := &Describer{times: newModel(problem, core.Recursion{Aggregate: core.Mean, Time: 1})}
	for _, cost := range problem.Network.Costs() {
		var model *Model
		if problem.Network.Withheld(cost.Name) == nil {
			model = newModel(problem, quantity(core.Mean, cost), quantity(core.Max, cost))
		}
		d.costs = append(d.costs, model)
	}
	return d
}

// Describe gives the journey along a path from origin to destination, or says why it is infeasible.
// A network that withholds time gives no travel times.
func (d *Describer) Describe(links []network.Link) (core.Journey, error) {
	net := d.times.Network
	end, closed := d.times.Follow(links)
	if closed >= 0 {
		return core.Journey{}, &ClosedError{d.times.whyClosed(end, links[closed])}
	}
	journey := core.Journey{Links: links, Mean: make([]float64, len(d.costs)), Max: make([]float64, len(d.costs))}
	if net.Withheld(network.Time) == nil {
		journey.Times = make([]core.TravelTime, 0, end.Width())
		for i, probability := range end.Probability {
			if _, duration := d.times.Elapsed(end, i); probability > 0 {
				journey.Times = append(journey.Times, core.TravelTime{Time: duration, Probability: probability})
			}
		}
	}
	for c, model := range d.costs {
		values := [2]float64{math.NaN(), math.NaN()}
		switch {
		case model == nil:
		case model.Objectives[0].Steady:
			values = model.steadySum(links)
		default:
			end, _ := model.Follow(links)
			values = model.Finish(end)
		}
		journey.Mean[c], journey.Max[c] = values[0], values[1]
	}
	return journey, nil
}

// steadySum adds up the step costs of open links whose costs never change.
func (m *Model) steadySum(links []network.Link) (sum [2]float64) {
	for _, l := range links {
		slot, _ := m.Network.Slots(l)
		sum[0], sum[1] = sum[0]+m.Objectives[0].Cost(slot), sum[1]+m.Objectives[1].Cost(slot)
	}
	return sum
}
