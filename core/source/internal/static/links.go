// Package static builds a static network from rows, as every format but TEGP XML first does.
package static

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
)

// Links is a static network that is being built.
type Links struct {
	*network.Builder
	// Known is what the source has to tell [timetable.Apply]. Base fills in the network, the lengths,
	// the format and the limits.
	Known  timetable.Base
	metres []float64 // by link; nil if the format gives no lengths

	places     *Places
	lengthUnit scalar.Unit
	lengthKey  string // the setting that changes it
}

// Link is one row of a table of links.
type Link struct {
	ID, From, To string
	Time         float64
	Metres       float64 // NaN if unknown
	Costs        []float64
	Shape        []network.Point
	TwoWay       bool
	Closed       bool
	Omitted      bool // [Rows.Build] leaves it out
}

// Reverse makes the link run the other way.
func (l *Link) Reverse() {
	l.From, l.To = l.To, l.From
	l.Shape = slices.Clone(l.Shape)
	slices.Reverse(l.Shape)
}

// BackSuffix ends the id of the way back along a two-way link.
const BackSuffix = "/back"

// newLinks starts a network of about this size.
func newLinks(spec network.Spec, nodes, links int, hasLengths bool) (*Links, error) {
	b, err := network.NewBuilder(spec)
	if err != nil {
		return nil, err
	}
	b.Reserve(nodes, links, links)
	s := &Links{Builder: b, Known: timetable.Base{Mirror: map[network.Link]network.Link{}}}
	if hasLengths {
		s.metres = make([]float64, 0, links)
	}
	return s, nil
}

// add adds a link with its nodes, and the way back if it has one.
func (s *Links) add(link Link) error {
	tail, err := s.AddNode(link.From)
	if err != nil {
		return err
	}
	head, err := s.AddNode(link.To)
	if err != nil {
		return err
	}
	forth, err := s.join(tail, head, &link)
	if err != nil || !link.TwoWay {
		return err
	}
	link.ID += BackSuffix
	link.Reverse()
	back, err := s.join(head, tail, &link)
	s.Known.Mirror[back] = forth
	return err
}

// join adds a one-way link between two nodes that exist. It ignores From, To and TwoWay.
func (s *Links) join(tail, head network.Node, link *Link) (network.Link, error) {
	l, err := s.AddLink(link.ID, tail, head)
	if err != nil {
		return 0, err
	}
	if s.metres != nil {
		s.metres = append(s.metres, link.Metres)
	}
	if link.Shape != nil {
		s.SetShape(l, link.Shape)
	}
	if link.Closed {
		return l, nil
	}
	return l, s.SetStatic(l, link.Time, link.Costs)
}

// Base builds the static network.
func (s *Links) Base(format source.Format, limits source.Limits) (timetable.Base, error) {
	if !slices.ContainsFunc(s.metres, func(metres float64) bool { return !math.IsNaN(metres) }) {
		s.metres = nil
	}
	base := s.Known
	base.Metres = s.metres
	base.Format = format
	base.Limits = limits
	var err error
	base.Net, err = s.Build()
	if err == nil {
		base.Net = s.checkLengths(base.Net)
	}
	return base, err
}

// Finish builds the network, with the travel times that the settings give it.
func (s *Links) Finish(ctx context.Context, timing source.Timing, format source.Format, limits source.Limits) (*network.Network, error) {
	base, err := s.Base(format, limits)
	if err != nil {
		return nil, err
	}
	return timetable.Apply(ctx, base, timing)
}
