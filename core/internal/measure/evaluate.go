package measure

import (
	"context"
	"errors"
	"fmt"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
)

// ErrInfeasible is wrapped by the error for a path that may find a link closed.
var ErrInfeasible = errors.New("the path is infeasible")

// Evaluate gives the true values of paths that no search has checked, or says what is wrong with one.
func (m *Model) Evaluate(ctx context.Context, paths [][]network.Link) ([][]float64, error) {
	finished := make([]Path, len(paths))
	for i, links := range paths {
		if err := CheckPaths(m.Trip, links); err != nil {
			return nil, err
		}
		end, closed := m.Follow(links)
		if closed >= 0 {
			_, err := Describe(m.Trip, links)
			return nil, err
		}
		if err := checkUsable(m.Problem, links); err != nil {
			return nil, err
		}
		finished[i] = m.Finished(end, links)
	}
	if err := Settle(ctx, m.Problem, finished); err != nil {
		return nil, err
	}
	values := make([][]float64, len(paths))
	for i, path := range finished {
		values[i] = path.Values
	}
	return values, nil
}

// Describe gives the journey of a path that has passed [CheckPaths], or says which link it may find closed.
func Describe(trip core.Trip, links []network.Link) (core.Journey, error) {
	if err := checkClosures(trip.Network, links); err != nil {
		return core.Journey{}, err
	}
	journey, err := NewDescriber(trip)(links)
	if err != nil {
		return journey, fmt.Errorf("%w: %w", ErrInfeasible, err)
	}
	return journey, nil
}
