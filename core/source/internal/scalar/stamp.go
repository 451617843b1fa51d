package scalar

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/paretopath/paretopath/core/fault"
)

// The orders of a date that does not start with its year.
const (
	DayFirst   = "day-first"
	MonthFirst = "month-first"
)

// Stamp is a date and a time of day.
type Stamp struct {
	Wall   time.Time // what the clock showed, held as if in UTC
	Zoned  bool      // the text gave its offset
	Offset time.Duration
}

// In gives what a clock in the zone showed. A stamp with no offset is local already.
func (s Stamp) In(zone *time.Location) time.Time {
	if !s.Zoned {
		return s.Wall
	}
	return s.Wall.Add(-s.Offset).In(zone)
}

// ParseStamp parses ISO 8601, dates such as 2/13/2020 8:40 AM in the order given, dates with an
// English month, digits alone as in 202002130840, a spreadsheet's day number, and Unix time in
// seconds or milliseconds.
func ParseStamp(text, order string) (Stamp, error) {
	if spelled, ok := spellCompact(text); ok {
		stamp, err := ParseStamp(spelled, order)
		if err == nil {
			return stamp, nil
		}
	}
	if number, ok := Float([]byte(text)); ok {
		return numberStamp(text, number)
	}
	var parts, widths [3]int
	rest := withMonthNumber(text)
	for i := range parts {
		parts[i], widths[i] = leadingDigits(rest, 4)
		rest = rest[widths[i]:]
		if widths[i] == 0 || rest == "" || i < 2 && strings.IndexByte("-/.", rest[0]) < 0 || i == 2 && strings.IndexByte("Tt ,", rest[0]) < 0 {
			return Stamp{}, badStamp(text)
		}
		rest = rest[1:]
	}
	year, month, day := parts[0], parts[1], parts[2]
	if widths[0] != 4 {
		year, month, day = parts[2], parts[0], parts[1]
		if widths[2] == 2 {
			year += 2000
		}
		switch {
		case widths[2]%2 == 1:
			return Stamp{}, badStamp(text)
		case order == DayFirst, order == "" && month > 12:
			month, day = day, month
		case order == "" && day <= 12 && day != month:
			return Stamp{}, &fault.Input{
				Problem: fmt.Sprintf("the date in %q may have the day or the month first", text),
				Cure:    "set dates to " + DayFirst + " or " + MonthFirst,
			}
		}
	}
	rest, offset, zoned := cutOffset(strings.TrimSpace(rest))
	clock, ok := Clock(rest)
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if _, m, d := date.Date(); !ok || clock > Day || d != day || int(m) != month {
		return Stamp{}, badStamp(text)
	}
	return Stamp{Wall: date.Add(clock), Zoned: zoned, Offset: offset}, nil
}

// DateOrder gives the only order in which a timestamp makes sense, or "" if there is no such one.
func DateOrder(text string) string {
	_, dayErr := ParseStamp(text, DayFirst)
	switch _, monthErr := ParseStamp(text, MonthFirst); {
	case dayErr == nil && monthErr != nil:
		return DayFirst
	case dayErr != nil && monthErr == nil:
		return MonthFirst
	}
	return ""
}

// withMonthNumber rewrites "1 Feb 2020 ...", "1-Feb-20 ..." and "February 1, 2020 ..." to start with 2020-2-1.
func withMonthNumber(text string) string {
	if !strings.ContainsFunc(text[:min(len(text), 4)], unicode.IsLetter) {
		return text
	}
	var words [3]string
	rest := text
	for i := range words {
		end := strings.IndexAny(rest, " -/.,")
		if end < 0 {
			return text
		}
		words[i], rest = rest[:end], strings.TrimLeft(rest[end:], " -/.,")
	}
	day, name, year := words[0], words[1], words[2]
	if _, digits := leadingDigits(day, 2); digits == 0 {
		day, name = name, day
	}
	if len(year) == 2 {
		year = "20" + year
	}
	for month := time.January; month <= time.December && len(name) >= 3 && len(year) == 4; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), strings.ToLower(name)) {
			return fmt.Sprintf("%s-%d-%s %s", year, month, day, rest)
		}
	}
	return text
}

// numberStamp tells the kinds apart by size: each range covers about 1970 to 2100, and no more.
func numberStamp(text string, number float64) (Stamp, error) {
	digits := strconv.FormatFloat(number, 'f', -1, 64)
	_, isCompact := spellCompact(digits)
	_, lacksCentury := spellCompact("20" + digits)
	switch mantissa, _, rounded := strings.Cut(text, "E+"); {
	case rounded && len(mantissa) <= len("2.02403"):
		return Stamp{}, &fault.Input{Problem: fmt.Sprintf("%q is a timestamp that a spreadsheet has rounded", text), Cure: "export the column again with all its digits"}
	case isCompact && digits != text:
		return ParseStamp(digits, "")
	case lacksCentury && number >= 2.2e9 && number < 4e9: // as Unix time, from 2039 on
		return Stamp{}, &fault.Input{Problem: fmt.Sprintf("%q may be Unix time, or a date whose year has two digits", text), Cure: "write the year in full, as in 20" + digits}
	case number >= 25_000 && number < 75_000:
		return Stamp{Wall: SpreadsheetTime(number)}, nil
	case number >= 1e8 && number < 4e9:
		return Stamp{Wall: time.Unix(int64(number), 0).UTC(), Zoned: true}, nil
	case number >= 1e11 && number < 4e12:
		return Stamp{Wall: time.UnixMilli(int64(number)).UTC(), Zoned: true}, nil
	}
	return Stamp{}, badStamp(text)
}

// SpreadsheetTime converts days since 30 December 1899. It rounds to the second, because a
// spreadsheet's 08:40 is a fraction that may fall just short of it.
func SpreadsheetTime(days float64) time.Time {
	const unixEpoch = 25569
	return time.Unix(int64(math.Round((days-unixEpoch)*Day.Seconds())), 0).UTC()
}

func cutOffset(text string) (rest string, offset time.Duration, zoned bool) {
	for _, utc := range []string{"Z", "z", "UTC", "GMT"} {
		if rest, ok := strings.CutSuffix(text, utc); ok {
			return strings.TrimSpace(rest), 0, true
		}
	}
	sign := strings.LastIndexAny(text, "+-")
	if sign < 0 {
		return text, 0, false
	}
	hours, digits := leadingDigits(text[sign+1:], 2)
	tail := strings.TrimPrefix(text[sign+1+digits:], ":")
	minutes, more := leadingDigits(tail, 2)
	if digits != 2 || more != len(tail) || more == 1 || hours > 14 || minutes > 59 {
		return text, 0, false
	}
	offset = time.Duration(hours*60+minutes) * time.Minute
	if text[sign] == '-' {
		offset = -offset
	}
	return strings.TrimSpace(text[:sign]), offset, true
}

func badStamp(text string) error {
	return &fault.Input{Problem: fmt.Sprintf("%.60q is not a date with a time", text), Cure: "write it like 2024-03-01 08:40 or 2024-03-01T08:40:00Z"}
}

// spellCompact rewrites 2020021308, 202002130840, 20200213 0840 and 20200213T084000Z with punctuation.
// As Unix time, such digits would lie in the 1970s or from 2033 on.
func spellCompact(text string) (string, bool) {
	date, digits := leadingDigits(text, 8)
	if digits < 8 || !isCompactDate(date) || len(text) < 10 {
		return "", false
	}
	clock := text[8:]
	if strings.IndexByte("Tt _-", clock[0]) >= 0 {
		clock = clock[1:]
	}
	_, digits = leadingDigits(clock, 7)
	if digits%2 == 0 && digits > 0 && !strings.HasPrefix(clock[digits:], ":") {
		padded := clock[:digits] + "0000"
		clock = padded[:2] + ":" + padded[2:4] + ":" + padded[4:6] + clock[digits:]
	}
	return text[:4] + "-" + text[4:6] + "-" + text[6:8] + " " + clock, true
}

func isCompactDate(date int) bool {
	year, month, day := date/10000, date/100%100, date%100
	return year >= 1990 && year < 2100 && month >= 1 && month <= 12 && day >= 1 && day <= 31
}

// SpellDate rewrites a cell that holds only a date, so that [ParseStamp] takes it with a clock time
// after it. It knows 20200213, 2132020, 13022020, a spreadsheet's day number, and a date at midnight.
// It reports false for a cell that has a time of day of its own.
func SpellDate(text string) (string, bool) {
	number, whole := Whole([]byte(text))
	switch {
	case whole && number >= 25_000 && number < 75_000:
		return SpreadsheetTime(float64(number)).Format(time.DateOnly), true
	case whole && isCompactDate(int(number)):
		return fmt.Sprintf("%d-%d-%d", number/10000, number/100%100, number%100), true
	case whole && number > 1e6 && number < 1e8:
		return fmt.Sprintf("%d/%d/%d", number/1e6, number/10000%100, number%10000), true
	}
	for _, midnight := range []string{" 00:00:00", "T00:00:00", "T00:00:00Z", " 00:00", " 0:00"} {
		text = strings.TrimSuffix(text, midnight)
	}
	_, isNumber := Float([]byte(text))
	_, isCompact := spellCompact(text)
	return text, !isNumber && !isCompact && !strings.Contains(text, ":")
}
