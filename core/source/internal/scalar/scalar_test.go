package scalar

import (
	"math"
	"strconv"
	"testing"
	"time"
)

func TestNumber(t *testing.T) {
	no := math.NaN()
	for text, want := range map[string]Readings{
		"12": {12, 12}, "1.5": {1.5, no}, "1,5": {no, 1.5}, "1,234": {1234, 1.234}, "0,234": {no, 0.234},
		"1,234.5": {1234.5, no}, "1.234.567,5": {no, 1234567.5}, "1 234,5": {no, 1234.5}, "1'234.5": {1234.5, no},
		"1\u202f234": {1234, 1234}, "−2": {-2, -2}, "１２": {12, 12}, "1,5E-3": {no, 0.0015},
		"1,23,4": {no, no}, "12 34": {no, no}, "0x10": {no, no}, "1_0": {no, no}, "NaN": {no, no}, "1e999": {no, no}, "": {no, no},
	} {
		same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
		if got := Number(text); !same(got.Point, want.Point) || !same(got.Comma, want.Comma) {
			t.Errorf("Number(%q) = %v, want %v", text, got, want)
		}
	}
}

func TestClock(t *testing.T) {
	for text, want := range map[string]string{
		"8:40": "08:40", "08:40:00": "08:40", "8:40 AM": "08:40", "8:40pm": "20:40", "12:05 a.m.": "00:05", "12 PM": "12:00",
		"8:40\u202fAM": "08:40", "24:00": "24:00", "25:10:30": "25:10:30", "00:00:01,5": "00:00:01.5",
		"8": "", "8:4": "", "8:60": "", "13:00 PM": "", "8:40:": "", "-1:00": "", "8.40": "", "": "",
	} {
		if clock, ok := Clock(text); ok != (want != "") || ok && FormatClock(clock) != want {
			t.Errorf("Clock(%q) = %v, %v, want %q", text, clock, ok, want)
		}
	}
}

func TestStamp(t *testing.T) {
	zone := time.FixedZone("", -7*3600)
	for _, c := range []struct{ text, order, want string }{
		{"2020-02-01 08:40", "", "2020-02-01 08:40:00"},
		{"2020-02-01T08:40:30.250", "", "2020-02-01 08:40:30"},
		{"2020-02-01T03:40:00Z", "", "2020-01-31 20:40:00"},
		{"2020-02-01 08:40:00+01:00", "", "2020-02-01 00:40:00"},
		{"2020-02-01 08:40:00 -0700", "", "2020-02-01 08:40:00"},
		{"2020-02-01 24:00", "", "2020-02-02 00:00:00"},
		{"2/13/2020 8:40 PM", "", "2020-02-13 20:40:00"},
		{"13.02.20 8:40", "", "2020-02-13 08:40:00"},
		{"1/2/2020 8:40", DayFirst, "2020-02-01 08:40:00"},
		{"1/2/2020 8:40", MonthFirst, "2020-01-02 08:40:00"},
		{"1-Feb-20 8:40", "", "2020-02-01 08:40:00"},
		{"February 1, 2020, 8:40 AM", DayFirst, "2020-02-01 08:40:00"},
		{"43862.3611111", "", "2020-02-01 08:40:00"},
		{"1580571600", "", "2020-02-01 08:40:00"},
		{"1580571600000", "", "2020-02-01 08:40:00"},
		{"1/2/2020 8:40", "", ""},
		{"2/13/2020 8:40", DayFirst, ""},
		{"2021-02-29 08:40", "", ""},
		{"1/2/202 8:40", DayFirst, ""},
		{"2020-02-01", "", ""},
		{"20200201", "", ""},
	} {
		stamp, err := ParseStamp(c.text, c.order)
		if got := stamp.In(zone).Format(time.DateTime); (err == nil) != (c.want != "") || err == nil && got != c.want {
			t.Errorf("ParseStamp(%q, %q) = %s, %v, want %q", c.text, c.order, got, err, c.want)
		}
	}
}

func TestUnitInHeader(t *testing.T) {
	for _, c := range []struct {
		dimension    Dimension
		header, want string
	}{
		{Length, "Length (m)", "m"}, {Length, "miles", "mi"}, {Length, "m", ""}, {Length, "platform", ""},
		{Time, "travel_time_seconds", "s"}, {Time, "FreeFlowTime (hr)", "h"}, {Time, "times", ""},
		{Speed, "speed_kmh", "km/h"}, {Speed, "Speed [km/h]", "km/h"},
	} {
		if _, unit := c.dimension.Cut(c.header); unit.Name != c.want {
			t.Errorf("%q has the unit %q, want %q", c.header, unit.Name, c.want)
		}
	}
}

// FuzzScalar holds numbers to strconv, and times to their own printed form.
func FuzzScalar(f *testing.F) {
	for _, seed := range []string{"12.5", "999999999999999", ".1", "-1e-7", "1.234,5", "8:40 PM", "23:59:59.999", "2020-02-01T08:40:00+01:00", "1 Feb 2020 8:40", "43862.5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, ok := Float([]byte(text)); ok {
			if want, err := strconv.ParseFloat(text, 64); err != nil || got != want || Number(text).Point != want {
				t.Errorf("Float(%q) = %v, but strconv gives %v, %v and Number %v", text, got, want, err, Number(text))
			}
			if again, _ := Float(AppendFloat(nil, got, 64)); again != got {
				t.Errorf("%v is written and read as %v", got, again)
			}
		}
		if n := Number(text); math.IsInf(n.Point, 0) || math.IsInf(n.Comma, 0) {
			t.Errorf("Number(%q) = %v", text, n)
		}
		if clock, ok := Clock(text); ok {
			if again, ok := Clock(FormatClock(clock)); !ok || again != clock {
				t.Errorf("%v is written and read as %v", clock, again)
			}
		}
		if stamp, err := ParseStamp(text, DayFirst); err == nil && stamp.Wall.Year() < 10000 {
			if again, err := ParseStamp(stamp.Wall.Format("2006-01-02T15:04:05.999999999"), ""); err != nil || !again.Wall.Equal(stamp.Wall) {
				t.Errorf("%v is written and read as %v, %v", stamp.Wall, again.Wall, err)
			}
		}
		if moment, err := ParseMoment(text); err == nil && (moment.Tick < 0 || moment.Clock < 0) {
			t.Errorf("ParseMoment(%q) = %v", text, moment)
		}
	})
}
