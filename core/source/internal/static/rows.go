package static

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/blocks"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// Rows holds a table's links until its end. Which columns are costs is known only after the last
// row, and a network must be told before its first link.
type Rows struct {
	Links blocks.List[Link] // with no costs yet

	table  *column.Table
	costs  *column.Costs
	limits network.Limits
	lines  blocks.List[int]
	values blocks.List[float64] // by row, then by column that may be a cost
}

// NewRows starts on a table whose columns have been found.
func NewRows(table *column.Table, costs *column.Costs, limits network.Limits) *Rows {
	return &Rows{table: table, costs: costs, limits: limits}
}

// Start reads the ids of the current row. With no column of ids, links are numbered from 1.
func (r *Rows) Start(id, from, to int) (Link, error) {
	link := Link{Metres: math.NaN()}
	var fromErr, toErr, idErr error
	link.From, fromErr = r.table.ID(from)
	link.To, toErr = r.table.ID(to)
	if id >= 0 {
		link.ID, idErr = r.table.ID(id)
	} else {
		link.ID = strconv.Itoa(r.Links.Len() + 1)
	}
	return link, cmp.Or(fromErr, toErr, idErr)
}

// Add keeps a link with the costs of the current row, which do not matter if it is closed.
func (r *Rows) Add(link Link) error {
	if r.Links.Len() >= r.limits.Links {
		return check.Claim("links", int64(r.Links.Len()+1), r.limits.Links)
	}
	r.Links.Add(link)
	r.lines.Add(r.table.Line())
	if link.Closed {
		for range r.costs.Count() {
			r.values.Add(0)
		}
		return nil
	}
	costs, err := r.costs.Read()
	for _, value := range costs {
		r.values.Add(value)
	}
	return err
}

// Line gives the line on which a link was listed.
func (r *Rows) Line(i int) int { return *r.lines.At(i) }

// Merge omits one link, and moves the time and costs of another this share of the way towards its own.
func (r *Rows) Merge(into, from int, share float64) {
	blend := func(mean *float64, value float64) { *mean += float64((value - *mean) * share) }
	blend(&r.Links.At(into).Time, r.Links.At(from).Time)
	width := r.costs.Count()
	for c := range width {
		blend(r.values.At(into*width+c), *r.values.At(from*width + c))
	}
	r.Links.At(from).Omitted = true
}

// Build starts the network with all the links, whose times are in this unit.
func (r *Rows) Build(ctx context.Context, timeUnit string) (*Links, error) {
	found, err := r.costs.Found()
	if err != nil {
		return nil, err
	}
	if r.Links.Len() == 0 {
		return nil, &fault.Input{File: r.table.File, Problem: "the table has no rows", Cure: "add the links below the header"}
	}
	spec := network.Spec{Static: true, TimeUnit: timeUnit, Costs: found.Costs, Limits: r.limits}
	links, err := newLinks(spec, r.Links.Len()/3, r.Links.Len(), true)
	if err != nil {
		return nil, stream.At(err, r.table.File, 0)
	}
	for name, flaw := range found.Flaws {
		links.Withhold(name, flaw)
	}
	costs := make([]float64, len(found.Costs))
	for i, link := range r.Links.All() {
		if link.Omitted {
			continue
		}
		for c, index := range found.Indices {
			costs[c] = *r.values.At(i*r.costs.Count() + index)
		}
		link.Costs = costs
		if err := cmp.Or(ctx.Err(), links.add(*link)); err != nil {
			return nil, stream.At(err, r.table.File, *r.lines.At(i))
		}
	}
	r.warnOfSpellings(links)
	return links, nil
}

// warnOfSpellings finds a node that is written in two ways, as Mill and mill or 7 and 7.0. That cuts
// the routes through it, and a query would show no sign of it.
func (r *Rows) warnOfSpellings(links *Links) {
	spellings := map[string]string{} // of the ids that are not in their plainest form
	for i, link := range r.Links.All() {
		for _, id := range [2]string{link.From, link.To} {
			plain := strings.ToLower(strings.TrimSuffix(id, ".0"))
			if plain == id || spellings[plain] == id {
				continue
			}
			if _, exists := links.FindNode(plain); exists || spellings[plain] != "" {
				links.Warn(fmt.Sprintf("%s:%d: ids are text, so %.40q and %.40q are different nodes; if they are one, write it in one way", r.table.File, *r.lines.At(i), id, cmp.Or(spellings[plain], plain)))
				return
			}
			spellings[plain] = id
		}
	}
}
