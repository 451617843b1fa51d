package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/locate"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// avoidArea closes the links that meet the run's area, if it has one.
func (s *search) avoidArea(ctx context.Context, query *core.Query) error {
	var area *locate.Area
	var err error
	switch file := s.run.Settings.Query.AvoidArea; {
	case len(s.run.Area) > 0:
		area, err = locate.ParseArea(s.run.Area)
	case file != "":
		area, err = locate.ReadArea(ctx, file)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	links, err := locate.New(s.net).Within(area)
	if err != nil {
		return err
	}
	if len(links) == 0 {
		s.Warnings = append(s.Warnings, "the area to avoid meets no link")
	}
	query.AvoidLinks = append(query.AvoidLinks, links...)
	s.Query.AvoidArea = &record.AvoidArea{Polygons: area.Polygons(), Links: len(links)}
	return nil
}

// findEnds takes the trip's ends from the query, else from the path to evaluate, else from the network.
func (s *search) findEnds(ctx context.Context, query *core.Query) error {
	given := s.run.Settings.Query
	trip := locate.Trip{From: given.From, To: given.To, AvoidNodes: query.AvoidNodes, AvoidLinks: query.AvoidLinks}
	if len(s.given) > 0 {
		trip.From = cmp.Or(trip.From, s.net.NodeID(s.net.Tail(s.given[0])))
		trip.To = cmp.Or(trip.To, s.net.NodeID(s.net.Head(s.given[len(s.given)-1])))
	} else if origin, destination, ok := s.net.DefaultTrip(); ok && trip.From == "" && trip.To == "" {
		trip.From = s.net.NodeID(origin)
		trip.To = s.net.NodeID(destination)
	}
	switch {
	case trip.From == "":
		return s.refuse("query", "the trip has no origin", "give --from, or query.from in an experiment")
	case trip.To == "":
		return s.refuse("query", "the trip has no destination", "give --to, or query.to in an experiment")
	}
	var err error
	if trip.Limit, err = locate.ParseLimit(given.SnapLimit); err != nil {
		return s.run.Blame("query.snap_limit", err)
	}
	origin, destination, err := locate.New(s.net).Ends(ctx, trip)
	if input, ok := errors.AsType[*fault.Input](err); ok {
		return s.refuse("query."+input.Key, input.Problem, input.Cure)
	}
	if err != nil {
		return err
	}
	query.Origin = origin.Node
	query.Destination = destination.Node
	s.Query.From = s.net.NodeID(origin.Node)
	s.Query.To = s.net.NodeID(destination.Node)
	s.Query.FromSnap = s.snap("origin", trip.From, origin)
	s.Query.ToSnap = s.snap("destination", trip.To, destination)
	return nil
}

// snap notes how far coordinates were moved. It gives nil for an end that was given by its id.
func (s *search) snap(end, given string, place source.Place) *record.Snap {
	if !place.Snapped {
		return nil
	}
	snap := &record.Snap{Given: given, Distance: place.Distance}
	distance := fmt.Sprintf("%.4g", place.Distance)
	if s.net.Coordinates() == network.LonLat {
		snap.Unit = "m"
		distance = fmt.Sprintf("%.0f m", place.Distance)
	}
	s.Notes = append(s.Notes, fmt.Sprintf("the %s is node %s, %s from %s", end, s.net.NodeID(place.Node), distance, given))
	return snap
}

// addCutOff adds to the reason of an infeasible result the rules that leave no route.
func (s *search) addCutOff() {
	p := s.problem
	rules := locate.New(s.net).CutOff(p.Origin, p.Destination, p.AvoidNodes, p.AvoidLinks)
	switch {
	case rules == "":
	case s.net.Turns() != nil:
		// A strategy may blame any closed link that it has met, and a map has many.
		s.Reason = fmt.Sprintf("node %q is unreachable from node %q: %s", s.Query.To, s.Query.From, rules)
	default:
		s.Reason += "; " + rules
	}
}

func streetsOf(net *network.Network, links []network.Link) []record.Street {
	var streets []record.Street
	for _, street := range locate.Streets(net, links) {
		streets = append(streets, record.Street{Name: street.Name, Distance: street.Metres / 1000, Links: street.Links})
	}
	return streets
}

// A route is known by so many of its longest streets, and by one more if those are another's too.
const viaStreets = 2

// addVia names each point by its main streets.
func addVia(points []record.Point) {
	latest := map[string]map[string]float64{} // by the main streets of the last point that had them
	for i := range points {
		point := &points[i]
		lengths := map[string]float64{}
		for _, street := range point.Streets {
			if street.Name != "" {
				lengths[street.Name] += cmp.Or(street.Distance, float64(street.Links))
			}
		}
		if len(lengths) == 0 {
			continue
		}
		byLength := slices.SortedFunc(maps.Keys(lengths), func(a, b string) int { return cmp.Or(cmp.Compare(lengths[b], lengths[a]), cmp.Compare(a, b)) })
		chosen := slices.Clone(byLength[:min(viaStreets, len(byLength))])
		key := strings.Join(slices.Sorted(slices.Values(chosen)), "\n")
		if rival, taken := latest[key]; taken {
			if own := slices.IndexFunc(byLength, func(name string) bool { return rival[name] == 0 }); own >= 0 {
				chosen = append(chosen, byLength[own])
			}
		}
		latest[key] = lengths
		for _, street := range point.Streets {
			if slices.Contains(chosen, street.Name) && !slices.Contains(point.Via, street.Name) {
				point.Via = append(point.Via, street.Name)
			}
		}
	}
}
