package tegpxml

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

const closed network.Distribution = -1

// slotReader holds what is reused from one <leavingTime> to the next.
//
// Nine tenths of a file are <travelTime> elements, and they spell out the same few distributions
// over and over. So the bytes from a <leavingTime> tag through its end tag are remembered with the
// distribution that they gave, and are skipped when they come again.
type slotReader struct {
	known     map[string]network.Distribution
	knownSize int
	last      []byte
	lastFound network.Distribution
	outcomes  []network.Outcome
	void      int      // elements with no outcome
	added     []placed // the slots of the current arc

	// The slot that waits in case the next <leavingTime> continues it.
	start, end, line int
	distribution     network.Distribution
	costs            []float64
}

type placed struct{ start, end, line int }

func (r *reader) readArc() {
	tail := r.node("tail", "")
	head := r.node("head", "")
	if r.Err() != nil {
		return
	}
	l, err := r.b.AddLink(r.addition("id"), tail, head)
	r.Check(err)
	r.arcs++
	for depth := r.Depth(); r.Child(depth); {
		if string(r.Name) == "leavingTime" {
			r.readLeavingTime(l)
		} else {
			r.unexpected()
		}
	}
	r.flush(l)
	r.checkRepeats()
}

// checkRepeats finds a tick that the arc gives twice, while its lines are still known.
func (r *reader) checkRepeats() {
	added := r.slots.added
	r.slots.added = added[:0]
	slices.SortFunc(added, func(a, b placed) int { return a.start - b.start })
	for i := 1; i < len(added) && r.Err() == nil; i++ {
		if added[i].start < added[i-1].end {
			r.Check(&fault.Input{
				File: r.text.Name, Line: max(added[i].line, added[i-1].line),
				Problem: fmt.Sprintf("the arc has two <leavingTime> with t=%d", added[i].start), Cure: "keep one",
			})
		}
	}
}

func (r *reader) readLeavingTime(l network.Link) {
	s := &r.slots
	tick := r.whole("t")
	line := r.Line()
	continues := r.extended && r.Value("same") != nil
	for c, key := range r.costKeys {
		if r.Value(key) != nil {
			r.values[c] = r.number(key)
			continue
		}
		r.values[c] = 0
		if !r.missing[c] {
			r.missing[c] = true
			r.b.Withhold(r.costs[c].Name, &fault.Input{File: r.text.Name, Line: line, Problem: "<leavingTime> has no " + key, Cure: "add it, or use another criterion"})
		}
	}
	d := r.distribution()
	switch {
	case d == closed:
		s.void++
	case continues && s.end == tick && tick > 0 && s.distribution == d && slices.Equal(s.costs, r.values):
		s.end++
	default:
		r.flush(l)
		s.start, s.end = tick, tick+1
		s.line = line
		s.distribution = d
		s.costs = append(s.costs[:0], r.values...)
	}
}

func (r *reader) flush(l network.Link) {
	s := &r.slots
	if s.end > 0 && r.Err() == nil {
		err := r.b.AddSlot(l, s.start, s.end, s.distribution, s.costs)
		if err != nil {
			r.Check(stream.At(err, r.text.Name, s.line))
		}
		s.added = append(s.added, placed{s.start, s.end, s.line})
	}
	s.end = 0
}

// distribution reads the rest of a <leavingTime>.
func (r *reader) distribution() network.Distribution {
	const (
		endTag  = "</leavingTime>"
		longest = 8 << 10 // bytes that are remembered as one: about 200 outcomes
		memory  = 8 << 20 // for all of them, so that a file with no repeats costs little more
	)
	s := &r.slots
	ahead := r.Ahead()
	if len(s.last) > 0 && bytes.HasPrefix(ahead, s.last) {
		r.Leave(len(s.last))
		return s.lastFound
	}
	s.last = s.last[:0]
	if at := bytes.Index(ahead[:min(len(ahead), longest)], []byte(endTag)); at >= 0 {
		s.last = append(s.last, ahead[:at+len(endTag)]...)
	}
	if d, ok := s.known[string(s.last)]; ok {
		r.Leave(len(s.last))
		s.lastFound = d
		return d
	}
	from := r.Offset()
	s.lastFound = r.readOutcomes()
	switch {
	case len(s.last) == 0 || r.Offset()-from != int64(len(s.last)): // what looked like its end was not
		s.last = s.last[:0]
	case s.knownSize < memory:
		if s.known == nil {
			s.known = map[string]network.Distribution{}
		}
		s.known[string(s.last)] = s.lastFound
		s.knownSize += len(s.last)
	}
	return s.lastFound
}

func (r *reader) readOutcomes() network.Distribution {
	outcomes := r.slots.outcomes[:0]
	for depth := r.Depth(); r.Child(depth); {
		if string(r.Name) != "travelTime" {
			r.unexpected()
		}
		ticks := r.whole("t")
		weight := r.number("prob")
		if weight == 0 && scalar.Underflows(r.Value("prob")) {
			weight = math.SmallestNonzeroFloat64 // too small for a float64, but possible
		}
		switch {
		case weight == 0:
		case weight < 0 || ticks < 1 || ticks > r.limits.Ticks || len(outcomes) >= r.limits.Outcomes:
			r.Check(&fault.Input{
				Problem: fmt.Sprintf("<travelTime> has t=%d and prob=%v", ticks, weight),
				Cure:    fmt.Sprintf("give a weight from 0, and from 1 to %d ticks (limits.ticks)", r.limits.Ticks),
			})
		default:
			outcomes = append(outcomes, network.Outcome{Ticks: int32(ticks), Probability: weight})
		}
	}
	r.slots.outcomes = outcomes
	if len(outcomes) == 0 || r.Err() != nil {
		return closed
	}
	d, err := r.b.AddDistribution(outcomes)
	r.Check(err)
	return d
}
