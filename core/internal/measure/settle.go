package measure

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
)

// Path is a finished path with one value for each measure.
type Path struct {
	Values []float64
	Links  []network.Link
}

// Finished gives the path whose prefix has reached the destination. It keeps the links.
func (m *Model) Finished(p *Prefix, links []network.Link) Path {
	path := Path{Values: make([]float64, len(m.Measures)), Links: links}
	m.Finish(path.Values, p)
	return path
}

// Exact reports whether Finish gives true values, so that [Settle] has nothing to do.
func Exact(problem *core.Problem) bool {
	inexact := func(r core.Recursion) bool { return !r.Exact }
	return !slices.ContainsFunc(problem.Recursions, inexact) && !slices.ContainsFunc(problem.Required, inexact)
}

// Settle replaces, in paths whose values came from Finish, each lower bound by the true value, with
// one call of each criterion that is not exact. A value that is not finite or lies below its bound
// is an error, since a search may then have dropped an efficient path. After an error the values
// mean nothing.
func Settle(ctx context.Context, problem *core.Problem, paths []Path) error {
	if len(paths) == 0 || Exact(problem) {
		return nil
	}
	describe := NewDescriber(problem.Trip)
	journeys := make([]core.Journey, len(paths))
	for i, path := range paths {
		if err := ctx.Err(); err != nil {
			return err
		}
		journeys[i], _ = describe(path.Links) // a finished path is feasible
	}
	recursions := slices.Concat(problem.Recursions, problem.Required)
	for k, criterion := range problem.Measures() {
		if recursions[k].Exact {
			continue
		}
		values, err := criterion.Values(ctx, problem.Trip, journeys)
		if err != nil {
			return fmt.Errorf("criterion %s: %w", criterion, err)
		}
		if len(values) != len(paths) {
			return fmt.Errorf("criterion %s gave %d values for %d paths", criterion, len(values), len(paths))
		}
		for i, value := range values {
			switch bound := paths[i].Values[k]; {
			case math.IsNaN(value) || math.IsInf(value, 0):
				return fmt.Errorf("criterion %s gave %v for the path %s; a value must be a finite number", criterion, value, route(problem.Trip, paths[i].Links))
			case value < bound-problem.Tolerance(k, bound):
				return fmt.Errorf("criterion %s gave %v for the path %s, below its declared bound of %v; the front could be wrong, so its recursion must be corrected",
					criterion, value, route(problem.Trip, paths[i].Links), bound)
			}
			paths[i].Values[k] = value
		}
	}
	return nil
}

// route names a path's nodes, for a message.
func route(trip core.Trip, links []network.Link) string {
	net := trip.Network
	ids := []string{net.NodeID(trip.Origin)}
	for _, l := range links {
		ids = append(ids, net.NodeID(net.Head(l)))
	}
	return strings.Join(ids, " > ")
}
