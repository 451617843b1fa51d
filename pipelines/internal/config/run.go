package config

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// Run is one run's checked settings, with their components.
type Run struct {
	Settings     Settings
	Task         record.Task
	Network      *registry.Network     // nil where the caller brings the network
	Criteria     []*registry.Criterion // empty where the network is to decide
	Requirements []Requirement
	Strategy     *registry.Strategy // nil if no front is searched for
	Ranker       *registry.Ranker   // nil if nothing ranks
	Area         []byte             // GeoJSON that a caller gives in place of query.avoid_area
	PolicyPoint  int                // if above 0, the result has the policy of this time-adaptive point
	Decisions    []record.Decision  // what a caller gives in place of query.policy
	Components   *registry.Registry

	tree *setting.Node
}

// Requirement is a limit on a criterion.
type Requirement struct {
	*registry.Criterion
	Limit      float64
	Percentage bool // the limit was written as one
}

// ValueDecisions turns a run that would find a front into one that values this policy.
func (r *Run) ValueDecisions(decisions []record.Decision) error {
	r.Settings.Query.Policy = "policy" // stands for the file in the checks and in errors
	r.Decisions = decisions
	r.Strategy = nil
	r.Ranker = nil
	return r.chooseTask()
}

// Blame gives an input error that has no file the place of the run's setting with this key.
func (r *Run) Blame(key string, err error) error {
	if err == nil {
		return nil
	}
	at := r.tree.At(key)
	if at == r.tree.Get("query") && at.Place.Line == 0 {
		// The place of a query that flags have made is the first of them, which has no part in this.
		at = new(setting.Node)
	}
	return at.Blame(key, err)
}

// Plugins lists the plugins that the run uses.
func (r *Run) Plugins() []*registry.Plugin {
	var plugins []*registry.Plugin
	for _, component := range r.components() {
		if component.Plugin != nil && !slices.Contains(plugins, component.Plugin) {
			plugins = append(plugins, component.Plugin)
		}
	}
	return plugins
}

// Files lists the files that the run's settings name.
func (r *Run) Files() []string {
	files := setting.Changes(r.Settings.Query, defaultSettings().Query).Files()
	for _, component := range r.components() {
		files = append(files, component.Settings.Files()...)
	}
	return files
}

func (r *Run) components() []registry.Component {
	var components []registry.Component
	if r.Network != nil {
		components = append(components, r.Network.Component)
	}
	for _, criterion := range r.Criteria {
		components = append(components, criterion.Component)
	}
	for _, requirement := range r.Requirements {
		components = append(components, requirement.Component)
	}
	if r.Strategy != nil {
		components = append(components, r.Strategy.Component)
	}
	if r.Ranker != nil {
		components = append(components, r.Ranker.Component)
	}
	return components
}

// Run checks the settings of the run with this index in the matrix.
func (e *Experiment) Run(ctx context.Context, index int) (*Run, error) {
	r, err := e.decode(index)
	if err != nil {
		return nil, err
	}
	if r.Settings.Network == nil {
		return nil, r.tree.Fault("", "the experiment has no network", "add one, such as network: {type: tegp}")
	}
	if r.Network, err = e.registry.Network(ctx, r.Settings.Network); err != nil {
		return nil, err
	}
	return r, e.resolve(ctx, r)
}

// Question checks the settings of the first run but for its network, which the caller has loaded.
func (e *Experiment) Question(ctx context.Context) (*Run, error) {
	r, err := e.decode(0)
	if err != nil {
		return nil, err
	}
	return r, e.resolve(ctx, r)
}

func (e *Experiment) decode(index int) (*Run, error) {
	tree, err := e.Matrix.tree(index)
	if err != nil {
		return nil, err
	}
	r := &Run{Settings: defaultSettings(), Components: e.registry, tree: tree}
	if err := setting.Decode(tree, "", &r.Settings); err != nil {
		return nil, err
	}
	if r.Settings.Query.ArriveBy != "" && tree.Get("query").Get("depart").Is(setting.Null) {
		r.Settings.Query.Depart = ""
	}
	return r, nil
}

// resolve looks up the run's components.
func (e *Experiment) resolve(ctx context.Context, r *Run) error {
	for i, node := range criteriaList(r.Settings.Criteria).Elements() {
		criterion, err := e.registry.Criterion(ctx, node, "criteria."+strconv.Itoa(i))
		if err != nil {
			return err
		}
		r.Criteria = append(r.Criteria, criterion)
	}
	for i, node := range r.Settings.Require.Elements() {
		requirement, err := e.requirement(ctx, node, "require."+strconv.Itoa(i))
		if err != nil {
			return err
		}
		r.Requirements = append(r.Requirements, requirement)
	}
	if err := r.chooseTask(); err != nil {
		return err
	}
	return e.chooseMethod(ctx, r)
}

// requirement reads CRITERION<=LIMIT. The limit may be a percentage.
func (e *Experiment) requirement(ctx context.Context, node *setting.Node, key string) (Requirement, error) {
	const form = "write CRITERION<=LIMIT in quotes, such as 'late:time:after=60<=0.05' or 'distance<=120'"
	if !node.Is(setting.Scalar) {
		return Requirement{}, node.Misshapen(key, form)
	}
	name, limitText, found := strings.Cut(strings.ReplaceAll(node.Text, "≤", "<="), "<=")
	switch {
	case !found && strings.Contains(node.Text, ">"):
		return Requirement{}, node.Fault(key, fmt.Sprintf("%q is a lower limit, but less is better under every criterion", node.Text), form)
	case !found || strings.TrimSpace(name) == "":
		return Requirement{}, node.Fault(key, fmt.Sprintf("%q is no requirement", node.Text), form)
	case strings.Contains(limitText, "<="):
		return Requirement{}, node.Fault(key, fmt.Sprintf("%q has more than one limit", node.Text), "repeat --require, or make require a list, with one limit in each")
	}
	limitText = strings.TrimSpace(limitText)
	number, isPercentage := setting.FromPercentage(limitText)
	limit, err := strconv.ParseFloat(number, 64)
	if err != nil || math.IsNaN(limit) || math.IsInf(limit, 0) {
		return Requirement{}, node.Fault(key, fmt.Sprintf("the limit %q is not a number", limitText), "give it in the criterion's own unit: "+form)
	}
	criterion, err := e.registry.Criterion(ctx, setting.Text(strings.TrimSpace(name), node.Place), key)
	return Requirement{criterion, limit, isPercentage}, err
}

func (r *Run) chooseTask() error {
	refuse := func(key, problem, cure string) error { return r.tree.At(key).Fault(key, problem, cure) }
	s := &r.Settings
	given := fmt.Sprintf("%d criteria are given", len(r.Criteria))
	evaluates := len(s.Query.Path)+len(s.Query.Links) > 0
	switch {
	case len(s.Query.Path) > 0 && len(s.Query.Links) > 0:
		return refuse("query.links", "the path is given both by nodes and by links", "keep one of the two")
	case evaluates && s.Rank > 0:
		return refuse("rank", "a run cannot both rank paths and evaluate one", "keep one of the two")
	case s.Query.Policy != "" && (evaluates || s.Rank > 0):
		return refuse("query.policy", "a run that values a policy cannot also evaluate or rank paths", "keep one of the two")
	case s.Rank > 0 && len(r.Criteria) > 1:
		return refuse("criteria", given, "a ranking takes one")
	case len(r.Criteria) > core.MaxCriteria:
		return refuse("criteria", given, "keep at most six, and turn the others into limits with --require")
	case s.Rank > 0:
		r.Task = record.Ranking
	case s.Query.Policy != "":
		r.Task = record.Policy
	case evaluates:
		r.Task = record.Evaluation
	default:
		r.Task = record.Front
	}
	switch {
	case s.Adaptive && r.Task != record.Front:
		return refuse("adaptive", "the adaptive front is offered only beside the front of two criteria", "leave it out")
	case s.Pick > 0 && r.Task != record.Front:
		return refuse("pick", "only a front has points to pick from", "leave it out")
	}
	return nil
}

// chooseMethod also drops the settings that have no effect, so that they leave the run's ID alone.
func (e *Experiment) chooseMethod(ctx context.Context, r *Run) error {
	s := &r.Settings
	strategy, ranker, err := e.registry.Method(ctx, s.Strategy)
	switch {
	case err != nil:
		return err
	case r.Task == record.Policy:
		s.Gap = 0
	case r.Task == record.Ranking, r.Task == record.Evaluation && len(r.Criteria) == 1:
		r.Ranker = ranker
		s.Gap = 0
	case strategy.Ranks:
		r.Strategy = strategy
		r.Ranker = ranker
	default:
		if s.Strategy.Get("ranker") != nil && e.Matrix.Size() == 1 {
			e.warnOnce.Do(func() {
				e.log.Warn().Msgf("the strategy %s uses no ranker, so %s has no effect", strategy.Name(), ranker.Name())
			})
		}
		r.Strategy = strategy
	}
	return nil
}

// method gives the settings of the strategy and of its ranker, with their defaults.
func (r *Run) method() *setting.Node {
	return r.methodBy(func(c registry.Component) *setting.Node { return c.Settings })
}

// methodChanges gives those that differ from their defaults, or nil if none does.
func (r *Run) methodChanges() *setting.Node {
	changes := r.methodBy(func(c registry.Component) *setting.Node { return c.Changes })
	for key, usual := range map[string]string{"type": registry.DefaultStrategy, "ranker": registry.DefaultRanker} {
		if changes.Get(key).String() == usual {
			changes = changes.Without(key)
		}
	}
	if len(changes.Entries) == 0 {
		return nil
	}
	return changes
}

func (r *Run) methodBy(settings func(registry.Component) *setting.Node) *setting.Node {
	method := (&setting.Node{Kind: setting.Mapping}).With("type", setting.Text(registry.DefaultStrategy, setting.Place{}))
	if r.Strategy != nil {
		method = settings(r.Strategy.Component)
	}
	if r.Ranker == nil {
		return method
	}
	ranker := settings(r.Ranker.Component)
	if len(ranker.Entries) == 1 {
		ranker = ranker.Get("type")
	}
	return method.With("ranker", ranker)
}
