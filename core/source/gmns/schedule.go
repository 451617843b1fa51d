package gmns

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
)

// dayNames is in the order of the digits of time_day.
var dayNames = [...]string{"sun", "mon", "tue", "wed", "thu", "fri", "sat", "holiday"}

// period is some hours of some days. It runs over midnight if it ends before it starts.
type period struct {
	days       [len(dayNames)]bool
	start, end time.Duration
}

// change is what a row of link_tod.csv says of a link in [start, end).
type change struct {
	start, end          time.Duration
	line                int
	speed, toll         float64 // NaN if unchanged
	forbidden, laneless *bool   // nil if unchanged
}

// access holds the reasons for which a link is closed to the traveller.
type access struct{ forbidden, laneless bool }

// open reports whether a link is open during the change.
func (c change) open(usual access) bool {
	return c.speed != 0 && !*cmp.Or(c.forbidden, &usual.forbidden) && !*cmp.Or(c.laneless, &usual.laneless)
}

// idle reports whether the change alters nothing that is modelled, as one more lane does.
func (c change) idle(usual access) bool {
	return c.forbidden == nil && math.IsNaN(c.speed) && math.IsNaN(c.toll) && (c.laneless == nil || *c.laneless == usual.laneless)
}

// schedule holds the rows of link_tod.csv for one day.
type schedule struct {
	path      string
	byLink    map[string][]change
	usual     map[string]access // of the links that have rows
	hasTolls  bool
	tollCosts []string
}

// everOpen notes a link's usual access, and reports whether that or any of its rows lets the traveller on.
func (s *schedule) everOpen(link string, usual access) bool {
	changes := s.byLink[link]
	if changes != nil {
		s.usual[link] = usual
	}
	return usual == access{} || slices.ContainsFunc(changes, func(c change) bool { return c.open(usual) })
}

func (s *schedule) dropIdleChanges() {
	for link, changes := range s.byLink {
		s.byLink[link] = slices.DeleteFunc(changes, func(c change) bool { return c.idle(s.usual[link]) })
		if len(s.byLink[link]) == 0 {
			delete(s.byLink, link)
		}
	}
}

// parseTimeDay reads XXXXXXXX_HHMM_HHMM.
func parseTimeDay(text string) (p period, ok bool) {
	parts := strings.Split(text, "_")
	if len(parts) != 3 || len(parts[0]) != len(p.days) || strings.Trim(parts[0], "01") != "" {
		return p, false
	}
	for day := range p.days {
		p.days[day] = parts[0][day] == '1'
	}
	return p.between(parts[1], parts[2])
}

func (p period) between(start, end string) (period, bool) {
	clock := func(text string) (time.Duration, bool) {
		at, ok := scalar.ClockOrDigits(text)
		return at, ok && at <= scalar.Day
	}
	var isStart, isEnd bool
	p.start, isStart = clock(start)
	p.end, isEnd = clock(end)
	if p.end == scalar.Day-time.Minute { // 23:59 is how files write the end of the day
		p.end = scalar.Day
	}
	return p, isStart && isEnd
}

// on gives the parts of the period that fall on a day. Those after midnight belong to the day before.
func (p period) on(day int) (spans [][2]time.Duration) {
	before := day
	if day < 7 {
		before = (day + 6) % 7
	}
	switch {
	case p.end > p.start && p.days[day]:
		return [][2]time.Duration{{p.start, p.end}}
	case p.end > p.start:
		return nil
	case p.days[day] && p.start < scalar.Day:
		spans = append(spans, [2]time.Duration{p.start, scalar.Day})
	}
	if p.days[before] && p.end > 0 {
		spans = append(spans, [2]time.Duration{0, p.end})
	}
	return spans
}

func (r *reader) readPeriods(ctx context.Context) (map[string]period, error) {
	periods := map[string]period{}
	headers := []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "holiday"}
	return periods, r.with(ctx, "time_set_definitions", append(headers, "timeday_id"), func(t *column.Table) error {
		id := t.Need("id", "", "timeday_id")
		start := t.Need("start", "", "start_time")
		end := t.Need("end", "", "end_time")
		var days [len(dayNames)]int
		for day, header := range headers {
			days[day] = t.Want(header, "", header)
		}
		return t.Each(func() error {
			p, ok := period{}.between(t.Text(start), t.Text(end))
			if !ok {
				return t.Fault(start, "the start or the end is no time of day", "write them like 07:30")
			}
			for day, col := range days {
				var err error
				p.days[day], _, err = truth(t, col)
				if err != nil {
					return err
				}
			}
			periods[t.Text(id)] = p
			return nil
		})
	})
}

// scheduleTable reads link_tod.csv.
type scheduleTable struct {
	*column.Table
	r       *reader
	periods map[string]period
	day     int

	link, timeDay, periodID     int
	speed, toll, allowed, lanes int
	daysDiffer                  bool
}

func (r *reader) readSchedule(ctx context.Context) error {
	switch path := r.path("link_tod"); {
	case path == "" || r.Day == "none":
		return nil
	case timetable.Varies(r.Timing):
		r.Warn(path + " is not used, since the settings give other times; day: none confirms that")
		return nil
	}
	periods, err := r.readPeriods(ctx)
	if err != nil {
		return err
	}
	day := cmp.Or(r.Day, "wed")
	return r.with(ctx, "link_tod", []string{"link_id", "time_day", "timeday_id"}, func(table *column.Table) error {
		r.schedule = schedule{path: table.File, byLink: map[string][]change{}, usual: map[string]access{}}
		t := &scheduleTable{Table: table, r: r, periods: periods, day: slices.Index(dayNames[:], day)}
		t.link = t.Need("link", "", "link_id")
		t.timeDay = t.Want("time", "", "time_day")
		t.periodID = t.Want("time set", "", "timeday_id")
		t.toll = t.Want("toll", "", "toll")
		t.allowed = t.Want("uses", "", names("allowed_uses")...)
		t.lanes = r.lanesColumn(table)
		t.speed = -1
		if r.Speed == nil || r.Speed.Value == nil && cmp.Or(scalar.Key(r.Speed.Column), "freespeed") == "freespeed" {
			t.speed = t.Want("speed", "", "free_speed")
		}
		err := t.Each(t.readRow)
		r.Note("day", day)
		if t.daysDiffer && r.Day == "" {
			r.Warn(t.File + ": the rows differ by day, and those of a Wednesday apply; set day to confirm or change that")
		}
		return err
	})
}

func (t *scheduleTable) readRow() error {
	p, ok := t.periods[t.Text(t.periodID)]
	if text := t.Text(t.timeDay); text != "" {
		p, ok = parseTimeDay(text)
	}
	if !ok {
		return t.Fault(t.timeDay, "the row has no valid time_day, nor a timeday_id of time_set_definitions.csv", "write it like 01111100_0700_0900, with a digit for Sunday to Saturday and for holidays")
	}
	t.daysDiffer = t.daysDiffer || slices.Contains(p.days[:7], false)
	link, err := t.ID(t.link)
	optional := func(col int) float64 {
		if len(t.Bytes(col)) == 0 {
			return math.NaN()
		}
		value, cellErr := t.Amount(col)
		err = cmp.Or(err, cellErr)
		return value
	}
	c := change{line: t.Line(), speed: optional(t.speed), toll: optional(t.toll)}
	if cell := t.Text(t.allowed); cell != "" {
		c.forbidden = new(!t.r.uses.allow(cell))
	}
	if lanes := optional(t.lanes); !math.IsNaN(lanes) {
		c.laneless = new(lanes == 0)
	}
	if err := cmp.Or(err, t.Flaw(t.allowed)); err != nil {
		return err
	}
	s := &t.r.schedule
	for _, span := range p.on(t.day) {
		c.start, c.end = span[0], span[1]
		s.byLink[link] = append(s.byLink[link], c)
		s.hasTolls = s.hasTolls || c.toll > 0
	}
	return nil
}

func (c change) String() string {
	return fmt.Sprintf("%s to %s", scalar.FormatClock(c.start), scalar.FormatClock(c.end))
}
