package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/testenv"
)

type promise struct {
	Confidence float64  `json:"confidence"`
	Missed     *float64 `json:"missed"`
	MeanTime   *float64 `json:"mean_time"`
}

type backtestResult struct {
	Trips, Splits, Cases int
	LeftOut              int `json:"left_out"`
	Models               []struct {
		Model    string
		Promises []promise
	}
	WorstCase promise  `json:"worst_case"`
	Shorter   *float64 `json:"shorter_than_worst_case"`
}

// The positions of the models, and of the percentiles.
const (
	independent, wholeDays, calibrated = 0, 1, 2
	p50, p95                           = 0, 3
)

// backtest runs the command in a new result folder.
func backtest(t *testing.T, args ...string) (result backtestResult) {
	t.Helper()
	out := paretopath(t, 0, append([]string{"backtest", "-q", "--format", "json", "--out", t.TempDir()}, args...)...)
	if err := json.Unmarshal([]byte(out), &result); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return result
}

// twoRoads writes a network from a over b to c, and a table with that one trip. On each day from 1, both
// roads take so many minutes, or are closed if that is 0.
func twoRoads(t *testing.T, days int, minutes func(day int) int) (network, trips string) {
	rows := "from,to,day,start,end,travel_time_min\n"
	for day := 1; day <= days; day++ {
		rows += fmt.Sprintf("a,b,%d,00:00,24:00,%d\n", day, max(1, minutes(day)))
		if minutes(day) > 0 {
			rows += fmt.Sprintf("b,c,%d,00:00,24:00,%d\n", day, minutes(day))
		}
	}
	dir := t.TempDir()
	for name, contents := range map[string]string{
		"times.csv": rows, "days.yaml": "type: tables\nrepeat: 24h\ntimes: {file: times.csv, scenario: day}\n", "trips.csv": "from,to,depart\na,c,08:00\n", "when.csv": "from,to\na,c\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(contents), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "days.yaml"), filepath.Join(dir, "trips.csv")
}

func mustBe(t *testing.T, what string, got promise, minutes, missed float64) {
	t.Helper()
	if got.Missed == nil || got.MeanTime == nil {
		t.Fatalf("%s is not made", what)
	}
	if math.Abs(*got.MeanTime-minutes) > 1e-9 || math.Abs(*got.Missed-missed) > 1e-9 {
		t.Errorf("%s is %v min and missed on %v, want %v and %v", what, *got.MeanTime, *got.Missed, minutes, missed)
	}
}

// Day d takes 2d minutes. The odd days are fitted, 2 to 40 calibrate, and 42 to 80 judge that.
func TestBacktestByHand(t *testing.T) {
	network, trips := twoRoads(t, 80, func(day int) int { return day })
	result := backtest(t, network, "--queries", trips, "--hold-out", "alternate")
	mustBe(t, "the median of whole days", result.Models[wholeDays].Promises[p50], 2*39, 21.0/40)
	mustBe(t, "their p95", result.Models[wholeDays].Promises[p95], 2*75, 3.0/40)
	// Of the 1,600 sums of two odd days, 78 are above 134, and 91 from 134 up.
	mustBe(t, "the independent p95", result.Models[independent].Promises[p95], 134, 7.0/40)
	mustBe(t, "the worst case", result.WorstCase, 2*79, 1.0/40)
	// Days that grow ever slower are not exchangeable, and the backtest must show that.
	mustBe(t, "the calibrated p95", result.Models[calibrated].Promises[p95], 2*40, 1)
}

func TestBacktestWithFewDaysAndAClosure(t *testing.T) {
	network, trips := twoRoads(t, 12, func(day int) int { return 5 * min(1, 12-day) })
	result := backtest(t, network, "--queries", trips, "--hold-out", "last:4")
	mustBe(t, "the p95 of whole days", result.Models[wholeDays].Promises[p95], 10, 1.0/4)
	mustBe(t, "the calibrated median", result.Models[calibrated].Promises[p50], 10, 1.0/2)
	if result.Models[calibrated].Promises[p95].Missed != nil || result.Shorter != nil {
		t.Error("two days calibrate a p95")
	}
	mustContain(t, paretopath(t, 0, "backtest", network, "--queries", trips, "--hold-out", "last:4", "--out", t.TempDir()), "too few days for a calibrated p95")
	if result := backtest(t, network, "--queries", trips, "--splits", "12"); result.LeftOut == 0 || result.Cases+result.LeftOut != 12 {
		t.Errorf("of the splits that fit on the closed day, %d are left out and %d count", result.LeftOut, result.Cases)
	}
}

func TestBacktestWithNoRouteSaysWhy(t *testing.T) {
	network, trips := twoRoads(t, 4, func(day int) int { return day - 1 })
	mustContain(t, paretopath(t, 4, "backtest", network, "--queries", trips, "--hold-out", "last:1", "--out", t.TempDir()), "no trip has a route", `at 08:01 on scenario "1"`)
}

func TestBacktestResumes(t *testing.T) {
	network, _ := twoRoads(t, 50, func(day int) int { return 1 + day*day%17 })
	out := t.TempDir()
	plot := filepath.Join(t.TempDir(), "plot.pdf")
	paretopath(t, 0, "backtest", network, "--trips", "2", "--splits", "1", "--out", out)
	mustContain(t, paretopath(t, 0, "backtest", network, "--trips", "3", "--splits", "2", "--out", out, "--figure", plot), "3 trips on 2 splits", "(4 already done)")
	mustContain(t, read(t, plot), "%PDF")
	mustContain(t, read(t, out, "calibration.svg"), "<svg")
	fresh := t.TempDir()
	if printed := paretopath(t, 0, "backtest", network, "--trips", "3", "--splits", "2", "--out", fresh, "--format", "csv", "-q"); printed != read(t, out, "backtest.csv") {
		t.Errorf("a fresh folder gives other figures:\n%s", printed)
	}
	paretopath(t, 0, "report", out)
}

func TestBacktestRefuses(t *testing.T) {
	network, trips := twoRoads(t, 6, func(day int) int { return day })
	t.Chdir(filepath.Dir(trips))
	for flags, want := range map[string]string{
		"--trips 0":                           "at least 1",
		"--trips 5 --queries trips.csv":       "keep one of",
		"--splits 3 --hold-out alternate":     "only one way",
		"--queries when.csv":                  "no departure",
		"--depart 09:00..07:00":               "is empty",
		"--depart noonish":                    "--depart",
		"--tick often":                        "--tick",
		"--hold-out most":                     "--hold-out",
		"--hold-out none":                     "needs days to replay on",
		"--figure plot.gif":                   ".svg",
		"--set matrix.strategy=[auto,hybrid]": "cannot vary strategy",
		"--set network.times.scenario= --set network.tick=1m": "needs whole days",
	} {
		mustContain(t, paretopath(t, 2, append([]string{"backtest", network}, strings.Fields(flags)...)...), want)
	}
	if _, err := os.Stat("results"); err == nil {
		t.Error("a refused backtest leaves a folder")
	}
}

var slow = flag.Bool("slow", false, "also run the backtest of Aarhus, which takes minutes of processor time")

func TestTheCalibratedPromiseHoldsOnEngland(t *testing.T) {
	result := backtestOfTheManual(t, "england-srn", "England")
	kept := result.Models[calibrated].Promises[p95]
	if result.Cases != 200*20 || *kept.Missed > 0.06 {
		t.Errorf("in %d cases it is missed on %v of days", result.Cases, *kept.Missed)
	}
	if *kept.MeanTime >= *result.WorstCase.MeanTime {
		t.Errorf("it allows %v min, and the independent worst case %v", *kept.MeanTime, *result.WorstCase.MeanTime)
	}
}

func TestManualsFiguresForAarhus(t *testing.T) {
	if !*slow {
		t.Skip("it takes minutes; give -slow")
	}
	backtestOfTheManual(t, "aarhus", "Aarhus")
}

// backtestOfTheManual runs a backtest as model.md prints it, and checks the figures that the page gives.
func backtestOfTheManual(t *testing.T, folder, place string) backtestResult {
	network := "data/" + folder + "/days.yaml"
	text := read(t, testenv.Root(t), "docs", "model.md")
	_, flags, found := strings.Cut(text, "\nparetopath backtest ../shared/"+network+" ")
	if !found {
		t.Fatal("the page has no backtest of", network)
	}
	flags, _, _ = strings.Cut(flags, "\n")
	result := backtest(t, append(strings.Fields(flags), testenv.Shared(t, network))...)

	var rows []string
	for i, model := range []string{"Independent links", "Whole days", "Whole days, calibrated"} {
		row := model
		for _, p := range result.Models[i].Promises {
			row += fmt.Sprintf(" | %.1f%%", 100**p.Missed)
		}
		rows = append(rows, row+fmt.Sprintf(" | %.1f min |", *result.Models[i].Promises[p95].MeanTime))
	}
	for _, figures := range []string{
		`\| ` + place + `[^|]*\| ` + regexp.QuoteMeta(strings.Join(rows, "\n| | ")),
		fmt.Sprintf(`\b%.1f (minutes )?in %s`, *result.WorstCase.MeanTime, place),
		fmt.Sprintf(`in %.1f%% of %s's`, 100**result.Shorter, place),
	} {
		if !regexp.MustCompile(figures).MatchString(text) {
			t.Errorf("docs/model.md lacks the figures\n%s", figures)
		}
	}
	return result
}
