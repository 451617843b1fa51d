package host_test

import (
	"errors"
	"maps"
	"testing"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/plugins/host"
)

var everyType = host.Component{Name: "all", Options: []host.Option{
	{Name: "count", Type: host.Int, Required: true, Min: new(1.0), Max: new(99.0), Example: "3"},
	{Name: "share", Type: host.Float, Default: "0.5"},
	{Name: "wide", Type: host.Bool},
	{Name: "wait", Type: host.Duration},
	{Name: "side", Type: host.String, Enum: []string{"left", "right"}},
	{Name: "label", Type: host.String},
	{Name: "file", Type: host.Path},
}}

func TestResolveSpellsEqualValuesAlike(t *testing.T) {
	got := must(everyType.Resolve(options{"count": "010", "wide": "True", "wait": "1m30.5s", "label": "010"}))(t)
	if want := (options{"count": "10", "share": "0.5", "wide": "true", "wait": "90.5s", "label": "010"}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestResolveRefuses(t *testing.T) {
	for _, c := range [][3]string{
		{"cuont", "1", "use one of: count, share"}, {"count", "2.7", "whole number"}, {"count", "0", "at least 1"}, {"count", "100", "at most 99"},
		{"share", "NaN", "finite"}, {"share", "inf", "finite"}, {"share", "", "finite"}, {"wide", "yes", "true or false"},
		{"wait", "30", "a unit"}, {"side", "up", "left, right"}, {"label", "\xff", "UTF-8"}, {"file", "", "not a path"},
	} {
		given := options{"count": "1"}
		given[c[0]] = c[1]
		_, err := everyType.Resolve(given)
		wantError(t, err, true, c[2])
		if in, _ := errors.AsType[*fault.Input](err); in.Key != c[0] {
			t.Errorf("%v: the key is %q", c, in.Key)
		}
	}
	_, err := everyType.Resolve(nil)
	wantError(t, err, true, `needs the option "count"`, "such as 3")
}

func TestPluginRefusesTheUsersMistakes(t *testing.T) {
	ctx, risk := t.Context(), start(t, play("risk"))
	_, err := risk.Criterion(ctx, "cvar", "c1", nil)
	wantError(t, err, true, "time only")
	_, err = risk.Criterion(ctx, "cvar", "time", options{"alpha": "1"})
	wantError(t, err, true, "alpha: ", "minmax:time")
	_, err = risk.Criterion(ctx, "early", "time", nil)
	wantError(t, err, true, "cvar, late")
	_, err = risk.Source(ctx, "cvar", nil, network.Limits{})
	wantError(t, err, true, "cvar")

	_, err = must(start(t, play("zoo")).Criterion(ctx, "faulty", "c3", nil))(t).Recursion(ctx, smallTrial(t).Trip)
	wantError(t, err, true, `no cost "c3"`, "time, c1, c2")
}
