package config

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/rs/zerolog"
	"golang.org/x/text/unicode/norm"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Experiment is a matrix of runs, with its plugins running. It is safe for concurrent use.
//
// A run is known by its index in the matrix and worked out from that on demand, so that a million
// of them take little memory.
type Experiment struct {
	Study
	Document *Document
	Matrix   *Matrix

	registry *registry.Registry
	inputs   inputs
	log      zerolog.Logger
	warnOnce sync.Once
}

// Open checks the settings of the experiment as a whole, and starts its plugins. The caller must
// call [Experiment.Close].
func Open(ctx context.Context, document *Document, log zerolog.Logger) (*Experiment, error) {
	tree := document.Tree
	for _, entry := range tree.Entries {
		if valid := setting.Keys[file](); !slices.Contains(valid, entry.Key) {
			unknown := setting.UnknownKey("", entry, valid)
			if slices.Contains(setting.Keys[Query](), entry.Key) {
				unknown.Cure = "write query." + entry.Key + ", or " + unknown.Cure
			} else if registry.IsNetworkKey(entry.Key) {
				unknown.Cure = "write network." + entry.Key + ", or " + unknown.Cure
			}
			return nil, unknown
		}
	}
	e := &Experiment{Study: defaultStudy(), Document: document, log: log}
	if err := setting.Decode(tree.Without(setting.Keys[Settings]()...), "", &e.Study); err != nil {
		return nil, err
	}
	var err error
	if e.Matrix, err = newMatrix(ctx, &e.Study, document, log); err != nil {
		return nil, err
	}
	if e.registry, err = registry.Open(ctx, e.Plugins, log); err != nil {
		return nil, err
	}
	return e, nil
}

// Close ends the experiment's plugins.
func (e *Experiment) Close() { e.registry.Close() }

// Folder is where the results go.
func (e *Experiment) Folder() string {
	plain := strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) || strings.ContainsRune("-_.", r) {
			return r
		}
		return '-'
	}, norm.NFC.String(e.Name))
	return cmp.Or(e.Out, filepath.Join("results", cmp.Or(strings.Trim(plain, "."), "experiment")))
}

// Run is one run's checked settings, with their components.
type Run struct {
	Settings Settings
	Task     record.Task
	Network  *registry.Network
	Criteria []*registry.Criterion
	Strategy core.Strategy
	Ranker   core.Ranker // nil if nothing ranks

	tree *setting.Node
}

// Blame gives an input error that has no file the place of the run's setting with this key.
func (r *Run) Blame(key string, err error) error { return r.tree.BlameKey(key, err) }

// Plugins lists the plugins that the run uses.
func (r *Run) Plugins() []*registry.Plugin {
	plugins := []*registry.Plugin{r.Network.Plugin}
	for _, criterion := range r.Criteria {
		if !slices.Contains(plugins, criterion.Plugin) {
			plugins = append(plugins, criterion.Plugin)
		}
	}
	return slices.DeleteFunc(plugins, func(p *registry.Plugin) bool { return p == nil })
}

// Network checks the network of the matrix's first run, and nothing else of it.
func (e *Experiment) Network(ctx context.Context) (*registry.Network, error) {
	tree, err := e.Matrix.tree(0)
	if err != nil {
		return nil, err
	}
	return e.registry.Network(ctx, tree.Get("network"))
}

// Run checks the settings of the run with this index in the matrix.
func (e *Experiment) Run(ctx context.Context, index int) (*Run, error) {
	tree, err := e.Matrix.tree(index)
	if err != nil {
		return nil, err
	}
	r := &Run{Settings: defaultSettings(), tree: tree}
	if err := setting.Decode(tree, "", &r.Settings); err != nil {
		return nil, err
	}
	if r.Settings.Network == nil {
		return nil, tree.Fault("", "the experiment has no network", "add one, such as network: {type: tegp}")
	}
	if r.Network, err = e.registry.Network(ctx, r.Settings.Network); err != nil {
		return nil, err
	}
	for i, node := range criteriaList(r.Settings.Criteria).Elements() {
		criterion, err := e.registry.Criterion(ctx, node, "criteria."+strconv.Itoa(i))
		if err != nil {
			return nil, err
		}
		r.Criteria = append(r.Criteria, criterion)
	}
	if err := r.chooseTask(); err != nil {
		return nil, err
	}
	return r, r.Blame("strategy", e.chooseMethod(r))
}

func (r *Run) chooseTask() error {
	refuse := func(key, problem, cure string) error { return r.tree.At(key).Fault(key, problem, cure) }
	s, given := &r.Settings, fmt.Sprintf("%d criteria are given", len(r.Criteria))
	if len(r.Criteria) == 1 {
		given = "one criterion is given"
	}
	evaluates := len(s.Query.Path)+len(s.Query.Links) > 0
	switch {
	case len(s.Query.Path) > 0 && len(s.Query.Links) > 0:
		return refuse("query.links", "the path is given both by nodes and by links", "keep one of the two")
	case evaluates && s.Rank > 0:
		return refuse("rank", "a run cannot both rank paths and evaluate one", "keep one of the two")
	case s.Query.Policy != "" && (evaluates || s.Rank > 0):
		return refuse("query.policy", "a run that values a strategy cannot also evaluate or rank paths", "keep one of the two")
	case len(r.Criteria) == 0:
		return refuse("criteria", "no criteria are given", "name some, such as expectation:time,minmax:time")
	case s.Rank > 0 && len(r.Criteria) != 1:
		return refuse("criteria", given, "a ranking takes one")
	case len(r.Criteria) > 2:
		return refuse("criteria", given, "keep two")
	case s.Rank > 0:
		r.Task = record.Ranking
	case s.Query.Policy != "":
		r.Task = record.Policy
	case evaluates:
		r.Task = record.Evaluation
	case len(r.Criteria) == 1:
		return refuse("criteria", given, "a front takes two; for the best paths under one, use rank")
	default:
		r.Task = record.Front
	}
	if s.Adaptive && r.Task != record.Front {
		return refuse("adaptive", "the adaptive front is offered only beside the front of two criteria", "leave it out")
	}
	return nil
}

// chooseMethod also resets the settings that have no effect, so that they leave the run's ID alone.
func (e *Experiment) chooseMethod(r *Run) error {
	s := &r.Settings
	ranker, err := registry.Ranker(s.Strategy.Ranker)
	if err != nil {
		return err
	}
	strategy, ranks, err := registry.Strategy(s.Strategy.Type, ranker)
	switch {
	case err != nil:
		return err
	case r.Task == record.Policy:
		s.Strategy, s.Gap = defaultSettings().Strategy, 0
	case len(r.Criteria) == 1:
		r.Ranker, s.Strategy.Type, s.Gap = ranker, registry.DefaultStrategy, 0
	case ranks:
		r.Strategy, r.Ranker = strategy, ranker
	default:
		if r.tree.Get("strategy").Get("ranker") != nil && e.Matrix.Size() == 1 {
			e.warnOnce.Do(func() {
				e.log.Warn().Msgf("the strategy %s uses no ranker, so %s has no effect", s.Strategy.Type, s.Strategy.Ranker)
			})
		}
		r.Strategy, s.Strategy.Ranker = strategy, registry.DefaultRanker
	}
	return nil
}
