// Package show puts results, networks and components into words and tables for people.
package show

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/figure"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
)

// Result gives a result as a page for a terminal.
func Result(r *record.Result) string {
	var page []string
	switch {
	case len(r.Points) == 0 && r.Status == core.Infeasible:
		page = append(page, sheet.Printable(trip(r)+".")+"\n")
	case len(r.Points) == 0:
		page = append(page, sheet.Printable(trip(r)+": no path found so far.")+"\n")
	case r.Task == record.Policy:
		page = append(page, sheet.Text(valuesTable(r, trip(r)+", by the given time-adaptive strategy:", r.Values())))
	case r.Task == record.Evaluation:
		page = append(page, evaluation(r)...)
	default:
		page = append(page, sheet.Text(pathsTable(r, fmt.Sprintf("%s: %s.", trip(r), found(r)), r.Points)))
	}
	if r.Adaptive != nil {
		page = append(page, sheet.Text(adaptiveTable(r)))
	}
	end := sheet.Printable(Verdict(r)) + "\n"
	if r.Synthetic {
		end += "The travel times are synthetic, not measured.\n"
	}
	return strings.Join(append(page, end), "\n")
}

func trip(r *record.Result) string {
	text := "The trip"
	if r.Query.From != "" {
		text = fmt.Sprintf("From %s to %s", r.Query.From, r.Query.To)
	}
	if avoid, most := r.Query.Avoid, 5; len(avoid) > most {
		text += fmt.Sprintf(", avoiding %s and %d more", strings.Join(avoid[:most], ", "), len(avoid)-most)
	} else if len(avoid) > 0 {
		text += ", avoiding " + strings.Join(avoid, ", ")
	}
	if _, err := strconv.Atoi(r.Query.Depart); r.Query.Static {
		return text
	} else if err == nil && r.TimeUnit == "min" {
		return fmt.Sprintf("%s, leaving at %s (tick %s)", text, clock(r.Query.Departure), r.Query.Depart)
	} else if err == nil {
		return text + ", leaving at tick " + r.Query.Depart
	}
	return text + ", leaving at " + r.Query.Depart
}

// clock gives minutes after midnight as a time of day, whose hours run on past 24.
func clock(minutes float64) string {
	seconds := int64(math.Round(minutes * 60))
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
}

func found(r *record.Result) string {
	switch {
	case r.Status == core.Partial:
		return Count(len(r.Points), "path") + " so far"
	case r.Status == core.Approximate:
		return Count(len(r.Points), "path")
	case r.Task == record.Ranking:
		return "the " + Count(len(r.Points), "best path")
	}
	return Count(len(r.Points), "efficient path")
}

// Verdict says in a sentence or two how much of a result is proven.
func Verdict(r *record.Result) string {
	took := Seconds(r.Stats.SolveSeconds)
	proof := "How far it is from the full answer is not known."
	if gap := r.ProvenGap(); gap == 0 && r.Adaptive != nil {
		proof = "The front of fixed routes is complete."
	} else if !math.IsInf(gap, 1) {
		proof = fmt.Sprintf("Proven gap %s: for any other path, one of these is at most that much worse in each criterion.", figure.Percent(gap))
	}
	switch {
	case r.Status == record.Failed:
		return "Failed: " + r.Reason
	case r.Status == core.Infeasible:
		return "Infeasible: " + r.Reason + "."
	case r.Status == core.Approximate:
		return fmt.Sprintf("Approximate, in %s. %s", took, proof)
	case r.Status == core.Partial && r.StoppedBy == "":
		return fmt.Sprintf("Partial: %s. %s", r.Reason, proof)
	case r.Status == core.Partial:
		return fmt.Sprintf("Partial: stopped by the %s after %s. %s", r.StoppedBy, took, proof)
	}
	return fmt.Sprintf("Complete, in %s.", took)
}

func evaluation(r *record.Result) []string {
	page := []string{sheet.Text(pathsTable(r, trip(r)+", by the given path:", r.Points))}
	switch {
	case len(r.BeatenBy) > 0 && r.Status == core.Complete:
		return append(page, sheet.Text(pathsTable(r, "It is beaten by "+Count(len(r.BeatenBy), "efficient path")+":", r.BeatenBy)))
	case len(r.BeatenBy) > 0:
		return append(page, sheet.Text(pathsTable(r, "It is beaten by at least "+Count(len(r.BeatenBy), "path")+":", r.BeatenBy)))
	case r.Status == core.Complete:
		return append(page, "It is efficient: no path beats it.\n")
	}
	return append(page, "None of the paths that the search found beats it.\n")
}

// WithUnit adds a unit, if there is one, to a title.
func WithUnit(title, unit string) string {
	if unit == "" {
		return title
	}
	return title + " (" + unit + ")"
}

// valuesTable has a number and the values of each point.
func valuesTable(r *record.Result, title string, points [][2]float64) record.Table {
	table := record.Table{Title: title}
	values := make([]float64, len(points))
	for i := range values {
		values[i] = float64(i + 1)
	}
	sheet.AddColumn(&table, record.Column{Title: "#", Numeric: true}, sheet.Figures(values, 0))
	for c, criterion := range r.Criteria {
		for i, point := range points {
			values[i] = point[c]
		}
		if c < len(r.Units) {
			criterion = WithUnit(criterion, r.Units[c])
		}
		sheet.AddColumn(&table, record.Column{Title: criterion, Numeric: true}, sheet.Figures(values, sheet.Distinct(values, 5)))
	}
	return table
}

func pathsTable(r *record.Result, title string, points []record.Point) record.Table {
	table := valuesTable(r, title, (&record.Result{Points: points}).Values())
	var kinds, routes, links []string
	var medians, tails []float64
	for _, point := range points {
		kinds = append(kinds, string(point.Kind))
		routes, links = append(routes, strings.Join(point.Nodes, " > ")), append(links, strings.Join(point.Links, ", "))
		if point.TravelTime != nil {
			medians, tails = append(medians, point.TravelTime.Median), append(tails, point.TravelTime.P95)
		}
	}
	if kinds[0] != "" {
		sheet.AddColumn(&table, record.Column{Title: "kind"}, sheet.Texts(kinds...))
	}
	if len(medians) == len(points) {
		decimals := sheet.Decimals(slices.Concat(medians, tails), 4)
		sheet.AddColumn(&table, record.Column{Title: WithUnit("median", r.TimeUnit), Numeric: true}, sheet.Figures(medians, decimals))
		sheet.AddColumn(&table, record.Column{Title: WithUnit("p95", r.TimeUnit), Numeric: true}, sheet.Figures(tails, decimals))
	}
	sheet.AddColumn(&table, record.Column{Title: "route"}, sheet.Texts(routes...))
	// Only their links tell apart the paths that take parallel ones.
	if slices.Sort(routes); len(slices.Compact(routes)) < len(points) {
		sheet.AddColumn(&table, record.Column{Title: "links"}, sheet.Texts(links...))
	}
	return table
}

// Count gives a number with its noun.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Seconds gives a length of time to three digits or so.
func Seconds(seconds float64) string {
	switch {
	case seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", seconds*1000)
	case seconds < 100:
		return fmt.Sprintf("%.3g s", seconds)
	}
	return (time.Duration(math.Round(seconds)) * time.Second).String()
}
