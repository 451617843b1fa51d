package server_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/criterion"
	"github.com/paretopath/paretopath/core/strategy/auto"
	"github.com/paretopath/paretopath/pipelines"
	"github.com/paretopath/paretopath/pipelines/server"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// town has three ways from 010 to 4: a fast one in the north, a cheap one in the south, and one between.
var town = map[string]string{
	"town.yaml": "type: tables\nlinks: {file: links.csv}\nnodes: {file: nodes.csv}\n",
	"links.csv": "link,from,to,time,toll\nn1,010,2,1,5\nn2,2,4,1,5\ns1,010,3,5,0\ns2,3,4,5,1\nm,010,4,5,4\n",
	"nodes.csv": "node,lon,lat\n010,10,56\n2,10.01,56.01\n3,10.01,55.99\n4,10.02,56\n",
	"days.yaml": "type: tables\ngaps: hold\nlinks: {file: ends.csv}\ntimes: {file: days.csv, scenario: day, travel_time: {column: minutes, unit: min}}\nscenarios: {hold_out: alternate}\n",
	"ends.csv":  "link,from,to\nm,010,4\n",
	"days.csv":  "link,day,start,end,minutes\nm,mon,00:00,24:00,5\nm,tue,00:00,24:00,6\nm,wed,00:00,24:00,9\nm,thu,00:00,24:00,7\n",
	"bare.csv":  "from,to,time,toll\na,b,1,2\n",
	"grid.yaml": "name: rush\ntype: tegp\nwidth: 4\nheight: 4\ncorrelation: negative\n",
}

// stalling finds the front, and then waits until it is stopped or released. It needs a megabyte.
type stalling struct {
	started, ended chan struct{}
	release        chan struct{}
}

func (s stalling) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	result, err := auto.Strategy{}.Solve(context.WithoutCancel(ctx), problem, core.Options{})
	if err != nil {
		return nil, err
	}
	if options.Memory < 1<<20 {
		return &core.Result{Status: core.Partial, Gap: math.Inf(1)}, nil
	}
	s.started <- struct{}{}
	defer func() { s.ended <- struct{}{} }()
	for {
		if options.Found != nil {
			options.Progress(core.Progress{Points: len(result.Points), Gap: 0.25})
			options.Found(result.Points)
		}
		select {
		case <-s.release:
			return result, nil
		case <-ctx.Done():
			result.Status = core.Partial
			result.Gap = math.Inf(1)
			return result, nil
		case <-time.After(50 * time.Millisecond):
		}
	}
}

// panicking is a criterion that panics wherever the search calls it.
type panicking struct{ core.Criterion }

func (panicking) Recursion(context.Context, core.Trip) (core.Recursion, error) {
	return core.Recursion{Aggregate: core.Mean, Time: 1}, nil
}

func (panicking) Values(context.Context, core.Trip, []core.Journey) ([]float64, error) {
	panic("out of luck")
}

type rates struct {
	File string `yaml:"file" path:"true"`
}

// fixture is a server that listens on loopback until the test ends.
type fixture struct {
	stalling
	t      testing.TB
	dir    string
	url    string
	client *http.Client
	stop   func() error
}

func serve(t testing.TB, settings server.Settings, files ...string) *fixture {
	t.Helper()
	f := &fixture{t: t, dir: t.TempDir(), client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}}
	f.stalling = stalling{make(chan struct{}, 1<<14), make(chan struct{}, 1<<14), make(chan struct{})}
	for name, content := range town {
		if err := os.WriteFile(filepath.Join(f.dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	engine := must(pipelines.NewEngine(t.Context(), pipelines.WithoutFiles(),
		pipelines.WithStrategy("stalling", "Waits.", f.stalling),
		pipelines.WithCriterion("panicking", "Panics.", rates{}, func(quantity string, _ rates) (core.Criterion, error) {
			return panicking{criterion.Expectation(quantity)}, nil
		})))
	t.Cleanup(engine.Close)
	var paths []string
	for _, file := range files {
		paths = append(paths, filepath.Join(f.dir, file))
	}
	s := must(server.New(engine, must(server.Load(t.Context(), engine, paths)), settings))
	// The settings' own address decides the rules of access; tests listen only on loopback.
	listener := must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	f.url = "http://" + listener.Addr().String()
	ctx, cancel := context.WithCancel(context.WithoutCancel(t.Context()))
	ended := make(chan struct{})
	var err error
	go func() {
		defer close(ended)
		err = s.Serve(ctx, listener)
	}()
	f.stop = func() error {
		f.client.CloseIdleConnections()
		cancel()
		<-ended
		return err
	}
	t.Cleanup(func() { _ = f.stop() })
	return f
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

// send makes a request for "METHOD /path". Each header is "Name: value".
func (f *fixture) send(ctx context.Context, route, body string, headers ...string) (reply, error) {
	method, path, _ := strings.Cut(route, " ")
	request := must(http.NewRequestWithContext(ctx, method, f.url+path, strings.NewReader(body)))
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	if host := request.Header.Get("Host"); host != "" {
		request.Host = host
	}
	response, err := f.client.Do(request)
	if err != nil {
		return reply{}, err
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, data}, err
}

// want checks the status of an answer, some words in it, and that an error is a problem document.
func (f *fixture) want(status int, words, route, body string, headers ...string) reply {
	f.t.Helper()
	got, err := f.send(f.t.Context(), route, body, headers...)
	text := string(got.body)
	if status >= 400 {
		var problem struct {
			Title, Detail string
			Status        int
		}
		if json.Unmarshal(got.body, &problem) != nil || problem.Status != status || problem.Title == "" || got.header.Get("Content-Type") != "application/problem+json" {
			f.t.Errorf("%s %.100s gives no problem document of status %d: %s", route, body, status, text)
		}
		text = problem.Detail
	}
	if err != nil || got.status != status || !strings.Contains(text, words) {
		f.t.Errorf("%s %.100s gives %d %.600s (%v), want %d with %q", route, body, got.status, text, err, status, words)
	}
	return got
}

func (r reply) result() *pipelines.Result {
	result := new(pipelines.Result)
	must(0, json.Unmarshal(r.body, result))
	return result
}

const (
	solve = "POST /v1/solve"
	trip  = `"from": "010", "to": 4, "criteria": ["time", "toll"]`
	stall = `{` + trip + `, "strategy": "stalling"}`
	north = `{"type": "Polygon", "coordinates": [[[10.005, 56.005], [10.015, 56.005], [10.015, 56.02], [10.005, 56.02], [10.005, 56.005]]]}`
)

func TestAnswers(t *testing.T) {
	f := serve(t, server.Settings{}, "town.yaml")
	for _, c := range [][3]string{
		{solve, trip, "complete [[2 10] [5 4] [10 1]]"},
		{solve, `"network": "town.yaml", "from": [10.0001, 56], "to": "10.02,56", "criteria": "time,toll", "depart": 0, "pick": null`, "complete [[2 10] [5 4] [10 1]]"},
		{solve, trip + `, "require": "toll<=4"`, "complete [[5 4] [10 1]]"},
		{solve, trip + `, "require": ["toll<=0.5"]`, "infeasible []"},
		{solve, trip + `, "avoid": [3, "link:m"]`, "complete [[2 10]]"},
		{solve, trip + `, "avoid_area": ` + north, "complete [[5 4] [10 1]]"},
		{solve, trip + `, "pick": 1`, "complete [[5 4]]"},
		{solve, trip + `, "strategy": "two-phase", "ranker": "best-first", "threads": 9999, "time_limit": "1h", "memory_limit": "9TB"`, "complete [[2 10] [5 4] [10 1]]"},
		{"POST /v1/rank", `"from": "010", "to": 4, "criteria": "toll"`, "complete [[1] [4] [10]]"},
		{"POST /v1/rank", `"from": "010", "to": 4, "criteria": "toll", "k": 2`, "complete [[1] [4]]"},
		{"POST /v1/evaluate", `"path": ["010", 3, 4], "criteria": "time,toll"`, "complete [[10 1]]"},
		{"POST /v1/evaluate", `"path": "010,3,4", "criteria": "time,toll"`, "complete [[10 1]]"},
		{"POST /v1/evaluate", `"links": "s1 > s2", "criteria": "time,toll"`, "complete [[10 1]]"},
		{"POST /v1/evaluate", `"links": "m", "criteria": "time,toll"`, "complete [[5 4]]"},
	} {
		result := f.want(200, "", c[0], "{"+c[1]+"}").result()
		if got := fmt.Sprint(result.Status, " ", result.Vectors()); got != c[2] {
			t.Errorf("%s gives %s, want %s", c[1], got, c[2])
		}
	}
}

func TestFormats(t *testing.T) {
	f := serve(t, server.Settings{}, "town.yaml")
	result := string(f.want(200, "", solve, "{"+trip+"}").body)
	for format, words := range map[string]string{"geojson": "LineString", "gpx": "<gpx", "csv": "010", "report": "<html"} {
		f.want(200, words, solve+"?format="+format, "{"+trip+"}")
		f.want(200, words, "POST /v1/export?format="+format, result)
	}
	for format, words := range map[string]string{"svg": "<svg", "pdf": "%PDF"} {
		f.want(200, words, "POST /v1/export?format="+format, result)
	}
	f.want(200, "PNG", solve+"?format=png", "{"+trip+"}")
	f.want(200, "FeatureCollection", solve, "{"+trip+"}", "Accept: application/geo+json")
	for _, format := range []string{"gpx", "geojson"} {
		only := f.want(200, "55.99", "POST /v1/export?path=3&format="+format, result)
		if bytes.Contains(only.body, []byte("56.01")) {
			t.Errorf("the %s of the third path has the first too", format)
		}
	}
	f.want(422, "has 3 points", "POST /v1/export?path=4&format=gpx", result)
	f.want(422, `no link "x"`, "POST /v1/export?format=gpx", strings.Replace(result, `"n1"`, `"x"`, 1))
	f.want(422, "do not fit", "POST /v1/export?format=report", strings.Replace(result, "[2,10]", "[2]", 1))
	f.want(422, "schema", "POST /v1/export?format=report", "{}")
	f.want(200, "<html", "GET /", "")
	f.want(200, "ok", "GET /healthz", "")
	plain := f.want(200, "{", "GET /v1/networks/town/map", "", "Accept-Encoding: identity")
	if packed := f.want(200, "{", "GET /v1/networks/town/map", ""); !bytes.Equal(plain.body, packed.body) {
		t.Error("the roads depend on the encoding")
	}
	f.want(200, `paretopath_results_total{network="town",status="complete"} 7`, "GET /metrics", "")
	f.want(200, `paretopath_requests_total{code="422",route="/v1/export"} 4`, "GET /metrics", "")
}

func TestAPolicyGoesOutAndComesBack(t *testing.T) {
	f := serve(t, server.Settings{}, "grid.yaml")
	adaptive := f.want(200, "", solve, `{"criteria": "c1,c2", "policy_point": 1}`).result().Adaptive
	question := `{"criteria": "c1,c2", "policy": ` + string(must(json.Marshal(adaptive.Policy)))
	valued := f.want(200, `"task": "policy"`, "POST /v1/evaluate", question+"}")
	if got, want := valued.result().Values()[0], adaptive.Points[0]; math.Abs(got[0]-want[0])+math.Abs(got[1]-want[1]) > 1e-6 {
		t.Errorf("the policy of %v is valued at %v", want, got)
	}
	for _, format := range []string{"report", "csv", "svg"} {
		f.want(200, "", "POST /v1/export?format="+format, string(valued.body))
	}
	f.want(422, "a path is given too", "POST /v1/evaluate", question+`, "path": [2, 1]}`)
	f.want(422, "no such point", solve, `{"criteria": "c1,c2", "policy_point": 999}`)
	f.want(422, "policy: expected array", "POST /v1/evaluate", `{"policy": "policy.csv"}`)
}

func TestMistakes(t *testing.T) {
	f := serve(t, server.Settings{MaxBody: 2000}, "town.yaml", "bare.csv", "grid.yaml")
	const in = `{"network": "town", `
	for body, words := range map[string]string{
		"{" + trip + "}":                                                            "use one of: town, bare, rush",
		in + trip + `, "form": 1}`:                                                  "form: unknown field",
		in + trip + `, "plugin": "risk"}`:                                           "plugin: unknown field",
		in + trip + `, "k": 3}`:                                                     "k: unknown field",
		in + trip + `, "pick": 0}`:                                                  "pick: expected number >= 1",
		in + trip + `, "gap": "wide"}`:                                              "gap: expected number",
		in + trip + `, "avoid_area": "area.geojson"}`:                               "avoid_area: expected object",
		in + trip + `, "avoid_area": {"type": "Point"}}`:                            "avoid_area",
		in + trip + `, "time_limit": -1}`:                                           "time_limit",
		in + trip + `, "memory_limit": "0"}`:                                        "memory_limit",
		in + trip + `, "require": "toll"}`:                                          "require",
		in + trip + `, "strategy_options": {"width": 3}}`:                           `"width"`,
		in + `"from": "10", "to": 4, "criteria": "time"}`:                           `"10"`,
		in + `"from": "010", "to": 4, "criteria": "comfort"}`:                       `no cost "comfort"`,
		in + `"from": "010", "to": 4, "criteria": "panicking:time:file=links.csv"}`: "file",
		in + trip + `, "require": [{"type": "late"}]}`:                              "require: the value has the wrong type",
		in + trip + `, "step": "5m"}`:                                               `give a window, as in "depart" 07:00..09:00`,
		in + `"to": 4}`:                                                             `the trip has no origin; give "from"`,
		"[]":                                                                        "expected object",
	} {
		f.want(422, words, solve, body)
	}
	f.want(422, "criteria: a value has more than 1000 bytes", solve, in+`"criteria": "cvar:time`+strings.Repeat(":a=1", 250)+`"}`)
	f.want(422, "require: the list has more than 64", solve, in+trip+`, "require": [`+strings.Repeat(`"toll<=1",`, 64)+`"toll<=1"]}`)
	f.want(422, "more than 4 parts", solve, in+trip+`, "strategy_options": {"`+strings.Repeat("a.", 4)+`a": 1}}`)
	f.want(422, "k: expected number <= 10000", "POST /v1/rank", in+`"k": 10001}`)
	f.want(400, "", solve, "{")
	f.want(400, "required", solve, "")
	f.want(413, "2000", solve, in+trip+strings.Repeat(" ", 2000)+"}")
	f.want(404, `did you mean "town"`, solve, `{"network": "towm"}`)
	f.want(404, "none named", solve, fmt.Sprintf(`{"network": %q}`, filepath.Join(f.dir, "town.yaml")))
	f.want(422, "coordinates", solve+"?format=geojson", `{"network": "bare", "from": "a", "to": "b"}`)
	f.want(422, "format", solve+"?format=xml", in+trip+"}")
	f.want(422, "unknown query parameter", solve+"?from=2", in+trip+"}")
	f.want(404, "no coordinates", "GET /v1/networks/bare/map", "")
	f.want(404, "no such route", "GET /v2/solve", "")
	f.want(405, "POST", "GET /v1/solve", "")
}

func TestNetworks(t *testing.T) {
	var list struct {
		Criteria []string
		Networks []struct {
			Name, From   string
			Nodes, Links int
			Static       bool
			Costs        []struct{ Name string }
			BBox         []float64
		}
	}
	must(0, json.Unmarshal(serve(t, server.Settings{}, "town.yaml", "bare.csv").want(200, "", "GET /v1/networks", "").body, &list))
	if got, want := fmt.Sprint(list.Networks), "[{town  4 5 true [{toll}] [10 55.99 10.02 56.01]} {bare  2 1 true [{toll}] []}]"; got != want || !slices.Contains(list.Criteria, "panicking") {
		t.Errorf("got %s and %v, want %s", got, list.Criteria, want)
	}
}

func TestNamesOfNetworks(t *testing.T) {
	engine := must(pipelines.NewEngine(t.Context()))
	defer engine.Close()
	var files []string
	for _, folder := range []string{"east", "west"} {
		files = append(files, filepath.Join(t.TempDir(), folder, "roads.v2.csv"))
		must(0, os.Mkdir(filepath.Dir(files[len(files)-1]), 0o700))
		must(0, os.WriteFile(files[len(files)-1], []byte(town["bare.csv"]), 0o600))
	}
	networks := must(server.Load(t.Context(), engine, files))
	if networks[0].Name != "east-roads.v2" || networks[1].Name != "west-roads.v2" {
		t.Errorf("the names are %s and %s", networks[0].Name, networks[1].Name)
	}
	_, err := server.New(engine, must(server.Load(t.Context(), engine, []string{files[0], files[0]})), server.Settings{})
	if err == nil || !strings.Contains(err.Error(), "two networks are named") {
		t.Errorf("one network given twice gives %v", err)
	}
}

func TestLoopbackRefusesOtherSites(t *testing.T) {
	f := serve(t, server.Settings{Hosts: []string{"routes.example"}}, "town.yaml")
	for _, header := range []string{"Host: localhost:9", "Host: [::1]", "Host: Routes.example", "Origin: " + f.url, "Origin: https://routes.example"} {
		f.want(200, "complete", solve, "{"+trip+"}", header)
	}
	for _, header := range []string{"Host: other.example", "Host: localhost.other.example", "Host: 127.0.0.1.example", "Origin: https://other.example", "Origin: null", "Origin: http://127.0.0.1:1"} {
		f.want(403, "", solve, "{"+trip+"}", header)
		f.want(403, "", "GET /", "", header)
	}
}

func TestOtherAddressesNeedAToken(t *testing.T) {
	for _, address := range []string{":8080", "0.0.0.0:8080", "[::]:8080", "192.0.2.1:80", "routes.example:80"} {
		if err := (server.Settings{Listen: address}).Validate(); err == nil || !strings.Contains(err.Error(), "needs a token") {
			t.Errorf("%s gives %v", address, err)
		}
	}
	f := serve(t, server.Settings{Listen: ":8080", Token: "secret"}, "town.yaml")
	f.want(200, "complete", solve, "{"+trip+"}", "Authorization: bearer secret", "Host: routes.example")
	for _, header := range []string{"X-None: none", "Authorization: Bearer secre", "Authorization: Bearer", "Authorization: Basic secret"} {
		for _, route := range []string{solve, "GET /v1/networks", "GET /metrics", "GET /v1/networks/town/map", "GET /healthz/../metrics"} {
			if got := f.want(401, "token", route, "", header); got.header.Get("WWW-Authenticate") == "" {
				t.Errorf("%s names no scheme", route)
			}
		}
	}
	f.want(200, "<html", "GET /", "")
	f.want(200, "ok", "GET /healthz", "")
}
