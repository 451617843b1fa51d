package runner

import (
	"errors"
	"sync"
	"sync/atomic"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/config"
	"github.com/paretopath/paretopath/pipelines/internal/solver"
)

type sharedNetwork struct {
	solver.Loaded
	geometry string // its name in the folder
}

// lease loads a network for the first run that needs it, and lets go of it after the last.
type lease struct {
	runs atomic.Int64 // that have not ended

	loading sync.Mutex
	settled bool
	network sharedNetwork
	err     error
}

// leasesOf gives a lease for the ID of each network.
func leasesOf(pending []config.Planned) map[string]*lease {
	leases := map[string]*lease{}
	for _, planned := range pending {
		if leases[planned.Network] == nil {
			leases[planned.Network] = &lease{}
		}
		leases[planned.Network].runs.Add(1)
	}
	return leases
}

// get remembers a network, or a mistake in its input. Another failure may pass, so the next run tries again.
func (l *lease) get(load func() (sharedNetwork, error)) (sharedNetwork, error) {
	l.loading.Lock()
	defer l.loading.Unlock()
	if !l.settled {
		l.network, l.err = load()
		_, badInput := errors.AsType[*fault.Input](l.err)
		l.settled = l.err == nil || badInput
	}
	return l.network, l.err
}

func (l *lease) release() {
	if l.runs.Add(-1) == 0 {
		l.network = sharedNetwork{}
	}
}
