package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretopath/paretopath/plugins/internal/wire"
)

// call makes one call of the plugin, and kills it if the timeout passes with no sign of progress.
// An error from do is the plugin's failure, so a refusal must come back by another way.
func (p *Plugin) call(ctx context.Context, doing string, do func(ctx context.Context, progress func()) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if cause := p.process.endCause(); cause != nil {
		return p.failure(doing, cause)
	}
	// The plugin is not told the deadline: it could give up a moment before ctx ends here, which
	// would turn a time limit into a failure.
	watched, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, cancel)()
	progress := watch(watched, p.timeout, func() {
		p.process.kill(fmt.Errorf("it did not answer for %v, and was killed; if it is only slow, raise its timeout", p.timeout))
		cancel()
	})

	err := do(watched, progress)
	if err == nil {
		return nil
	}
	progress()
	if ctx.Err() == nil {
		err = p.explain(ctx, err)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return p.failure(doing, err)
}

// watch calls frozen once timeout passes without a call of progress, unless ctx ends first. It
// counts short waits, not one long one, so that a host that was suspended does not take the plugin for frozen.
func watch(ctx context.Context, timeout time.Duration, frozen func()) (progress func()) {
	const waits = 20
	var silent atomic.Int32
	go wire.Every(ctx, timeout/waits, func() {
		if silent.Add(1) == waits+1 {
			frozen()
		}
	})
	return func() { silent.Store(0) }
}

// heartbeatSeconds is how often a busy plugin is asked to show progress, in seconds.
func (p *Plugin) heartbeatSeconds() float64 { return min(p.timeout/5, time.Second).Seconds() }

// explain gives the root of a failed call. A broken connection is only a symptom, which shows a
// moment before the exit status does.
func (p *Plugin) explain(ctx context.Context, err error) error {
	reply, fromGRPC := status.FromError(err)
	broken := reply.Code() == codes.Unavailable
	if broken {
		p.process.await(ctx, time.Second)
	}
	if cause := p.process.endCause(); cause != nil {
		p.process.await(ctx, time.Second)
		return cause
	}
	if broken {
		p.process.kill(errors.New("its connection broke"))
	}
	// What the plugin logged before it answered may still be in the pipe.
	p.process.await(ctx, 30*time.Millisecond)
	if fromGRPC {
		return errors.New(reply.Message())
	}
	return err
}

// failure keeps only the text of its cause, which must not pass for a mistake of the user's.
func (p *Plugin) failure(doing string, cause error) error {
	text := fmt.Sprintf("plugin %q failed while %s: %s", p.name, doing, wire.Printable(cause.Error()))
	if lines := p.process.outputLog.lastLines(); len(lines) > 0 {
		text += "\nits last log lines:\n  " + strings.Join(lines, "\n  ")
	}
	return errors.New(text)
}

// receiveAll hands each message of a stream to take, until the stream ends or brings a refusal.
func receiveAll[M interface{ GetRefusal() *wire.Refusal }](next func() (M, error), take func(M) error) (*wire.Refusal, error) {
	for {
		message, err := next()
		if errors.Is(err, io.EOF) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		if refusal := message.GetRefusal(); refusal != nil {
			return refusal, nil
		}
		if err := take(message); err != nil {
			return nil, err
		}
	}
}
