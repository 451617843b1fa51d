package timetable

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// slotsSeen is what the slots of a times table have shown of themselves.
type slotsSeen struct {
	confirmed bool // the settings say what their numbers count
	clocked   bool // some slot is given by the clock
	ranges    bool // some start cell gives the end too
	asMinutes bool // numbers were taken as minutes, for want of a tick
	any       bool
	earliest  int // the first tick at which a slot starts
	latest    int // the last tick at which a slot ends
	divisor   int // the greatest that divides all starts and ends
	unaligned int // the line of a slot that starts or ends between ticks
	cutShort  int // the line of a slot that ends just before the next, as 07:59 does before 08:00
}

func (s *slotsSeen) add(clocked bool, start, end int, hasEnd bool) {
	if !s.any || start < s.earliest {
		s.earliest = start
	}
	s.any = true
	s.clocked = s.clocked || clocked
	s.latest = max(s.latest, end)
	s.divisor = gcd(start, s.divisor)
	if hasEnd {
		s.divisor = gcd(end, s.divisor)
	}
}

func gcd(a, b int) int {
	if b == 1 {
		return 1
	}
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// follow takes note of two successive slots of one link.
func (t *slots) follow(before, next run) {
	gap := int64(next.start - before.end)
	if t.seen.clocked && t.seen.cutShort == 0 && gap > 0 && gap <= int64(time.Minute/t.tick) && int64(before.end-before.start) > gap {
		t.seen.cutShort = int(before.line)
	}
}

// stretch makes every slot last as long as the least step between two starts. It gives that step, or
// 0 if there is only one start, and whether all steps are equal.
func (t *slots) stretch() (step int32, even bool) {
	different := map[int32]bool{}
	for _, r := range t.rows.runs.All() {
		different[r.start] = true
	}
	starts := slices.Sorted(maps.Keys(different))
	even = true
	for i := 1; i < len(starts); i++ {
		gap := starts[i] - starts[i-1]
		even = even && (step == 0 || gap == step)
		step = min(cmp.Or(step, gap), gap)
	}
	last := int32(cmp.Or(t.period, network.Forever))
	for _, r := range t.rows.runs.All() {
		if step > 0 {
			r.end = min(r.start+step, last)
		} else if t.model.whole {
			r.end = last
		}
	}
	return step, even
}

// numbersInDoubt reports whether the slots were read as ticks of a real length on no one's word.
func (t *slots) numbersInDoubt() bool {
	return t.seen.any && !t.seen.clocked && !t.seen.confirmed && t.tick > 0
}

// looksLikeSeconds reports whether slots that were read as ticks are whole minutes in seconds, and
// reach this tick only after the first day.
func (t *slots) looksLikeSeconds(tick int) bool {
	return t.numbersInDoubt() && t.tick > time.Second && t.seen.divisor%60 == 0 && float64(tick)*t.tick.Hours() > 24 && tick <= 2*24*3600
}

// warnOfSlots tells where the slots may not be those that the table's author meant.
func (t *slots) warnOfSlots(w *Writer) {
	seen := t.seen
	holds := t.model.Gaps == "hold"
	if seen.unaligned > 0 {
		w.Warn(fmt.Sprintf("%s:%d: a slot starts or ends between two ticks of %v, and is moved to whole ticks", t.File, seen.unaligned, t.tick))
	}
	if seen.cutShort > 0 && !holds {
		w.Warn(fmt.Sprintf("%s:%d: the slot ends just before the link's next one starts, and the time between them is a gap; end it at that start, or set gaps: hold", t.File, seen.cutShort))
	}
	if t.start.col < 0 {
		return
	}
	name := t.Header()[t.start.col]
	lastsOneTick := t.end.col < 0 && t.length == 0 && !seen.ranges && !t.model.whole
	if lastsOneTick && !holds && (seen.clocked || t.Find("stop", "until", "finish") >= 0) {
		w.Warn(t.File + " has no column end, so each slot lasts one tick; name one in times.end, give their length in times.slot, or set gaps: hold to make it last until the next")
	}
	if t.length > 0 {
		w.Note("slots", fmt.Sprintf("each lasts %v from its %q", t.length, name))
	}
	if t.length == time.Hour && seen.earliest > 0 && time.Duration(seen.latest)*t.tick == scalar.Day+time.Hour {
		w.Warn(fmt.Sprintf("%s: column %q runs to 24, and is taken as the hour at which a slot starts; if it is the hour at which it ends, subtract 1", t.File, name))
	}
	if seen.asMinutes {
		w.Warn(fmt.Sprintf("%s: the numbers in column %q are taken as minutes; set times.slot_unit to confirm or change that", t.File, name))
	}
	// Hours of the day, or the numbers of its periods, end at 24 or fill little of the day.
	likeHours := t.tick != time.Hour && (seen.latest == 24 || seen.latest <= t.period/4 || lastsOneTick && seen.latest <= 24 && !column.Is(name, column.SlotStart))
	likeMinutes := t.tick != time.Minute && seen.divisor%15 == 0 && seen.earliest >= 60 && seen.latest <= 24*60
	if t.numbersInDoubt() && (likeHours || likeMinutes || t.looksLikeSeconds(seen.latest)) {
		w.Warn(fmt.Sprintf("%s: the numbers in column %q are taken as ticks of %v, so the last slot ends at %s; set times.slot_unit to ticks to confirm that, or to s, min or h",
			t.File, name, t.tick, scalar.FormatClock(time.Duration(seen.latest)*t.tick)))
	}
}
