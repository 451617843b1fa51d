package tntp

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// The costs, in their order.
const (
	length = iota
	freeFlowTime
	toll
	volume
	congestedTime
	generalizedCost
)

var costNames = [...]string{"length", "free_flow_time", "toll", "volume", "congested_time", "generalized_cost"}

// netReader reads the file of links.
type netReader struct {
	Config
	flows *flows
	links *static.Numbered

	claimed      int64 // links, or 0
	claimedNodes int64 // or 0
	firstThru    int64
	columns      int
	narrowLine   int           // of a first row that has fewer fields than expected, and sets the width
	costAt       [toll + 1]int // the column of each cost, or -1
	delayAt      delayColumns

	row      row
	costs    []float64
	timeCost int
	minutes  float64 // in the file's unit of time
	metres   float64 // in its unit of length
	withheld [len(costNames)]bool
	sample   []measured // the first links

	count, closed int
	dropped       column.Tally
}

func (r *netReader) read(ctx context.Context) error {
	r.costAt = [...]int{length: 3, freeFlowTime: 4, toll: 8}
	r.delayAt = delayColumns{capacity: 2, b: 5, power: 6}
	err := stream.EachLine(ctx, r.File, check.Stream(r.Limits), func(text []byte, line int) error {
		switch {
		case text[0] == '<' && r.links == nil:
			return r.readTag(text)
		case text[0] == '~' && r.links == nil:
			r.readHeader(text[1:])
			return nil
		case text[0] == '~' || text[0] == ';':
			return nil
		}
		return r.readLink(text, line)
	})
	if err != nil {
		return err
	}
	if r.count == 0 {
		return &fault.Input{File: r.File, Problem: "the file has no links", Cure: "name the network's file NAME_net.tntp"}
	}
	r.report()
	return nil
}

func (r *netReader) readTag(text []byte) error {
	tag, rest, _ := bytes.Cut(text, []byte(">"))
	key := scalar.Key(string(tag))
	if !slices.Contains([]string{"numberofnodes", "numberoflinks", "firstthrunode"}, key) {
		return nil
	}
	r.row.split(rest, 0)
	value, ok := scalar.Whole(r.row.field(0))
	switch limits := r.Limits.OrDefault(); {
	case !ok:
		return &fault.Input{Problem: fmt.Sprintf("%.40s> is followed by %.40q", tag, r.row.field(0)), Cure: "give a whole number"}
	case key == "numberofnodes":
		r.claimedNodes = value
		return check.Claim("nodes", value, limits.Nodes)
	case key == "numberoflinks":
		r.claimed = value
		return check.Claim("links", value, limits.Links)
	}
	r.firstThru = value
	return nil
}

// readHeader takes the columns from a comment that names them. The format fixes their order, but
// some files leave columns out.
func (r *netReader) readHeader(text []byte) {
	header, _, _ := strings.Cut(string(text), ";")
	names := strings.Fields(header)
	if strings.Contains(strings.TrimSpace(header), "\t") {
		names = strings.FieldsFunc(header, func(c rune) bool { return c == '\t' })
	} else if !strings.Contains(header, "_") {
		return // names such as "Free Flow Time" cannot be told apart
	}
	names = slices.DeleteFunc(names, func(name string) bool { return strings.TrimSpace(name) == "" })
	find := func(prefixes ...string) int {
		return slices.IndexFunc(names, func(name string) bool {
			return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(scalar.Key(name), prefix) })
		})
	}
	at := [...]int{length: find("length"), freeFlowTime: find("freeflowtime", "fft", "ftime"), toll: find("toll")}
	if at[length] > 1 && at[freeFlowTime] > 1 {
		r.costAt = at
		r.columns = len(names)
		b := slices.IndexFunc(names, func(name string) bool { return scalar.Key(name) == "b" })
		r.delayAt = delayColumns{capacity: find("capacity"), b: max(b, find("alpha")), power: find("power", "beta")}
	}
}

func (r *netReader) start(first []byte, line int) error {
	r.row.split(first, 0)
	if r.columns == 0 && len(r.row.fields) < 5 {
		return &fault.Input{Problem: "this is no row of links", Cure: "name the network's file NAME_net.tntp; its node and flow files are found beside it"}
	}
	// Without a header, or with one that names columns which the rows lack, the first row sets the width.
	r.columns = cmp.Or(r.columns, 10)
	if !r.row.split(first, r.columns) && bytes.Count(bytes.TrimRight(first, "\t ;"), []byte{'\t'}) < len(r.row.fields) && len(r.row.fields) > r.costAt[freeFlowTime] {
		r.columns = len(r.row.fields)
		r.narrowLine = line
	}
	timeUnit, _ := scalar.Time.Parse(r.TimeUnit, "") // Validate has seen both
	lengthUnit, _ := scalar.Length.Parse(r.LengthUnit, "")
	r.minutes = cmp.Or(timeUnit.Size/60, 1)
	r.metres = cmp.Or(lengthUnit.Size, math.NaN())
	units := [len(costNames)]string{length: lengthUnit.Name, freeFlowTime: timeUnit.Name, congestedTime: timeUnit.Name}
	spec := network.Spec{Static: true, Limits: r.Limits.Limits}
	if timeUnit.Size > 0 {
		spec.TimeUnit = "min"
	}
	for c, name := range costNames {
		if c <= toll || r.flows != nil {
			spec.Costs = append(spec.Costs, network.Cost{Name: name, Unit: units[c]})
		}
	}
	r.costs = make([]float64, len(spec.Costs))
	r.timeCost = slices.Index(costNames[:], cmp.Or(r.Time, costNames[freeFlowTime]))
	var room int64 // no more than the file can hold, whatever it claims
	if info, err := os.Stat(r.File); err == nil {
		room = min(r.claimed, info.Size()/4)
	}
	var err error
	nodes := cmp.Or(min(r.claimedNodes, room), room)
	r.links, err = static.NewNumbered(spec, int(nodes), int(room), lengthUnit, r.firstThru)
	return err
}

func (r *netReader) readLink(text []byte, line int) error {
	if r.links == nil {
		if err := r.start(text, line); err != nil {
			return err
		}
	}
	aligned := r.row.split(text, r.columns)
	ends, err := r.row.ends()
	if err != nil {
		return err
	}
	if r.narrowLine > 0 && len(r.row.fields) > r.columns {
		r.distrustNarrowRows()
	}
	link := static.Link{Costs: r.costs}
	var empty [len(costNames)]bool
	for c, at := range r.costAt {
		field := r.row.field(at)
		value, ok := scalar.Float(field)
		switch {
		case !aligned || len(field) == 0:
			value = 0
			empty[c] = true
		case !ok && c == freeFlowTime && scalar.IsInfinite(field):
			value = 0
			link.Closed = true
		case !ok || value < 0:
			return &fault.Input{Column: costNames[c], Problem: fmt.Sprintf("%.40q is no number from 0", field), Cure: "correct it; a free_flow_time of inf closes a link"}
		}
		r.costs[c] = value
	}
	if r.flows != nil {
		found, ok := r.flows.take(ends)
		r.costs[volume] = found.volume
		r.costs[congestedTime] = r.congestedTime(found, aligned && !empty[freeFlowTime] && !link.Closed)
		r.costs[generalizedCost] = found.cost
		for c := volume; c <= generalizedCost; c++ {
			empty[c] = !ok
		}
	}
	if link.Closed {
		r.closed++
	} else if empty != [len(costNames)]bool{} {
		link.Closed = r.incomplete(empty, aligned, line)
	}
	r.count++
	if len(r.sample) < sampleSize {
		r.sample = append(r.sample, measured{ends, r.costs[length]})
	}
	link.Time = r.costs[r.timeCost] * r.minutes
	link.Metres = r.costs[length] * r.metres
	if empty[length] {
		link.Metres = math.NaN()
	}
	return r.links.Join(ends, &link)
}

// distrustNarrowRows follows a row with more fields than the first, which had set the width. That one
// lacked a field after all, and may have been read with its columns shifted.
func (r *netReader) distrustNarrowRows() {
	for _, name := range append(costNames[:toll+1:toll+1], network.Time) {
		r.links.Withhold(name, &fault.Input{
			File: r.File, Line: r.narrowLine, Column: name, Cure: "fill them in",
			Problem: fmt.Sprintf("the row has %d of %d fields, and it is not clear which are missing", r.columns, len(r.row.fields)),
		})
	}
	r.columns = len(r.row.fields)
	r.narrowLine = 0
}

// incomplete withholds the costs that a link lacks, or reports that the link is to be dropped.
func (r *netReader) incomplete(empty [len(costNames)]bool, aligned bool, line int) (drop bool) {
	hasTolls := r.costAt[toll] >= 0 && r.costAt[toll] < r.columns
	if r.DropIncomplete && (empty[length] || empty[freeFlowTime] || empty[toll] && hasTolls) {
		r.dropped.Add(line)
		return true
	}
	for c, name := range costNames {
		if !empty[c] || r.withheld[c] {
			continue
		}
		reason := &fault.Input{File: r.File, Line: line, Column: name, Problem: "the field is empty", Cure: "fill it in, or set drop_incomplete: true to close such links"}
		switch {
		case c > toll:
			reason.Problem, reason.Cure = "the link has no row in "+r.flows.file, "add one"
		case c == toll && !hasTolls:
			reason.Problem, reason.Cure = "the file has no such column", "use length or free_flow_time"
		case !aligned:
			reason.Problem = fmt.Sprintf("the row has %d of %d fields, and it is not clear which are missing", len(r.row.fields), r.columns)
		}
		r.withheld[c] = true
		r.links.Withhold(name, reason)
		if c == r.timeCost {
			r.links.Withhold(network.Time, reason)
		}
	}
	return false
}

func (r *netReader) report() {
	b := r.links
	b.Note("links", fmt.Sprintf("%s: %d rows of TNTP", r.File, r.count))
	b.Note("time", costNames[r.timeCost]+" in "+cmp.Or(r.TimeUnit, "the file's own unit"))
	if r.firstThru > 1 {
		b.Note("zones", fmt.Sprintf("nodes below %d may start or end a path, but are never crossed", r.firstThru))
	}
	if r.closed > 0 {
		b.Note("closed by an infinite time", fmt.Sprintf("%d links", r.closed))
	}
	if r.flows != nil {
		r.flows.report(b)
	}
	r.dropped.Report(b, r.File, "links with an empty field are dropped")
	if r.claimed > 0 && r.claimed != int64(r.count) {
		b.Warn(fmt.Sprintf("%s has %d links, but its header says %d; check that it is complete", r.File, r.count, r.claimed))
	}
}
