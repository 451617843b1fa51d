package walk

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
)

// Describer makes the journeys of one trip.
type Describer struct {
	times *Model
	costs []*Model // the mean and the maximum of each cost; nil where it is withheld
}

// NewDescriber prepares to describe paths.
func NewDescriber(trip core.Trip) *Describer {
	if trip.Network.Static() {
		trip.Departure = 0
	}
	problem := &core.Problem{Query: core.Query{Trip: trip}}
	d := &Describer{times: Of(problem, core.Recursion{Aggregate: core.Mean, Time: 1})}
	for _, cost := range problem.Network.Costs() {
		var model *Model
		if problem.Network.Withheld(cost.Name) == nil {
			model = Of(problem, quantity(core.Mean, cost), quantity(core.Max, cost))
		}
		d.costs = append(d.costs, model)
	}
	return d
}

// Describe gives the journey along a path from origin to destination, or says why it is infeasible.
func (d *Describer) Describe(links []network.Link) (core.Journey, error) {
	end, closed := d.times.Follow(links)
	if closed >= 0 {
		return core.Journey{}, d.times.whyClosed(end, links[closed])
	}
	journey := core.Journey{Links: links, Times: d.travelTimes(end), Mean: make([]float64, len(d.costs)), Max: make([]float64, len(d.costs))}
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

// TravelTimes gives the Times of each path's journey. What paths begin with in common is walked once.
func (d *Describer) TravelTimes(paths [][]network.Link) ([][]core.TravelTime, error) {
	if d.times.Network.Static() {
		return d.staticTimes(paths)
	}
	order := make([]int, len(paths))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return slices.Compare(paths[a], paths[b]) })

	times := make([][]core.TravelTime, len(paths))
	prefixes := make([]Prefix, 1) // after each number of links of the path before
	d.times.Start(&prefixes[0])
	var before []network.Link
	for _, i := range order {
		links := paths[i]
		common := 0
		for common < min(len(links), len(before)) && links[common] == before[common] {
			common++
		}
		prefixes = append(prefixes, make([]Prefix, max(0, len(links)+1-len(prefixes)))...)
		for at := common; at < len(links); at++ {
			if !d.times.Extend(&prefixes[at+1], &prefixes[at], links[at]) {
				return nil, d.times.whyClosed(&prefixes[at], links[at])
			}
		}
		times[i] = d.travelTimes(&prefixes[len(links)])
		before = links
	}
	return times, nil
}

// staticTimes is TravelTimes for a static network, where a plain sum is faster than sorting the paths.
func (d *Describer) staticTimes(paths [][]network.Link) ([][]core.TravelTime, error) {
	net := d.times.Network
	times := make([][]core.TravelTime, len(paths))
	end := Prefix{Probability: []float64{1}}
	for i, links := range paths {
		var clock float64
		for _, l := range links {
			slot, slots := net.Slots(l)
			if len(slots) == 0 {
				return nil, d.times.whyClosed(&end, l)
			}
			clock += net.StaticTimes()[slot]
		}
		end.Clock = clock
		times[i] = d.travelTimes(&end)
	}
	return times, nil
}

// travelTimes gives none for a network that withholds time.
func (d *Describer) travelTimes(end *Prefix) []core.TravelTime {
	if d.times.Network.Withheld(network.Time) != nil {
		return nil
	}
	times := make([]core.TravelTime, 0, end.Width())
	for i, probability := range end.Probability {
		if _, duration := d.times.Elapsed(end, i); probability > 0 {
			times = append(times, core.TravelTime{Time: duration, Probability: probability})
		}
	}
	return times
}

// steadySum adds up the step costs of open links whose costs never change.
func (m *Model) steadySum(links []network.Link) (sum [2]float64) {
	for _, l := range links {
		slot, _ := m.Network.Slots(l)
		sum[0] += m.Objectives[0].Cost(slot)
		sum[1] += m.Objectives[1].Cost(slot)
	}
	return sum
}

// whyClosed names the first possible arrival of p that finds l closed.
func (m *Model) whyClosed(p *Prefix, l network.Link) error {
	net := m.Network
	link := fmt.Sprintf("link %q from node %q to node %q", net.LinkID(l), net.NodeID(net.Tail(l)), net.NodeID(net.Head(l)))
	if _, slots := net.Slots(l); len(slots) == 0 {
		return errors.New(link + " is always closed")
	}
	t := p.First
	for i := range p.Width() {
		if slot, _, _ := net.SlotAt(l, p.First+i); slot < 0 && p.Possible(i) {
			t += i
			break
		}
	}
	when := fmt.Sprintf("tick %d", t)
	if net.Tick() > 0 {
		seconds := int64(float64(t) * net.Tick().Seconds())
		const hour = int64(time.Hour / time.Second)
		when += fmt.Sprintf(" (%02d:%02d:%02d)", seconds/hour, seconds%hour/60, seconds%60)
	}
	return errors.New(link + " may be reached at " + when + ", when it is closed")
}
