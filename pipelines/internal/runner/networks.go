package runner

import (
	"errors"
	"sync"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/solver"
)

type sharedNetwork struct {
	solver.Loaded
	geometry string // its name in the folder
}

// networks loads each network for the first run that needs it, and lets go of it after the last.
type networks struct {
	mu   sync.Mutex
	byID map[string]*lease
}

type lease struct {
	runs int // that have not ended; guarded by networks.mu

	loading sync.Mutex
	settled bool
	network sharedNetwork
	err     error
}

func newNetworks(pending []config.Planned) *networks {
	n := &networks{byID: map[string]*lease{}}
	for _, planned := range pending {
		if n.byID[planned.Network] == nil {
			n.byID[planned.Network] = &lease{}
		}
		n.byID[planned.Network].runs++
	}
	return n
}

// get remembers a network, or a mistake in its input. Another failure may pass, so the next run tries again.
func (n *networks) get(id string, load func() (sharedNetwork, error)) (sharedNetwork, error) {
	n.mu.Lock()
	l := n.byID[id]
	n.mu.Unlock()

	l.loading.Lock()
	defer l.loading.Unlock()
	if !l.settled {
		l.network, l.err = load()
		_, badInput := errors.AsType[*fault.Input](l.err)
		l.settled = l.err == nil || badInput
	}
	return l.network, l.err
}

func (n *networks) release(id string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.byID[id].runs--; n.byID[id].runs == 0 {
		delete(n.byID, id)
	}
}
