package pipelines

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
	"github.com/paretopath/paretopath/pipelines/internal/solver"
)

// Engine holds the components, the plugins and the loaded networks, and answers queries with
// values. It is safe for concurrent use, and does no work between calls.
//
// An error in what the caller gave wraps a *[fault.Input].
type Engine struct {
	components *registry.Registry
	plugins    []*setting.Node
	reader     config.Reader
	log        zerolog.Logger

	mu       sync.Mutex
	networks map[string]*loading
}

// loading is a network's place in an engine. Its lock is a channel, so that a context can end the wait.
type loading struct {
	lock    chan struct{}
	network *Network
}

// Network is a loaded network. Any number of queries may use it at once.
type Network struct {
	*network.Network
	Name string        // what the key name of its settings gives, or empty
	took time.Duration // to load
}

// NewEngine makes an engine, and starts its plugins. The caller must call [Engine.Close].
func NewEngine(ctx context.Context, options ...Option) (*Engine, error) {
	e, err := configure(zerolog.Nop(), options)
	if err != nil {
		return nil, err
	}
	if e.components, err = e.components.Open(ctx, &setting.Node{Kind: setting.List, Items: e.plugins}, e.log); err != nil {
		return nil, err
	}
	e.plugins = nil
	return e, nil
}

// configure makes an engine whose plugins are yet to be started.
func configure(log zerolog.Logger, options []Option) (*Engine, error) {
	e := &Engine{components: registry.New(), log: log, networks: map[string]*loading{}}
	for _, option := range options {
		if err := option.apply(e); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// Close ends the engine's plugins. No call may be under way, or follow.
func (e *Engine) Close() { e.components.Close() }

// Criteria lists the types of criterion, those of the plugins among them.
func (e *Engine) Criteria() []string { return e.components.Criteria.Names() }

// Load gives the network of a YAML file, a data file or a generator's name. Each of the settings is
// key=value, such as network.seed=2. Only the first call with these arguments reads anything: the
// engine keeps the network until [Engine.Unload].
func (e *Engine) Load(ctx context.Context, file string, settings ...string) (*Network, error) {
	key := fmt.Sprintf("%q %q", file, settings)
	e.mu.Lock()
	place := e.networks[key]
	if place == nil {
		place = &loading{lock: make(chan struct{}, 1)}
		e.networks[key] = place
	}
	e.mu.Unlock()

	select {
	case place.lock <- struct{}{}:
		defer func() { <-place.lock }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if place.network != nil {
		return place.network, nil
	}
	experiment, err := e.open(ctx, Request{File: file, Sets: settings}, config.Reader.ForNetwork)
	if err != nil {
		return nil, err
	}
	defer experiment.Close()
	source, err := experiment.Network(ctx)
	if err != nil {
		return nil, err
	}
	loaded, err := solver.Load(ctx, source, e.log)
	if err != nil {
		return nil, err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	place.network = &Network{loaded.Network, source.Title, loaded.Took}
	return place.network, nil
}

// Unload lets go of a network, so that the next [Engine.Load] reads it again. Queries on it still work.
func (e *Engine) Unload(net *Network) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for key, place := range e.networks {
		if place.network == net {
			delete(e.networks, key)
		}
	}
}

// ErrAbandoned may be given as the cause of a context's end. The result then has no points, which
// saves the time to describe them where nobody waits for it.
var ErrAbandoned = solver.ErrAbandoned

// Solve finds the front of a query. A limit or the end of ctx is no error: the result is then partial,
// with the points so far. So is the result that comes with the error of a strategy which failed half-way.
//
// A network that was built in Go serves as &Network{Network: built}.
func (e *Engine) Solve(ctx context.Context, net *Network, query Query) (*Result, error) {
	return e.answer(ctx, net, query, nil)
}

// Rank lists the k best paths under the query's one criterion, or all if there are fewer.
func (e *Engine) Rank(ctx context.Context, net *Network, query Query, k int) (*Result, error) {
	return e.answer(ctx, net, query, nil, Flag{"k", "rank", []string{fmt.Sprint(k)}})
}

// Evaluate values a path, and lists the efficient paths that beat it. The query needs no ends.
func (e *Engine) Evaluate(ctx context.Context, net *Network, query Query, path Path) (*Result, error) {
	if len(path.Nodes)+len(path.Links) == 0 {
		return nil, &fault.Input{Key: "path", Problem: "no path is given", Cure: "give its nodes or its links"}
	}
	return e.answer(ctx, net, query, nil, Flag{"path", "query.path", path.Nodes}, Flag{"links", "query.links", path.Links})
}

// EvaluatePolicy values a time-adaptive policy, such as the one that [Query].PolicyPoint gives.
func (e *Engine) EvaluatePolicy(ctx context.Context, net *Network, query Query, policy []Decision) (*Result, error) {
	if len(policy) == 0 {
		return nil, &fault.Input{Key: "policy", Problem: "the policy is empty", Cure: "give its rows of node, time and link"}
	}
	return e.answer(ctx, net, query, policy)
}

func (e *Engine) answer(ctx context.Context, net *Network, query Query, policy []Decision, task ...Flag) (*Result, error) {
	if net == nil || net.Network == nil {
		return nil, &fault.Input{Problem: "the query has no network", Cure: "load one first"}
	}
	flags, err := query.flags()
	if err != nil {
		return nil, err
	}
	flags = slices.DeleteFunc(append(flags, task...), func(flag Flag) bool { return len(flag.Values) == 0 })
	experiment, err := e.open(ctx, Request{Flags: flags}, config.Reader.ForNetwork)
	if err != nil {
		return nil, err
	}
	defer experiment.Close()
	if err := checkOneRun(experiment); err != nil {
		return nil, err
	}
	run, err := experiment.Question(ctx)
	if err != nil {
		return nil, err
	}
	if policy != nil {
		if err := run.ValueDecisions(policy); err != nil {
			return nil, err
		}
	}
	run.Area = query.AvoidArea
	run.PolicyPoint = query.PolicyPoint
	loaded := solver.Loaded{Network: net.Network, Took: net.took}
	answer, err := solver.Solve(ctx, run, loaded, solver.Options{Threads: run.Settings.Threads, SoFar: query.Progress})
	if answer == nil {
		return nil, err
	}
	return answer.Result, err
}

// reading makes the document of a file, which is an experiment or a network.
type reading func(reader config.Reader, file string, flags []setting.Assignment) (*config.Document, error)

// open reads the request's file, and starts the plugins that are not running yet. The caller must
// close the experiment.
func (e *Engine) open(ctx context.Context, request Request, read reading) (*config.Experiment, error) {
	assignments, err := request.assignments()
	if err != nil {
		return nil, err
	}
	document, err := read(e.reader, request.File, assignments)
	if err != nil {
		return nil, err
	}
	document.AddPlugins(e.pluginsFor(request))
	return config.Open(ctx, e.components, document, e.log)
}

// pluginsFor lists the plugins that a request needs started, besides those of its file.
func (e *Engine) pluginsFor(request Request) *setting.Node {
	plugins := setting.Texts(request.Plugins, setting.Place{Source: "--plugin"})
	plugins.Items = slices.Concat(e.plugins, plugins.Items)
	return plugins
}

func checkOneRun(experiment *config.Experiment) error {
	if runs := experiment.Matrix.Size(); runs > 1 {
		return &fault.Input{Problem: fmt.Sprintf("the settings make %d runs", runs), Cure: "put them in an experiment, and use paretopath run"}
	}
	return nil
}
