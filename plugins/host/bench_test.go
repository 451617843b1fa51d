package host_test

import (
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/strategy/auto"
	"github.com/paretopath/paretopath/core/testenv"
)

func negcorTrip(b *testing.B) core.Trip {
	net := must(reader{File: testenv.Shared(b, "data/tegp/10x10-negcor.xml.gz")}.Load(b.Context()))(b)
	origin, _ := net.FindNode("100")
	destination, _ := net.FindNode("1")
	return core.Trip{Network: net, Origin: origin, Destination: destination}
}

// seconds includes the call for the recursions.
func seconds(b *testing.B, trip core.Trip, criteria ...core.Criterion) float64 {
	began := time.Now()
	solve(b, auto.Strategy{}, trip, criteria...)
	return time.Since(began).Seconds()
}

func median(samples []float64) float64 { return slices.Sorted(slices.Values(samples))[len(samples)/2] }

// BenchmarkRestatedExpectation solves with both criteria from a plugin and with both built in, and
// reports the ratio of the two total times. The order is random, or else the collection of garbage
// can fall in step with one of the two.
func BenchmarkRestatedExpectation(b *testing.B) {
	trip, p := negcorTrip(b), start(b, play("zoo"))
	c1, c2 := must(p.Criterion(b.Context(), "mean", "c1", nil))(b), must(p.Criterion(b.Context(), "mean", "c2", nil))(b)
	pairs := [2][]core.Criterion{{c1, c2}, {criterion.Expectation("c1"), criterion.Expectation("c2")}}
	var totals [2]float64
	dice := rand.New(rand.NewPCG(1, 1))
	for b.Loop() {
		for _, i := range dice.Perm(2) {
			totals[i] += seconds(b, trip, pairs[i]...)
		}
	}
	b.ReportMetric(totals[0]/totals[1], "plugin/built-in")
}

// BenchmarkRisk reports the median time of a solve against expectation:c1, in plain sweeps.
func BenchmarkRisk(b *testing.B) {
	trip, p := negcorTrip(b), start(b, play("risk"))
	printed := must(exec.CommandContext(b.Context(), "go", "run", testenv.Shared(b, "bin/sweep.go")).Output())(b)
	sweep := must(strconv.ParseFloat(strings.TrimSpace(string(printed)), 64))(b)
	for name, with := range map[string]options{"cvar": {"alpha": "0.95"}, "late": {"after": "150"}} {
		b.Run(name, func(b *testing.B) {
			risk := must(p.Criterion(b.Context(), name, "time", with))(b)
			var times []float64
			for b.Loop() {
				times = append(times, seconds(b, trip, risk, criterion.Expectation("c1")))
			}
			b.ReportMetric(median(times)/sweep, "sweeps")
		})
	}
}

// BenchmarkNetworkTransfer reports how much longer a 20x20 network takes to read in a plugin.
func BenchmarkNetworkTransfer(b *testing.B) {
	local := reader{File: testenv.Shared(b, "data/tegp/20x20-negcor.xml.zst")}
	remote := must(start(b, play("zoo")).Source(b.Context(), "reader", options{"file": local.File}, network.Limits{}))(b)
	load := func(source core.Source) float64 {
		began := time.Now()
		must(source.Load(b.Context()))(b)
		return time.Since(began).Seconds()
	}
	var ratios []float64
	for b.Loop() {
		ratios = append(ratios, load(remote)/load(local))
	}
	b.ReportMetric(median(ratios), "plugin/built-in")
}

// BenchmarkStart includes hashing the program, which is the test binary.
func BenchmarkStart(b *testing.B) {
	for b.Loop() {
		start(b, play("risk")).Close()
	}
}
