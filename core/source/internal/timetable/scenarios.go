package timetable

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// hasDays reports whether the settings tell whole days apart.
func hasDays(t source.Timing) bool {
	return t.Times != nil && t.Times.Scenario != "" || t.Observations != nil && t.Observations.Scenario != "" || t.Synthetic != nil && t.Synthetic.Days > 0
}

func scenariosOf(t source.Timing) source.Scenarios {
	if t.Scenarios == nil {
		return source.Scenarios{}
	}
	return *t.Scenarios
}

func independent(t source.Timing) bool { return scenariosOf(t).Independent }

func validateScenarios(t source.Timing) error {
	set := scenariosOf(t)
	if !hasDays(t) {
		asked := set.HoldOut != "" || set.Independent || len(set.Weights) > 0
		return check.That(!asked, "scenarios", "the network has no whole days", "set times.scenario to the column of days, observations.scenario to date, or synthetic.days to their number")
	}
	for _, name := range slices.Sorted(maps.Keys(set.Weights)) {
		if weight := set.Weights[name]; !(weight >= 0 && weight <= 1e50) {
			return &fault.Input{Key: "scenarios.weights." + name, Problem: fmt.Sprintf("the weight is %v", weight), Cure: "give a number from 0 to 1e50"}
		}
	}
	_, err := parseHoldOut(set.HoldOut)
	return cmp.Or(
		err,
		check.That(t.Tick == 0 || set.Independent, "tick", "a tick is given together with scenarios, whose time is continuous", "leave tick out, or set scenarios.independent: true to pool the days in ticks"),
		check.That(t.Tick > 0 || !set.Independent, "tick", "scenarios.independent pools the days in ticks, but a tick has no length", "set one, such as tick: 30s"),
	)
}

// holdOut says which days are kept from the search.
type holdOut struct {
	kind  string // "", "alternate", "last" or "random"
	count int
	share float64 // in place of a count
}

func parseHoldOut(text string) (holdOut, error) {
	kind, size, sized := strings.Cut(text, ":")
	size = strings.TrimSpace(size)
	digits, isPercent := strings.CutSuffix(size, "%")
	number, isNumber := scalar.Float([]byte(digits))
	if isPercent {
		number /= 100
	}
	switch {
	case text == "" || text == "none":
		return holdOut{}, nil
	case text == "alternate":
		return holdOut{kind: kind}, nil
	case kind != "last" && kind != "random":
	case kind == "random" && !sized:
		return holdOut{kind: kind, share: 0.5}, nil
	case isNumber && number > 0 && number < 1:
		return holdOut{kind: kind, share: number}, nil
	case isNumber && !isPercent && number >= 1 && number < 1e9 && number == math.Floor(number):
		return holdOut{kind: kind, count: int(number)}, nil
	}
	return holdOut{}, &fault.Input{Key: "scenarios.hold_out", Problem: fmt.Sprintf("%q is no way to hold days out", text), Cure: "write alternate, last:10, random:10, or a share such as random:0.5"}
}

// split gives the indices of the days that are fitted and of those that are held out, both rising.
func split(set source.Scenarios, days int) (fitted, held []int, err error) {
	h, err := parseHoldOut(set.HoldOut)
	if err != nil {
		return nil, nil, err
	}
	if h.share > 0 {
		h.count = max(1, min(days-1, int(math.Round(h.share*float64(days)))))
	}
	switch {
	case h.kind != "" && days == 1:
		return nil, nil, &fault.Input{Key: "scenarios.hold_out", Problem: "there is only one day, so none can be held out", Cure: "give at least two days, or leave hold_out out"}
	case h.count >= days:
		return nil, nil, &fault.Input{Key: "scenarios.hold_out", Problem: fmt.Sprintf("holding out %d of %d days leaves none to solve on", h.count, days), Cure: fmt.Sprintf("hold out at most %d", days-1)}
	}
	isHeld := make([]bool, days)
	for day := range isHeld {
		isHeld[day] = h.kind == "alternate" && day%2 == 1 || day >= days-h.count
	}
	if h.kind == "random" {
		random := rand.New(rand.NewPCG(uint64(set.Seed), 0))
		random.Shuffle(days, func(i, j int) { isHeld[i], isHeld[j] = isHeld[j], isHeld[i] })
	}
	for day := range days {
		if isHeld[day] {
			held = append(held, day)
		} else {
			fitted = append(fitted, day)
		}
	}
	return fitted, held, nil
}

// applyDays gives the network of the fitted days, whole or pooled, with those that are held out.
func applyDays(ctx context.Context, base Base, timing source.Timing) (*network.Network, error) {
	if timing.Synthetic != nil {
		return applySyntheticDays(ctx, base, timing)
	}
	set := scenariosOf(timing)
	h, _ := parseHoldOut(set.HoldOut) // Validate has seen it
	if h.kind == "" {
		return model{Timing: timing, whole: !set.Independent}.read(ctx, base)
	}
	if file := Files(timing)[0]; set.Independent && stream.IsPipe(file) {
		return nil, &fault.Input{File: file, Problem: "the table is read once for the pooled days and once for those held out, which a pipe does not allow", Cure: "save it to a file"}
	}
	all, err := model{Timing: timing, whole: true}.read(ctx, base)
	if err != nil {
		return nil, err
	}
	days := all.Scenarios()
	fitted, held, err := split(set, len(days))
	if err != nil {
		return nil, err
	}
	var net *network.Network
	if set.Independent {
		names := map[string]bool{}
		for _, day := range fitted {
			names[days[day].Name] = true
		}
		net, err = model{Timing: timing, fitted: names}.read(ctx, base)
	} else {
		net = all.WithScenarios(fitted)
	}
	if err != nil {
		return nil, err
	}
	if h.kind == "last" && outOfOrder(days) {
		net = net.WithNotes(nil, []string{"scenarios.hold_out takes the last days in order of first appearance, which is not the order of their dates; sort the table by date to hold out the latest"})
	}
	return net.WithHeldOut(all.WithScenarios(held)), nil
}

// outOfOrder reports whether the days are named by dates that do not rise.
func outOfOrder(days []network.Scenario) bool {
	_, err := time.Parse(time.DateOnly, days[0].Name)
	return err == nil && !slices.IsSortedFunc(days, func(a, b network.Scenario) int { return cmp.Compare(a.Name, b.Name) })
}

// dayNames numbers the days of a table in order of first appearance.
type dayNames struct {
	names   []string
	index   map[string]int32
	weights []float64 // of each day's first row
	uneven  bool      // the rows of some day differ in weight
	listed  map[string]bool
}

// rowDay gives the day of a row, and its weight in the model. The weight is 0 if the row is left out.
func (r *readings) rowDay(name string, weight float64) (int32, float64) {
	d := &r.days
	if d.index == nil {
		d.index = map[string]int32{}
		d.listed = map[string]bool{}
	}
	factor, isListed := scenariosOf(r.model.Timing).Weights[name]
	if isListed {
		d.listed[name] = true
	} else {
		factor = 1
	}
	switch {
	case factor == 0 || r.model.fitted != nil && !r.model.fitted[name]:
		return 0, 0
	case !r.model.whole:
		return 0, max(weight*factor, column.LeastWeight)
	}
	day, seen := d.index[name]
	if !seen {
		day = int32(len(d.names))
		d.index[name] = day
		d.names = append(d.names, name)
		d.weights = append(d.weights, weight)
	}
	d.uneven = d.uneven || weight != d.weights[day]
	return day, weight
}

// checkListed refuses a weight for a day that the table does not have.
func (d *dayNames) checkListed(m model) error {
	for _, name := range slices.Sorted(maps.Keys(scenariosOf(m.Timing).Weights)) {
		if !d.listed[name] {
			return &fault.Input{Key: "scenarios.weights." + name, Problem: fmt.Sprintf("no day is named %q", name), Cure: "write it as the table does; names are compared as text"}
		}
	}
	return nil
}

// scenarios gives the days their weights. A weight that all rows of a day share is that day's.
func (d *dayNames) scenarios(m model) []network.Scenario {
	scenarios := make([]network.Scenario, len(d.names))
	for day, name := range d.names {
		weight := cmp.Or(scenariosOf(m.Timing).Weights[name], 1)
		if !d.uneven {
			weight = max(weight*d.weights[day], column.LeastWeight)
		}
		scenarios[day] = network.Scenario{Name: name, Weight: weight}
	}
	return scenarios
}

func (d *dayNames) report(w *Writer, r *readings) {
	switch {
	case r.weight < 0:
	case d.uneven:
		w.Warn(r.About(r.weight, "differs within a day, so it weighs the rows that are averaged, and not the days; scenarios.weights weighs those"))
	default:
		w.Note("weights of the days", fmt.Sprintf("from column %q", r.Header()[r.weight]))
	}
	if r.model.Tick == 0 && !r.hasRealUnit() {
		w.Warn(fmt.Sprintf("%s: the travel times have no unit, and are taken as minutes; set %s.travel_time.unit to confirm or change that", r.File, r.key))
	}
}
