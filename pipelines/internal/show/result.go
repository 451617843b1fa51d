// Package show puts results, networks and components into words and tables for people.
package show

import (
	"cmp"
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

// View says how much of a result to show.
type View struct {
	Width   int  // of the terminal, or 0 where there is none
	All     bool // every point, with its whole route
	Streets bool // each path's list of streets
}

// usualWidth suits a file or a pager.
const usualWidth = 120

func (v View) width() int { return cmp.Or(v.Width, usualWidth) }

// Result gives a result as a page for a terminal.
func Result(r *record.Result, view View) string {
	var page []string
	switch {
	case len(r.Points) == 0 && r.Status == core.Infeasible:
		page = append(page, sheet.Printable(trip(r)+".")+"\n")
	case len(r.Points) == 0:
		page = append(page, sheet.Printable(trip(r)+": no path found so far.")+"\n")
	case r.Task == record.Policy:
		page = append(page, sheet.Text(valuesTable(r, trip(r)+", by the given time-adaptive policy:", r.Points)))
	case r.Task == record.Evaluation:
		page = evaluation(r, view)
	default:
		page = list(r, r.Points, view).page(fmt.Sprintf("%s: %s.", trip(r), found(r)), view)
	}
	if r.Adaptive != nil {
		page = append(page, sheet.Text(adaptiveTable(r)))
	}
	end := record.Table{Notes: []string{Verdict(r)}}
	if r.Synthetic {
		end.Notes = append(end.Notes, "The travel times are synthetic, not measured.")
	}
	named := slices.ContainsFunc(r.Points, func(p record.Point) bool { return len(p.Streets) > 0 })
	if named && !view.Streets {
		end.Notes = append(end.Notes, "--streets lists each path's streets with their distances.")
	} else if view.Streets && !named && len(r.Points) > 0 {
		end.Notes = append(end.Notes, "The network names no streets.")
	}
	if r.Attribution != "" {
		end.Notes = append(end.Notes, "Map data "+r.Attribution)
	}
	return strings.Join(append(page, sheet.Text(end)), "\n")
}

func trip(r *record.Result) string {
	query := r.Query
	text := "The trip"
	if query.From != "" {
		text = fmt.Sprintf("From %s to %s", query.From, query.To)
	}
	const mostAvoided = 5
	if len(query.Avoid) > mostAvoided {
		text += fmt.Sprintf(", avoiding %s and %d more", strings.Join(query.Avoid[:mostAvoided], ", "), len(query.Avoid)-mostAvoided)
	} else if len(query.Avoid) > 0 {
		text += ", avoiding " + strings.Join(query.Avoid, ", ")
	}
	if query.AvoidArea != nil {
		text += ", keeping out of " + Count(len(query.AvoidArea.Polygons), "area")
	}
	text += leaving(r)
	if query.Deadline != nil {
		text += ", arriving by " + moment(r, query.Deadline.Arrival)
	}
	if query.Deadline != nil && !query.Static {
		text += fmt.Sprintf(" with a probability of at least %v", query.Deadline.Confidence)
	}
	for _, requirement := range r.Requirements {
		text += fmt.Sprintf(", with %s<=%v", requirement.Criterion, requirement.Limit)
	}
	if r.Days != nil && len(r.Days.Fitted) > 0 {
		text += ", on " + Count(len(r.Days.Fitted), "whole day")
	}
	return text
}

func leaving(r *record.Result) string {
	query := r.Query
	_, err := strconv.Atoi(query.Depart)
	isTick := err == nil
	wholeDays := r.Days != nil && len(r.Days.Fitted) > 0
	switch {
	case query.Depart == "":
		return ""
	case query.Window != nil:
		return fmt.Sprintf(", leaving from %s to %s", moment(r, query.Window.First), moment(r, query.Window.Last))
	case query.Static && query.Deadline == nil:
		return ""
	case isTick && r.TimeUnit == "min" && !query.Static && !wholeDays:
		return fmt.Sprintf(", leaving at %s (tick %s)", moment(r, query.Departure), query.Depart)
	case isTick:
		return ", leaving at " + moment(r, query.Departure)
	}
	return ", leaving at " + query.Depart
}

// moment words a time in the result's unit.
func moment(r *record.Result, at float64) string {
	switch r.TimeUnit {
	case "min":
		return record.Clock(at)
	case "ticks":
		return "tick " + sheet.Number(at)
	}
	return sheet.Number(at)
}

func found(r *record.Result) string {
	switch {
	case r.Picked != nil && r.Picked.Of > len(r.Points):
		return "a short list of " + Count(len(r.Points), "path")
	case r.Status == core.Approximate, r.Status == core.Partial && r.StoppedBy == "":
		return Count(len(r.Points), "path")
	case r.Status == core.Partial:
		return Count(len(r.Points), "path") + " so far"
	case r.Task == record.Ranking && len(r.Points) > 1:
		return "the " + Count(len(r.Points), "best path")
	case len(r.Criteria) == 1:
		return "the best path"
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
	case r.VouchedBy != "":
		return fmt.Sprintf("Complete on the word of the plugin %s, in %s.", r.VouchedBy, took)
	}
	return fmt.Sprintf("Complete, in %s.", took)
}

func evaluation(r *record.Result, view View) []string {
	page := list(r, r.Points, view).page(trip(r)+", by the given path:", view)
	switch {
	case len(r.BeatenBy) > 0 && r.Status == core.Complete:
		return append(page, list(r, r.BeatenBy, view).page("It is beaten by "+Count(len(r.BeatenBy), "efficient path")+":", view)...)
	case len(r.BeatenBy) > 0:
		return append(page, list(r, r.BeatenBy, view).page("It is beaten by at least "+Count(len(r.BeatenBy), "path")+":", view)...)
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
func valuesTable(r *record.Result, title string, points []record.Point) record.Table {
	table := record.Table{Title: title}
	list(r, points, View{All: true}).addValues(&table)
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
