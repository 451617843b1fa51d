package host

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"google.golang.org/grpc"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/plugins/internal/wire"
)

// Strategy sets up one of the plugin's strategies, if the plugin accepts the options. The strategy
// is [core.Capable].
//
// The plugin only proposes paths; the host checks and values each, and keeps the front. The result
// is [core.Partial] unless the plugin claims that it is complete, and then has its name in VouchedBy.
// If the plugin fails or sends an illegal path, Solve gives the points so far beside the error.
func (p *Plugin) Strategy(ctx context.Context, name string, options map[string]string) (core.Strategy, error) {
	offered := p.manifest.Strategies
	settings, err := p.configure(ctx, offered, name, "", options)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(offered, func(c Component) bool { return c.Name == name })
	return &remoteStrategy{plugin: p, settings: settings, honours: offered[at].Honours}, nil
}

type remoteStrategy struct {
	plugin   *Plugin
	settings *wire.Settings
	honours  core.Needs
}

func (s *remoteStrategy) Honours() core.Needs { return s.honours }

func (s *remoteStrategy) Solve(ctx context.Context, problem *core.Problem, options core.Options) (*core.Result, error) {
	name := s.settings.Component
	if err := problem.Check(name, s.honours); err != nil {
		return nil, err
	}
	search := &search{remoteStrategy: s, collector: newCollector(problem, options)}
	// The call goes on in the background until the plugin has stopped, so that no plugin can delay
	// the result, and one that does not stop is found and killed.
	ended := make(chan error, 1)
	panicked := make(chan string, 1)
	go func() {
		defer func() {
			if reason := recover(); reason != nil {
				panicked <- fmt.Sprintf("%v\n%s", reason, debug.Stack())
			}
		}()
		ended <- search.run(ctx)
	}()
	var err error
	select {
	case err = <-ended:
	case reason := <-panicked:
		panic(reason) // of a criterion or a callback, which only the caller can recover from
	case <-ctx.Done():
		err = ctx.Err()
	}

	result := search.finish()
	result.Stats.Method = name
	switch {
	case err != nil && ctx.Err() != nil:
		return result, nil
	case refused(err) && len(result.Points) == 0:
		return nil, err
	case err != nil:
		result.Reason = "the strategy " + name + " failed"
		return result, err
	case !search.complete:
		result.Reason = "the strategy " + name + " does not claim that its front is complete"
		return result, nil
	}
	result.Status = core.Complete
	result.Gap = 0
	result.VouchedBy = s.plugin.manifest.Name + " " + s.plugin.manifest.Version
	if len(result.Points) == 0 {
		result.Status = core.Infeasible
		result.Reason = "the strategy " + name + " claims that there is none"
	}
	return result, nil
}

// search is one call of a plugin's strategy.
type search struct {
	*remoteStrategy
	*collector

	sending     sync.Mutex
	stream      grpc.BidiStreamingClient[wire.SearchRequest, wire.SearchReply]
	valuing     atomic.Bool // the host is at work, and the plugin may be waiting for it
	networkSent bool
	complete    bool
	hostErr     error // a criterion's failure, which is not this plugin's
}

func (s *search) run(ctx context.Context) error {
	posed, err := s.encodeProblem(ctx)
	if err != nil {
		return err
	}
	var refusal *wire.Refusal
	err = s.plugin.call(context.WithoutCancel(ctx), "searching with "+s.settings.Component, func(call context.Context, progress func()) (err error) {
		s.stream, err = s.plugin.service.Search(call)
		if err != nil {
			return err
		}
		s.send(ctx, &wire.SearchRequest{Problem: posed})
		defer context.AfterFunc(ctx, s.stop)()
		// The time in which the host values paths counts as the plugin's progress.
		go wire.Every(call, s.plugin.timeout/5, func() {
			if ctx.Err() == nil && s.valuing.Load() {
				progress()
			}
		})
		refusal, err = receiveAll(s.stream.Recv, func(reply *wire.SearchReply) error {
			if ctx.Err() != nil {
				return nil // the plugin has until the timeout to stop, whatever it sends
			}
			progress()
			return s.handle(ctx, reply, progress)
		})
		if ctx.Err() != nil || s.hostErr != nil {
			return nil
		}
		return err
	})
	return errors.Join(ctx.Err(), s.hostErr, err, refusal.Err())
}

// send reports whether the search goes on. If the stream has failed, Recv gives the reason.
func (s *search) send(ctx context.Context, request *wire.SearchRequest) bool {
	s.sending.Lock()
	defer s.sending.Unlock()
	return ctx.Err() == nil && s.stream.Send(request) == nil
}

func (s *search) stop() {
	s.sending.Lock()
	defer s.sending.Unlock()
	_ = s.stream.CloseSend() // it never fails
}

func (s *search) handle(ctx context.Context, reply *wire.SearchReply, progress func()) error {
	if reply.WantsNetwork {
		if s.networkSent {
			return errors.New("it asked for the network twice")
		}
		s.networkSent = true
		s.sendNetwork(ctx, progress)
	}
	s.valuing.Store(true)
	valuations, err := s.collect(ctx, reply.Paths)
	s.valuing.Store(false)
	if ctx.Err() != nil {
		return nil
	}
	if err != nil {
		if !errors.Is(err, errIllegal) {
			s.hostErr = err
		}
		return err
	}
	if reply.WantsValuations {
		s.send(ctx, &wire.SearchRequest{Valuations: valuations})
	}
	s.complete = s.complete || reply.Complete
	return nil
}

func (s *search) sendNetwork(ctx context.Context, progress func()) {
	_ = wire.SendNetwork(s.problem.Network, func(chunk *wire.Chunk) error {
		progress()
		if !s.send(ctx, &wire.SearchRequest{Chunk: chunk}) {
			return errClosed
		}
		return nil
	})
	s.send(ctx, &wire.SearchRequest{NetworkEnds: true})
}

// networkNumber tells a plugin which networks are the same.
type networkNumber uint64

var networksNumbered atomic.Uint64

func (s *search) encodeProblem(ctx context.Context) (*wire.Problem, error) {
	problem := s.problem
	number := network.Derived(problem.Network, func() networkNumber { return networkNumber(networksNumbered.Add(1)) })
	m := &wire.Problem{
		Settings: s.settings, Network: uint64(number), Origin: int32(problem.Origin), Destination: int32(problem.Destination),
		Departures: wire.Convert[int32](s.departures),
		Threads:    int32(min(s.options.Threads, math.MaxInt32)), Memory: s.options.Memory, PulseSeconds: s.plugin.heartbeatSeconds(),
	}
	for l := range network.Link(problem.Network.LinkCount()) {
		if !problem.Allowed(l) {
			m.BarredLinks = append(m.BarredLinks, int32(l))
		}
	}
	for _, criterion := range problem.Criteria {
		m.Criteria = append(m.Criteria, &wire.Measure{Name: wire.UTF8(criterion.String())})
	}
	for _, requirement := range problem.Requirements {
		m.Requirements = append(m.Requirements, &wire.Measure{Name: wire.UTF8(requirement.Criterion.String()), Limit: requirement.Limit})
	}
	measures := slices.Concat(m.Criteria, m.Requirements)
	for _, departure := range s.departures {
		at, err := problem.At(ctx, departure)
		if err != nil {
			return nil, fmt.Errorf("leaving at tick %d: %w", departure, err)
		}
		s.leaving[departure] = at
		for i, recursion := range slices.Concat(at.Recursions, at.Required) {
			measures[i].Recursions = append(measures[i].Recursions, wire.EncodeRecursion(recursion))
		}
	}
	return m, nil
}
