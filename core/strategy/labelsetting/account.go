package labelsetting

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/front"
	"github.com/paretopath/paretopath/core/internal/measure"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// account is what a search has found and proven so far.
type account struct {
	problem *plan
	options core.Options
	stats   core.Stats

	points      []core.Point
	pointBytes  int64
	least       [][]network.Link  // a best path for each sum; nil if there is no path
	floor       [mostSums]float64 // bounds the sums of every path that the points do not cover
	approximate bool              // they cover some only within the gap asked for
	nextReport  time.Time
}

// mostBytes keeps the number of labels within an int32.
const mostBytes = 8 << 30

func newAccount(p *plan, options core.Options) account {
	options.Gap = max(options.Gap, 0)
	if options.Memory <= 0 || options.Memory > mostBytes {
		options.Memory = mostBytes
	}
	return account{problem: p, options: options, stats: core.Stats{Method: "label-setting"}}
}

func (a *account) add(links []network.Link) {
	a.points = append(shortest.Roomy(a.points), a.problem.point(links))
	a.pointBytes += shortest.Bytes(links)
	a.stats.Paths++
}

// check gives an error if the search must stop.
func (a *account) check(ctx context.Context, bytes int64) error {
	if bytes+a.pointBytes+shortest.Bytes(a.points) > a.options.Memory {
		return measure.ErrMemory
	}
	return ctx.Err()
}

// Reports come at most so often, and take at most a tenth of the time.
const (
	reportEvery   = 50 * time.Millisecond
	workPerReport = 10
)

// poll reports progress if that is due, and then checks the limits.
func (a *account) poll(ctx context.Context, bytes int64, approximate bool) error {
	a.approximate = a.approximate || approximate
	if (a.options.Progress != nil || a.options.Found != nil) && !time.Now().Before(a.nextReport) {
		start := time.Now()
		points := a.front()
		if a.options.Progress != nil {
			a.options.Progress(core.Progress{Points: len(points), Gap: a.gap(points)})
		}
		if a.options.Found != nil {
			a.options.Found(points)
		}
		a.nextReport = time.Now().Add(max(reportEvery, workPerReport*time.Since(start)))
	}
	return a.check(ctx, bytes)
}

func (a *account) front() []core.Point {
	return front.Thin(a.points, a.problem.Scales()[:len(a.problem.Criteria)])
}

// gap is the least gap that is proven for the points.
func (a *account) gap(points []core.Point) float64 {
	criteria := len(a.problem.Criteria)
	floor := make([]float64, criteria)
	for k := range floor {
		floor[k] = a.problem.measures[k].at(a.floor[k])
		if floor[k] < 0 { // no share of a negative value is a gap
			return math.Inf(1)
		}
	}
	values := make([][]float64, len(points))
	for i, point := range points {
		values[i] = point.Vector(criteria)
	}
	gap := front.EpsilonN(values, [][]float64{floor})
	if a.approximate {
		return max(gap, a.options.Gap)
	}
	return gap
}

// conclude makes the result of a search that ended with err.
func (a *account) conclude(ctx context.Context, err error) (*core.Result, error) {
	points := a.front()
	var gap float64
	switch {
	case err != nil:
		gap = a.gap(points)
	case len(points) == 0 && a.least != nil:
		return &core.Result{Status: core.Infeasible, Reason: a.whyUnmet(), Stats: a.stats}, nil
	case a.approximate:
		gap = a.options.Gap
	}
	return measure.ConcludeWithin(ctx, a.problem.Problem, points, gap, a.stats, err)
}

// whyUnmet explains why no path keeps the requirements.
func (a *account) whyUnmet() string {
	p := a.problem
	var alone, together []string
	for i, requirement := range p.Requirements {
		k := len(p.Criteria) + i
		least := p.value(k, a.least[p.measures[k].sum])
		text := fmt.Sprintf("%s<=%.10g (the least value that can be had is %.10g)", requirement.Criterion, requirement.Limit, least)
		together = append(together, text)
		if least > p.Ceiling(i) {
			alone = append(alone, text)
		}
	}
	if len(alone) > 0 {
		return "no path keeps " + strings.Join(alone, " or ")
	}
	return "each requirement can be kept alone, but no path keeps them together: " + strings.Join(together, " and ")
}
