package timetable

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

func validateSyntheticDays(s source.Synthetic) error {
	set := incidentsOf(s)
	daySpread := valueOr(s.DaySpread, 0)
	return cmp.Or(
		check.That(s.Days >= 0 && s.Days <= 100_000, "days", fmt.Sprintf("%d days are asked for", s.Days), "give up to 100000"),
		check.That(s.Days > 0 || s.DaySpread == nil && s.Incidents == nil, "days", "day_spread and incidents need whole days", "give their number"),
		check.That(daySpread >= 0 && daySpread <= 2, "day_spread", "the spread is out of range", "give a share from 0 to 2"),
		check.That(*set.PerDay >= 0 && *set.PerDay <= 100, "incidents.per_day", "the number is out of range", "give one from 0 to 100"),
		check.That(set.Share > 0 && set.Share <= 1, "incidents.share", "the share is out of range", "give one from 0 to 1"),
		check.That(set.Factor >= 1 && set.Factor <= 1000, "incidents.factor", "the factor is out of range", "give one from 1 to 1000"),
		check.That(set.Duration > 0 && set.Duration <= scalar.Day, "incidents.duration", "the length is out of range", "give one up to 24h"),
	)
}

// incidentsOf fills in the defaults, under which a given link is hit on about one day in ten.
func incidentsOf(s source.Synthetic) source.Incidents {
	var set source.Incidents
	if s.Incidents != nil {
		set = *s.Incidents
	}
	set.PerDay = new(valueOr(set.PerDay, 2))
	set.Share = cmp.Or(set.Share, 0.05)
	set.Factor = cmp.Or(set.Factor, 2)
	set.Duration = cmp.Or(set.Duration, 2*time.Hour)
	return set
}

// madeUpDays makes whole days of a static network. A link's time on a day is its static time,
// multiplied by the factors of the peak, of the day, of the link on that day, and of any incident.
// Each day has its own stream of random numbers, so it is the same whichever other days are made.
type madeUpDays struct {
	base      Base
	set       source.Synthetic
	incidents source.Incidents
	slot      time.Duration
	profile   []float64 // the peaks' factor in each slot

	// These are for the days that are being made.
	streams []*rand.Rand
	factors []float64
	hits    [][]hit // by link
	onLink  []float64
	rows    []float64
}

// hit is an incident on one link.
type hit struct{ day, firstSlot int32 }

func applySyntheticDays(ctx context.Context, base Base, timing source.Timing) (*network.Network, error) {
	synthetic := *timing.Synthetic
	m := &madeUpDays{base: base, set: synthetic, incidents: incidentsOf(synthetic), slot: syntheticSlot(synthetic), profile: peakFactors(synthetic)}
	err := m.checkSize()
	if err != nil {
		return nil, err
	}
	set := scenariosOf(timing)
	names := readings{model: model{Timing: timing, whole: true}}
	for day := range m.set.Days {
		names.rowDay(syntheticName+strconv.Itoa(day+1), 1)
	}
	days := names.days.scenarios(names.model)
	fitted, held, err := split(set, len(days))
	err = cmp.Or(names.days.checkListed(names.model), err)
	if err != nil {
		return nil, err
	}
	net, err := m.build(ctx, days, fitted)
	if err == nil && set.Independent {
		net, err = m.pool(ctx, net, timing.Tick)
	}
	if err != nil || held == nil {
		return net, err
	}
	rest, err := m.build(ctx, days, held)
	return net.WithHeldOut(rest), err
}

// syntheticName is followed by a day's number, from 1.
const syntheticName = "synthetic-"

// checkSize refuses days that would hold too many values.
func (m *madeUpDays) checkSize() error {
	perLink := max(float64(len(slices.Compact(slices.Clone(m.profile)))), *m.incidents.PerDay*m.incidents.Share)
	values := float64(m.set.Days) * max(float64(m.base.Net.SlotCount())*perLink, float64(len(m.profile)))
	return check.That(values <= float64(m.base.Limits.Outcomes), "synthetic.days",
		fmt.Sprintf("the days would hold over %.0f travel times", values), "ask for fewer days, lengthen the slot, or raise limits.outcomes")
}

func (m *madeUpDays) describe(w *Writer) {
	noteSynthetic(w, m.set)
	w.Note("synthetic days", fmt.Sprintf("%d from seed %d, with a spread of %v between days; %v incidents a day multiply the times at %v%% of the nodes by %v for %v",
		m.set.Days, m.set.Seed, m.daySpread(), *m.incidents.PerDay, 100*m.incidents.Share, m.incidents.Factor, m.incidents.Duration))
}

func (m *madeUpDays) daySpread() float64 { return valueOr(m.set.DaySpread, 0.1) }

// build makes the network of the days with these indices.
func (m *madeUpDays) build(ctx context.Context, all []network.Scenario, indices []int) (*network.Network, error) {
	spec := network.Spec{Tick: time.Minute, Period: int(scalar.Day / time.Second), Synthetic: true}
	m.streams, m.factors = nil, nil
	m.hits = make([][]hit, m.base.Net.LinkCount())
	for i, index := range indices {
		number, _ := strconv.Atoi(strings.TrimPrefix(all[index].Name, syntheticName))
		random := rand.New(rand.NewPCG(uint64(m.set.Seed), uint64(number)))
		spec.Scenarios = append(spec.Scenarios, all[index])
		m.streams = append(m.streams, random)
		m.factors = append(m.factors, m.factor(random, m.daySpread()))
		// Incidents are a Poisson process, so the waits between them are exponential.
		for wait := random.ExpFloat64(); wait < *m.incidents.PerDay && ctx.Err() == nil; wait += random.ExpFloat64() {
			centre := network.Node(random.IntN(m.base.Net.NodeCount()))
			m.strike(centre, hit{int32(i), int32(random.IntN(len(m.profile)))})
		}
	}
	w, err := NewWriter(ctx, m.base, spec, 0)
	if err != nil {
		return nil, err
	}
	m.describe(w)
	return w.Fill(ctx, func(l network.Link) error {
		static, err := w.StaticTicks(l)
		if err != nil {
			return err
		}
		table := m.table(l, static)
		table.Costs = fixedCosts(w, l)
		return w.SetDayTable(l, table)
	})
}

// factor draws a number with a mean of about 1 and this deviation, from the family that is set.
func (m *madeUpDays) factor(random *rand.Rand, spread float64) float64 {
	cutoff := cmp.Or(m.set.Cutoff, defaultCutoff)
	score := max(-cutoff, min(random.NormFloat64(), cutoff))
	if m.set.Distribution == "normal" {
		return max(0, 1+float64(spread*score))
	}
	variance := math.Log1p(spread * spread)
	return math.Exp(float64(math.Sqrt(variance)*score) - variance/2)
}

// strike puts an incident on the links that leave the nodes fewest links away from its centre.
func (m *madeUpDays) strike(centre network.Node, incident hit) {
	net := m.base.Net
	size := int(math.Ceil(m.incidents.Share * float64(net.NodeCount())))
	queue := []network.Node{centre}
	seen := map[network.Node]bool{centre: true}
	for i := 0; i < size && i < len(queue); i++ { // the queue grows meanwhile
		for _, l := range net.Out(queue[i]) {
			m.hits[l] = append(m.hits[l], incident)
		}
		for _, l := range slices.Concat(net.Out(queue[i]), net.In(queue[i])) {
			for _, u := range [2]network.Node{net.Tail(l), net.Head(l)} {
				if !seen[u] {
					seen[u] = true
					queue = append(queue, u)
				}
			}
		}
	}
}

// table gives a link's times. Slots in which no day changes are joined, which saves about half the memory.
func (m *madeUpDays) table(l network.Link, static float64) network.DayTable {
	days, slots := len(m.streams), len(m.profile)
	m.onLink = m.onLink[:0]
	for day, random := range m.streams {
		m.onLink = append(m.onLink, static*m.factors[day]*m.factor(random, valueOr(m.set.Spread, defaultSpread)))
	}
	lasts := int((m.incidents.Duration + m.slot - 1) / m.slot)
	var starts []float64
	m.rows = m.rows[:0]
	for slot, peak := range m.profile {
		first := len(m.rows)
		for _, minutes := range m.onLink {
			m.rows = append(m.rows, minutes*peak)
		}
		row := m.rows[first:]
		for _, h := range m.hits[l] {
			if (slot-int(h.firstSlot)+slots)%slots < lasts {
				row[h.day] = m.onLink[h.day] * peak * m.incidents.Factor
			}
		}
		if first > 0 && slices.Equal(row, m.rows[first-days:first]) {
			m.rows = m.rows[:first]
		} else {
			starts = append(starts, (time.Duration(slot) * m.slot).Minutes())
		}
	}
	return network.DayTable{Starts: starts, Times: slices.Clone(m.rows)}
}

// pool gives the network in which each link draws one of the days on its own.
func (m *madeUpDays) pool(ctx context.Context, days *network.Network, tick time.Duration) (*network.Network, error) {
	period := int(scalar.Day / tick)
	w, err := NewWriter(ctx, m.base, network.Spec{Tick: tick, Period: period, Synthetic: true}, 0)
	if err != nil {
		return nil, err
	}
	m.describe(w)
	scenarios := days.Scenarios()
	inTicks := func(minutes float64) float64 { return minutes * 60 / tick.Seconds() }
	return w.Fill(ctx, func(l network.Link) error {
		table := days.DayTable(l)
		for slot, start := range table.Starts {
			for day, scenario := range scenarios {
				w.Outcome(inTicks(table.Times[slot*len(scenarios)+day]), scenario.Weight)
			}
			end := period
			if slot+1 < len(table.Starts) {
				end = int(math.Round(inTicks(table.Starts[slot+1])))
			}
			err := w.Slot(l, int(math.Round(inTicks(start))), end, nil)
			if err != nil {
				return err
			}
		}
		return nil
	})
}
