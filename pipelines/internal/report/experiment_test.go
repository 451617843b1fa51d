package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/paretopath/paretopath/pipelines/internal/store"
)

func (p *tab) experiment(folder *store.Folder, limit int) *tab {
	p.t.Helper()
	return p.open(func(w io.Writer) error { return experiment(p.ctx, w, must(store.Open(folder.Dir)), limit) })
}

func (p *tab) goToRun(number int) {
	p.t.Helper()
	evaluate[string](p, fmt.Sprintf(`location.hash = "run=%d"`, number))
	p.await(fmt.Sprintf(`document.querySelector("main > :last-child").textContent.match(/\br%d\b/)`, number))
}

func TestExperimentOverview(t *testing.T) {
	p := newTab(t).experiment(study(t, 2), sizeLimit)
	p.await(`document.querySelector(".fronts .ahead")`)
	p.wantText("h1", "study "+hostile)
	p.wantText(".figures", "Complete9", "Partial1", "Failed1", "Not run1")
	p.wantText(".notice", "r1 and r2 differ")
	p.wantText(".failures", "1 run: the plugin died "+hostile, "network.seed = 1, query.depart = 0, strategy = slow")
	p.wantText(".summary", "Points found", hostile, "26.3", "A note.")
	p.wantText(".groups tbody tr", "fast6000", "slow3111")
	p.wantCount(".runs tbody tr", 12)
	p.wantCount(".fronts .trace", 3)

	// The medians are 1 ms and 100 ms, so on a logarithmic scale 10 ms is midway between them.
	p.wantText(".timing .method", "fast1 ms", "slow100 ms")
	if off := evaluate[float64](p, `{
		const [fast, slow] = [...document.querySelectorAll(".timing .median")].map(line => line.x1.baseVal.value);
		const tick = [...document.querySelectorAll(".timing text")].find(text => text.textContent === "10 ms");
		Math.abs((fast + slow) / 2 - tick.getAttribute("x"))
	}`); off > 0.1 {
		t.Errorf("10 ms is %g pixels from the middle", off)
	}

	before := p.each(".fronts .ahead", "innerHTML")[0]
	p.do(chromedp.Focus(chromedp.CSS(".departure input")), chromedp.KeyEvent(kb.End))
	p.wantText(".departure", "tick 20: ")
	if p.each(".fronts .ahead", "innerHTML")[0] == before {
		t.Error("another departure shows the same front")
	}

	p.do(chromedp.Focus(chromedp.CSS(`[aria-label="Filters"] select`)), chromedp.KeyEvent(kb.End))
	p.wantCount(".runs tbody tr", 6)
	p.wantText(".departure select", "network.seed = 2")
	p.wantSound()
	p.do(chromedp.EmulateViewport(360, 740))
	p.wantSound()
}

func TestNamedQueriesOfOneTripAreItsDepartures(t *testing.T) {
	folder := study(t, 1)
	var listed []store.Listed
	for i, name := range []string{"early", "usual", "late"} {
		run := folder.Manifest.Runs[2*i]
		listed = append(listed, store.Listed{ID: run.ID, Parameters: []string{name, run.Parameters[1]}})
	}
	check(t, folder.Declare("trips", []string{"query.name", "query.depart"}, listed))
	p := newTab(t).experiment(folder, sizeLimit)
	p.await(`document.querySelector(".fronts .ahead")`)
	p.wantCount(".fronts .trace", 3)
}

func TestAWayIntoEachRunAndBack(t *testing.T) {
	folder := study(t, 2)
	p := newTab(t).experiment(folder, sizeLimit)
	p.click(".runs tbody tr:nth-child(9) a")
	p.await(`document.querySelector("canvas")`)
	want := must(folder.Run("r9"))
	p.wantText(".masthead", "network.seed = 2, query.depart = 10, strategy = fast")
	p.wantCount(".paths tbody tr", len(want.Points))
	for _, point := range want.Points {
		p.wantText(".paths td", strings.Join(point.Nodes[2:len(point.Nodes)-2], " → "))
	}
	p.wantText(".provenance", "roads.csv 0123456789ab")
	if strings.Contains(evaluate[string](p, `part("index").then(JSON.stringify)`), "private") {
		t.Error("the page gives away where its inputs are")
	}
	p.click(".masthead a")
	p.await(`document.querySelector(".runs").checkVisibility()`)
	p.wantText(":focus", "Run 9")

	for number, says := range map[int]string{2: "The run failed. the plugin died " + hostile, 4: "proven gap of 20%", 6: "Not run."} {
		p.goToRun(number)
		p.wantText(".notice", says)
		p.wantSound()
	}
}

func TestLargeExperimentLeavesDetailOutAndSaysSo(t *testing.T) {
	folder := study(t, 60)
	size := func(limit int) int {
		var page bytes.Buffer
		check(t, experiment(t.Context(), &page, folder, limit))
		return page.Len()
	}
	whole, least := size(unlimited), size(0)
	room := whole - len(joined("*")) - (whole-least)/10
	if got := size(room) - len(joined("*")); got > room+1000 || got < room/2 {
		t.Errorf("with room for %d bytes the data takes %d", room, got)
	}
	p := newTab(t).experiment(folder, room)
	p.wantText(".runs", "of 360")
	p.goToRun(1)
	p.wantCount(".arrival", 1)
	p.goToRun(360)
	p.wantText(".notice", "lacks the run's travel times.", "paretopath report DIR --run r360")
	p.wantCount(".front, .routes", 2)
	p.wantSound()

	p.experiment(folder, 0).wantSound()
	p.goToRun(1)
	p.wantText(".notice", "lacks the run's paths.")
}

func TestLostGeometryCostsOnlyTheMap(t *testing.T) {
	folder := study(t, 1)
	check(t, os.RemoveAll(filepath.Join(folder.Dir, "networks")))
	p := newTab(t).experiment(folder, sizeLimit)
	p.goToRun(1)
	p.wantText(".notice", "lacks the run's map.")
	p.wantCount(".front, .arrival", 2)
}

func TestExperimentWithNoAnswers(t *testing.T) {
	folder := study(t, 1)
	check(t, os.RemoveAll(filepath.Join(folder.Dir, "runs")))
	p := newTab(t).experiment(folder, sizeLimit)
	p.wantText(".figures", "Not run6")
	p.wantSound()
}

func TestExperimentStopsWhenAsked(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Experiment(ctx, io.Discard, study(t, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
