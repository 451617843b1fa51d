package server

import (
	"context"
	"net/http"
	"time"
)

// queue bounds the requests under way, and the searches among them. Requests wait in order of arrival.
type queue struct {
	places   chan struct{} // one for each request, from before its body is read until it is answered
	searches chan struct{}
}

func newQueue(searches, waiting int) *queue {
	return &queue{places: make(chan struct{}, searches+waiting), searches: make(chan struct{}, searches)}
}

// join reports whether there was room. If so, the caller must call leave.
func (q *queue) join() bool {
	select {
	case q.places <- struct{}{}:
		return true
	default:
		return false
	}
}

func (q *queue) leave() { <-q.places }

// run calls search once fewer than the limit are under way, unless that takes too long.
func (q *queue) run(ctx context.Context, longest time.Duration, search func() error) error {
	select {
	case q.searches <- struct{}{}:
		defer func() { <-q.searches }()
		return search()
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(longest):
		return newProblem(http.StatusTooManyRequests, "the server was busy for as long as a request may wait; try again shortly")
	}
}
