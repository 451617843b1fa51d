package report

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/paretopath/paretopath/core/testenv"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// browser starts the one Chromium that all the tests share.
var (
	closeBrowser = func() {}
	browser      = sync.OnceValues(func() (context.Context, error) {
		path, err := exec.LookPath("chromium")
		if err != nil {
			return nil, nil
		}
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
		allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
		ctx, cancel := chromedp.NewContext(allocator)
		closeBrowser = func() { cancel(); release() }
		return ctx, chromedp.Do(ctx)
	})
)

func TestMain(m *testing.M) {
	defer func() { closeBrowser() }()
	m.Run()
}

// tab shows a report. It fails its test if the page logs or requests anything.
type tab struct {
	t   testing.TB
	ctx context.Context

	mutex   sync.Mutex
	trouble []string
}

func newTab(t testing.TB) *tab {
	t.Helper()
	parent, err := browser()
	check(t, err)
	if parent == nil {
		testenv.Missing(t, "chromium is not on PATH")
	}
	ctx, closeTab := chromedp.NewContext(parent)
	ctx, cancel := context.WithTimeout(ctx, 3*time.Minute)
	p := &tab{t: t, ctx: ctx}
	t.Cleanup(func() {
		for _, trouble := range p.troubles() {
			t.Error(trouble)
		}
		closeTab()
		cancel()
	})
	check(t, chromedp.Listen(ctx, func(event any) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			p.trouble = append(p.trouble, fmt.Sprint("exception: ", e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
		case *runtime.EventConsoleAPICalled:
			p.trouble = append(p.trouble, fmt.Sprint("console: ", e.Type))
		case *log.EventEntryAdded:
			p.trouble = append(p.trouble, "log: "+e.Entry.Text)
		case *network.EventRequestWillBeSent:
			if address := e.Request.URL; !strings.HasSuffix(address, "/report.html") && !strings.HasPrefix(address, "data:") {
				p.trouble = append(p.trouble, "request: "+address)
			}
		}
	}))
	p.do(chromedp.EmulateViewport(1366, 900))
	return p
}

// troubles gives, and forgets, what the page has logged and requested.
func (p *tab) troubles() []string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	trouble := p.trouble
	p.trouble = nil
	return trouble
}

func (p *tab) load(write func(io.Writer) error) {
	p.t.Helper()
	var page bytes.Buffer
	check(p.t, write(&page))
	path := filepath.Join(p.t.TempDir(), "report.html")
	check(p.t, os.WriteFile(path, page.Bytes(), 0o600))
	check(p.t, chromedp.Do(p.ctx, chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String())))
}

func (p *tab) open(write func(io.Writer) error) *tab {
	p.t.Helper()
	p.load(write)
	p.await(`document.querySelector("main").ariaBusy === "false"`)
	return p
}

func (p *tab) query(result *record.Result, geometry *record.Geometry) *tab {
	p.t.Helper()
	return p.open(func(w io.Writer) error { return Query(w, "roads", result, geometry) })
}

// do acts, and waits until the page has been painted again.
func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	check(p.t, chromedp.Do(p.ctx, actions...))
	evaluate[bool](p, `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

func (p *tab) await(condition string) {
	p.t.Helper()
	evaluate[bool](p, fmt.Sprintf(`new Promise((done, fail) => {
		const end = Date.now() + 60000, look = () => (%s) ? done(true) : Date.now() > end ? fail(new Error("it never held")) : setTimeout(look, 10);
		look();
	})`, condition))
	p.do()
}

func evaluate[T any](p *tab, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// each gives a property of every element that matches and is shown.
func (p *tab) each(selector, property string) []string {
	p.t.Helper()
	return evaluate[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => String(e.%s))`, selector, property))
}

func (p *tab) text(selector string) string {
	p.t.Helper()
	return strings.Join(p.each(selector, "textContent"), "|")
}

func (p *tab) wantText(selector string, phrases ...string) {
	p.t.Helper()
	text := p.text(selector)
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			p.t.Errorf("%s lacks %q: %s", selector, phrase, text)
		}
	}
}

func (p *tab) wantCount(selector string, want int) {
	p.t.Helper()
	if got := len(p.each(selector, "tagName")); got != want {
		p.t.Errorf("%s: got %d, want %d", selector, got, want)
	}
}

// centre brings the first element that matches into view, and says where it is.
func (p *tab) centre(selector string) (x, y float64) {
	p.t.Helper()
	at := evaluate[[2]float64](p, fmt.Sprintf(`{
		const element = [...document.querySelectorAll(%q)].find(e => e.checkVisibility());
		element.scrollIntoView({block: "center"});
		const box = element.getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2]
	}`, selector))
	return at[0], at[1]
}

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.MouseClickXY(p.centre(selector)))
}

// picture is a hash of the map's pixels.
func (p *tab) picture() int {
	p.t.Helper()
	return evaluate[int](p, `[...document.querySelector("canvas").toDataURL()].reduce((sum, letter) => sum * 31 + letter.charCodeAt(0) | 0, 0)`)
}

func TestTabNoticesErrorsAndRequests(t *testing.T) {
	p := newTab(t)
	p.load(func(w io.Writer) error {
		_, err := io.WriteString(w, `<img src="absent.png"><script>console.error("x"); undefinedName</script>`)
		return err
	})
	p.do()
	noticed := strings.Join(p.troubles(), "\n")
	for _, kind := range []string{"request: ", "console: ", "exception: ", "log: "} {
		if !strings.Contains(noticed, kind) {
			t.Errorf("no %q among:\n%s", kind, noticed)
		}
	}
}
