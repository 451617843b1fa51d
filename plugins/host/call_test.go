package host_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/plugins/host"
)

// calls are the two long calls, each told how to misbehave.
var calls = map[string]func(ctx context.Context, t *testing.T, p *host.Plugin, fault string) error{
	"criterion": func(ctx context.Context, t *testing.T, p *host.Plugin, fault string) error {
		_, err := values(ctx, t, p, "faulty", options{"fault": fault})
		return err
	},
	"source": func(ctx context.Context, t *testing.T, p *host.Plugin, fault string) error {
		_, err := must(p.Source(t.Context(), "moody", options{"fault": fault}, network.Limits{}))(t).Load(ctx)
		return err
	},
}

func TestFailuresInMidCall(t *testing.T) {
	t.Parallel()
	run, wait := together(t)
	defer wait()
	for _, c := range []struct {
		call, fault, want string
		survives          bool
	}{
		{"criterion", "die", "exit status 9", false},
		{"source", "die", "exit status 9", false},
		{"criterion", "deadlock", "did not answer for 1.5s", false},
		{"source", "deadlock", "did not answer for 1.5s", false},
		{"criterion", "panic", "panic: out of luck", true},
		{"source", "panic", "zoo_test.go", true},
		{"criterion", "error", "the database is down", true},
		{"source", "error", "the database is down", true},
		{"criterion", "nan", "gave NaN for the path", true},
		{"source", "nothing", "neither a network nor an error", true},
	} {
		run(c.call+" "+c.fault, func(t *testing.T) {
			config := play("zoo")
			if c.fault == "deadlock" {
				config = impatient(config)
			}
			p := start(t, config)
			wantFailure(t, calls[c.call](t.Context(), t, p, c.fault), config, c.want)
			if _, err := p.Criterion(t.Context(), "mean", "time", nil); p.Alive() != c.survives || (err == nil) != c.survives {
				t.Errorf("afterwards Alive is %v and a call gives %v", p.Alive(), err)
			}
		})
	}
}

func TestRefusalInMidCallKeepsItsPlace(t *testing.T) {
	p := start(t, play("zoo"))
	for _, call := range calls {
		wantError(t, call(t.Context(), t, p, "refuse"), true, `a.csv:3: column "km": no number; write one`)
	}
}

func TestSlowIsNotFrozen(t *testing.T) {
	t.Parallel()
	run, wait := together(t)
	defer wait()
	for fault, call := range map[string]string{"slow": "criterion", "busy": "source", "waiting": "source"} {
		run(fault, func(t *testing.T) {
			p, began := start(t, impatient(play("zoo"))), time.Now()
			if err := calls[call](t.Context(), t, p, fault); err != nil {
				t.Fatal(err)
			}
			if took := time.Since(began); took < short {
				t.Errorf("the call took %v, which is within the timeout and shows nothing", took)
			}
		})
	}
}

func TestCallsEndWithTheirContext(t *testing.T) {
	config := play("zoo")
	config.Timeout = time.Hour
	p := start(t, config)
	for name, call := range calls {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		if err := call(ctx, t, p, "deadlock"); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v, want the context's error", name, err)
		}
		cancel()
		if err := call(t.Context(), t, p, ""); err != nil {
			t.Errorf("%s: the plugin is of no use afterwards: %v", name, err)
		}
	}
	p.Close()
	p.Close()
	_, err := p.Criterion(t.Context(), "mean", "time", nil)
	wantError(t, err, false, "closed")
}
