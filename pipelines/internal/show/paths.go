package show

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/pipelines/internal/figure"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
)

const (
	mostRows  = 20 // a longer table scrolls off a terminal
	shortRows = 10 // what stands for a longer one
)

// listing is the points that a table shows.
type listing struct {
	result  *record.Result
	points  []record.Point
	numbers []int // of each among all the points, from 1
	notes   []string
}

// list chooses the points to show: all, or a picked few of a long front.
func list(r *record.Result, points []record.Point, view View) listing {
	l := listing{result: r}
	if len(points) <= mostRows || view.All || r.Picked != nil || r.Task == record.Ranking {
		l.points = points
		for i := range points {
			l.numbers = append(l.numbers, i+1)
		}
		return l
	}
	kept, gap := front.Pick((&record.Result{Points: points}).Vectors(), shortRows)
	for _, i := range kept {
		l.points = append(l.points, points[i])
		l.numbers = append(l.numbers, i+1)
	}
	l.notes = []string{
		fmt.Sprintf("%d of the %d are shown.%s", len(kept), len(points), coverage(record.Bound(gap))),
		"For all of them add --all, or use --format csv or json. For a short list of your own length, use --pick.",
	}
	return l
}

// coverage words the gap of a short list, with a space before it.
func coverage(gap record.Bound) string {
	if !gap.Known() {
		return " They are spread over the front."
	}
	return fmt.Sprintf(" For any of the others, one of these is at most %s worse in each criterion.", figure.Percent(float64(gap)))
}

// page gives the table of the paths, and their streets if those are asked for.
func (l listing) page(title string, view View) []string {
	table, shortened := l.fitted(view)
	table.Title = title
	table.Notes = slices.Concat(l.notes, l.changes(), l.aboutDays(), table.Notes)
	if shortened && len(l.notes) == 0 {
		table.Notes = append(table.Notes, "Long routes are shortened; --all gives them whole.")
	}
	page := []string{sheet.Text(table)}
	for i, point := range l.points {
		if view.Streets && len(point.Streets) > 0 {
			page = append(page, sheet.Text(streetsTable(l.numbers[i], point.Streets)))
		}
	}
	return page
}

// figures gives all columns but the routes. A brief table has only what was asked for.
func (l listing) figures(brief bool) record.Table {
	var table record.Table
	l.addValues(&table)
	if !brief {
		l.addTexts(&table, "kind", func(p record.Point) string { return string(p.Kind) })
	}
	l.addTexts(&table, "leave", func(p record.Point) string { return p.Depart })
	l.addRequirements(&table)
	l.addTimes(&table, brief)
	return table
}

// column gives a figure of each point, which is NaN where it has none.
func (l listing) column(of func(record.Point) float64) []float64 {
	values := make([]float64, len(l.points))
	for i, point := range l.points {
		values[i] = of(point)
	}
	return values
}

// addTexts adds a column, unless it would be empty.
func (l listing) addTexts(table *record.Table, title string, of func(record.Point) string) {
	texts := make([]string, len(l.points))
	for i, point := range l.points {
		texts[i] = of(point)
	}
	if strings.Join(texts, "") != "" {
		sheet.AddColumn(table, record.Column{Title: title}, sheet.Texts(texts...))
	}
}

// addValues adds the points' numbers, and their values.
func (l listing) addValues(table *record.Table) {
	numbers := make([]string, len(l.numbers))
	for i, number := range l.numbers {
		numbers[i] = strconv.Itoa(number)
	}
	sheet.AddColumn(table, record.Column{Title: "#", Numeric: true}, sheet.Texts(numbers...))
	for c, title := range l.result.Criteria {
		if c < len(l.result.Units) {
			title = WithUnit(title, l.result.Units[c])
		}
		addFigures(table, title, l.column(func(p record.Point) float64 { return p.Values[c] }))
		l.addHeldOut(table, func(h *record.HeldOut) float64 { return ValueAt(h.Values, c) })
	}
}

// addHeldOut adds a figure's counterpart on the held-out days, if there are any.
func (l listing) addHeldOut(table *record.Table, of func(*record.HeldOut) float64) {
	if l.points[0].HeldOut != nil {
		addFigures(table, "held out", l.column(func(p record.Point) float64 { return of(HeldOut(p)) }))
	}
}

// HeldOut gives a point's figures on held-out days, which are empty if it has none.
func HeldOut(p record.Point) *record.HeldOut { return cmp.Or(p.HeldOut, &record.HeldOut{}) }

// percentage rounds a probability down to a tenth of a percent, so as never to promise more than holds.
func percentage(probability *float64) float64 {
	if probability == nil {
		return math.NaN()
	}
	return math.Floor(*probability*1000+1e-6) / 10
}

// ValueAt is NaN past the end of the values.
func ValueAt(values []float64, i int) float64 {
	if i >= len(values) {
		return math.NaN()
	}
	return values[i]
}

func (l listing) addRequirements(table *record.Table) {
	shown := slices.Clone(l.result.Criteria)
	for i, requirement := range l.result.Requirements {
		if !slices.Contains(shown, requirement.Criterion) {
			shown = append(shown, requirement.Criterion)
			addFigures(table, WithUnit(requirement.Criterion, requirement.Unit), l.column(func(p record.Point) float64 { return ValueAt(p.Required, i) }))
			l.addHeldOut(table, func(h *record.HeldOut) float64 { return ValueAt(h.Required, i) })
		}
	}
	if l.points[0].OnTime != nil {
		shares := l.column(func(p record.Point) float64 { return percentage(p.OnTime) })
		sheet.AddColumn(table, record.Column{Title: "on time (%)", Numeric: true}, sheet.Figures(shares, 1))
		l.addHeldOut(table, func(h *record.HeldOut) float64 { return percentage(h.OnTime) })
	}
}

// addTimes adds the spread of the travel time, or on a static network the time itself unless it is shown.
func (l listing) addTimes(table *record.Table, brief bool) {
	r := l.result
	if slices.ContainsFunc(l.points, func(p record.Point) bool { return p.TravelTime == nil }) {
		return
	}
	medians := l.column(func(p record.Point) float64 { return p.TravelTime.Median })
	tails := l.column(func(p record.Point) float64 { return p.TravelTime.P95 })
	decimals := sheet.Decimals(slices.Concat(medians, tails), 4)
	add := func(title string, values []float64) {
		sheet.AddColumn(table, record.Column{Title: WithUnit(title, r.TimeUnit), Numeric: true}, sheet.Figures(values, decimals))
	}
	isTime := func(c record.Column) bool {
		return c.Title == WithUnit("expectation:time", r.TimeUnit) || c.Title == WithUnit("minmax:time", r.TimeUnit)
	}
	switch {
	case brief:
	case !r.Query.Static:
		add("median", medians)
		add("p95", tails)
	case !slices.ContainsFunc(table.Columns, isTime):
		add("time", medians)
	}
	if slices.ContainsFunc(l.points, func(p record.Point) bool { return !math.IsNaN(Allowance(p)) }) {
		add("allow", l.column(Allowance))
	}
}

// Allowance is a point's time to allow, or NaN if it has none.
func Allowance(p record.Point) float64 {
	if p.Allow == nil || !p.Allow.Time.Known() {
		return math.NaN()
	}
	return float64(p.Allow.Time)
}

// changes says what each point of a short list gains and gives up against the one before.
func (l listing) changes() []string {
	r := l.result
	if r.Picked == nil {
		return nil
	}
	var lines []string
	for i, point := range l.points {
		if point.Change == nil || i == 0 {
			continue
		}
		var gains, losses []string
		for c, difference := range point.Change.Values {
			text := amount(math.Abs(difference), r, c) + " in " + r.Criteria[c]
			if before := l.points[i-1].Values[c]; before > 0 {
				text += " (" + figure.Percent(math.Abs(difference)/before) + ")"
			}
			if difference < 0 {
				gains = append(gains, text)
			} else if difference > 0 {
				losses = append(losses, text)
			}
		}
		lines = append(lines, fmt.Sprintf("%d against %d: gains %s; gives up %s; shares %.0f%% of its %s.",
			i+1, i, orNothing(gains), orNothing(losses), 100*point.Change.Shared, point.Change.SharedBy))
	}
	if len(l.points) < r.Picked.Of {
		lines = append(lines, fmt.Sprintf("These are %d of %d.%s", len(l.points), r.Picked.Of, coverage(r.Picked.Gap)))
	}
	return lines
}

// amount gives a difference under criterion c to four digits, or all of its whole part, with its unit.
func amount(value float64, r *record.Result, c int) string {
	text := strconv.FormatFloat(value, 'g', 4, 64)
	if value >= 1000 && value < 1e15 {
		text = strconv.FormatFloat(value, 'f', 0, 64)
	}
	if c < len(r.Units) && r.Units[c] != "" && r.Units[c] != record.Probability {
		text += " " + r.Units[c]
	}
	return text
}

func orNothing(parts []string) string {
	if len(parts) == 0 {
		return "nothing"
	}
	return strings.Join(parts, " and ")
}

// aboutDays explains the columns that come from held-out days.
func (l listing) aboutDays() []string {
	days := l.result.Days
	if days == nil || len(days.HeldOut) == 0 || l.points[0].HeldOut == nil {
		return nil
	}
	lines := []string{fmt.Sprintf("Held out: the figure to its left, on %s that the search never saw.", Count(len(days.HeldOut), "day"))}
	for i, point := range l.points {
		if point.HeldOut != nil && point.HeldOut.Reason != "" {
			lines = append(lines, fmt.Sprintf("Path %d has no held-out values: %s.", l.numbers[i], point.HeldOut.Reason))
		}
	}
	switch allow := l.points[0].Allow; {
	case allow == nil:
	case allow.Confidence >= 1:
		lines = append(lines, "No number of days gives a time to allow at a confidence of 1; lower --confidence.")
	case allow.Days < allow.DaysNeeded:
		lines = append(lines, fmt.Sprintf("%d held-out days are too few for a time to allow at a confidence of %v. That takes %d; hold out more, or lower --confidence.", allow.Days, allow.Confidence, allow.DaysNeeded))
	default:
		lines = append(lines, fmt.Sprintf("Allow: a further day like those takes no longer, with a probability of at least %v.", allow.Confidence))
	}
	return lines
}

func streetsTable(number int, streets []record.Street) record.Table {
	table := record.Table{Title: fmt.Sprintf("Streets of path %d:", number)}
	var names []string
	var lengths, totals []float64
	var total float64
	for _, street := range streets {
		total += street.Distance
		names = append(names, cmp.Or(street.Name, "(no name)"))
		lengths = append(lengths, street.Distance)
		totals = append(totals, total)
	}
	sheet.AddColumn(&table, record.Column{Title: "km", Numeric: true}, sheet.Figures(lengths, 2))
	sheet.AddColumn(&table, record.Column{Title: "so far", Numeric: true}, sheet.Figures(totals, 2))
	sheet.AddColumn(&table, record.Column{Title: "street"}, sheet.Texts(names...))
	return table
}

// addFigures adds a column with enough digits to tell neighbours apart. Values that would need many
// zeros get an exponent.
func addFigures(table *record.Table, title string, values []float64) {
	cells := sheet.Figures(values, sheet.Distinct(values, 5))
	var largest float64
	for _, value := range values {
		if math.Abs(value) > largest {
			largest = math.Abs(value)
		}
	}
	if largest > 0 && largest < 1e-6 || largest >= 1e15 {
		for i, cell := range cells {
			if cell.Value != nil {
				cells[i].Text = strconv.FormatFloat(*cell.Value, 'e', 5, 64)
			}
		}
	}
	sheet.AddColumn(table, record.Column{Title: title, Numeric: true}, cells)
}
