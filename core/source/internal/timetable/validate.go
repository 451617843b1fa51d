package timetable

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/near"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Validate checks the settings without reading a file.
func Validate(t source.Timing, limits source.Limits) error {
	if err := cmp.Or(
		check.That(t.Tick >= 0, "tick", "the tick is negative", "give a length such as 30s"),
		check.OneOf("gaps", t.Gaps, "closed", "hold", "static"),
		check.That(t.Times == nil || t.Observations == nil, "observations", "both times and observations are given", "keep one"),
		check.That(t.Synthetic == nil || t.Times == nil && t.Observations == nil, "synthetic", "both measured and synthetic times are given", "keep one"),
	); err != nil {
		return err
	}
	err := cmp.Or(validateScenarios(t), validateTurns(t.Turns))
	if err == nil && t.Near != nil {
		err = near.Validate(*t.Near)
	}
	if err != nil {
		return err
	}
	m := model{Timing: t, whole: hasDays(t) && !independent(t)}
	period, err := m.period(limits)
	switch {
	case err != nil || !Varies(t):
		return err
	case t.Times != nil:
		return check.Under("times", validateTimes(*t.Times))
	}
	day, err := DayTicks(m.tick(), limits)
	if err != nil {
		return err
	}
	if err := cmp.Or(
		check.That(period == 0 || period == day, "repeat", "observations and synthetic times repeat every 24h", "leave repeat out"),
		check.That(t.Gaps != "hold" || t.Synthetic == nil, "gaps", "synthetic times have no gaps", "leave it out"),
	); err != nil {
		return err
	}
	if t.Observations != nil {
		return check.Under("observations", validateObservations(*t.Observations, m.tick()))
	}
	return check.Under("synthetic", validateSynthetic(*t.Synthetic, m.tick()))
}

func validateTurns(turns *source.Turns) error {
	if turns == nil {
		return nil
	}
	return check.Under("turns", cmp.Or(check.File("file", turns.File), check.Format(turns.Format)))
}

// Period gives the setting "repeat" in ticks, or 0 if it is empty.
func Period(repeat source.Span, tick time.Duration, limits source.Limits) (int, error) {
	if repeat == "" {
		return 0, nil
	}
	ticks, isTicks := scalar.Whole([]byte(repeat))
	if !isTicks {
		length, err := time.ParseDuration(string(repeat))
		switch {
		case err != nil || length <= 0:
			return 0, &fault.Input{Key: "repeat", Problem: fmt.Sprintf("%q is no length of time", repeat), Cure: "give one such as 24h, or a number of ticks"}
		case tick == 0:
			return 0, needTick("repeat has a real unit")
		case length%tick != 0:
			return 0, &fault.Input{Key: "tick", Problem: fmt.Sprintf("%v is no whole number of ticks of %v", length, tick), Cure: "choose a tick that divides it"}
		}
		ticks = int64(length / tick)
	}
	if limit := limits.OrDefault().Ticks; ticks > int64(limit) {
		return 0, check.Under("tick", tooManyTicks("the period of "+string(repeat), float64(ticks), limit))
	}
	return int(ticks), nil
}

// DayTicks gives the number of ticks in a day, which must be whole.
func DayTicks(tick time.Duration, limits source.Limits) (int, error) {
	if tick == 0 {
		return 0, needTick("the times follow the clock")
	}
	return Period("24h", tick, limits)
}

func validateReadings(r source.Readings) error {
	return cmp.Or(
		check.File("file", r.File), check.Format(r.Format), check.Costs(r.Costs),
		check.Measure("travel_time", r.TravelTime, scalar.Time), check.Measure("speed", r.Speed, scalar.Speed),
		check.That(r.TravelTime == nil || r.Speed == nil, "speed", "both travel_time and speed are given", "keep one"),
	)
}

func validateTimes(t source.Times) error {
	_, _, unitErr := slotUnit(t.SlotUnit)
	_, daysErr := Days(t.Days)
	for _, name := range slices.Sorted(maps.Keys(t.Periods)) {
		_, _, ok := scalar.ClockRange(t.Periods[name])
		if !ok {
			return &fault.Input{Key: "periods." + name, Problem: fmt.Sprintf("%q is no range of clock times", t.Periods[name]), Cure: "give one such as 07:00-09:00"}
		}
	}
	return cmp.Or(
		unitErr, check.Under("days", daysErr), check.That(t.Slot >= 0, "slot", "the length is negative", "give one such as 15m"),
		validateReadings(t.Readings), check.Measure("deviation", t.Deviation, scalar.Time), ValidateShape(t.Shape),
		check.That(t.Deviation == nil || t.Speed == nil, "deviation", "a deviation goes with travel_time, not with speed", "give the mean and deviation of the travel time"),
	)
}

// ValidateShape checks how deviations become distributions.
func ValidateShape(s source.Shape) error {
	return cmp.Or(
		check.OneOf("distribution", s.Distribution, "lognormal", "normal"),
		check.That(s.Cutoff >= 0 && s.Cutoff <= 8, "cutoff", fmt.Sprintf("the cut-off is %v", s.Cutoff), "give up to 8 standard deviations"),
	)
}

func validateSlot(slot, tick time.Duration) error {
	return check.That(slot > 0 && slot%tick == 0 && scalar.Day%slot == 0, "slot",
		fmt.Sprintf("slots of %v do not fit ticks of %v and a day of 24h", slot, tick), "give a multiple of the tick that divides the day")
}

func validateObservations(o source.Observations, tick time.Duration) error {
	_, zoneErr := timeZone(o.TimeZone)
	_, daysErr := Days(o.Days)
	err := cmp.Or(
		validateReadings(o.Readings), zoneErr, check.Under("days", daysErr), validateSlot(cmp.Or(o.Slot, defaultSlot), tick),
		check.OneOf("dates", o.Dates, scalar.DayFirst, scalar.MonthFirst),
		check.That(o.MinReadings >= 0, "min_readings", "the number is negative", "give 1 or more"),
		check.That(o.Reach >= 0, "reach", "the reach is negative", "give a length such as 2h"),
	)
	for _, step := range o.Fallback {
		if step != "neighbors" {
			err = cmp.Or(err, check.OneOf("fallback", cmp.Or(step, " "), "neighbours", "static"))
		}
	}
	static := slices.Index(o.Fallback, "static")
	return cmp.Or(err, check.That(static < 0 || static == len(o.Fallback)-1, "fallback", "nothing is tried after static", "put it last"))
}

func validateSynthetic(s source.Synthetic, tick time.Duration) error {
	_, peaksErr := parsePeaks(s.Peaks)
	return cmp.Or(
		peaksErr, ValidateShape(s.Shape), validateSlot(syntheticSlot(s), tick), validateSyntheticDays(s),
		check.That(s.Ramp >= 0, "ramp", "the ramp is negative", "give a length such as 1h"),
		check.That(s.Spread == nil || *s.Spread >= 0 && *s.Spread <= 2, "spread", "the spread is out of range", "give a share from 0 to 2"),
	)
}

func needTick(reason string) *fault.Input {
	return &fault.Input{Key: "tick", Problem: reason + ", but a tick has no length", Cure: "set one in a network YAML file, such as tick: 30s"}
}

func tooManyTicks(what string, ticks float64, limit int) error {
	return &fault.Input{
		Problem: fmt.Sprintf("%s is %.9g ticks, and the limit is %d", what, ticks, limit),
		Cure:    "check the value and its unit, choose a longer tick, or raise limits.ticks",
	}
}

func noStaticCost(link, cost string) error {
	return &fault.Input{
		Problem: fmt.Sprintf("link %q falls back on its static values, but has none for %s", link, cost),
		Cure:    "give the links a cost of that name too",
	}
}
