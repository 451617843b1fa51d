package record

import (
	"encoding/json"
	"runtime/debug"
	"sync"
	"time"
)

// Run is a result with all that is needed to say where it came from.
type Run struct {
	Result
	ID string `json:"id"`
	// Problem is equal for runs that ask the same question, however they go about answering it.
	Problem    string                     `json:"problem"`
	Parameters map[string]json.RawMessage `json:"parameters"` // its place in the matrix that first asked for it
	Settings   json.RawMessage            `json:"settings"`   // with every default filled in
	Limits     Limits                     `json:"limits,omitzero"`
	Inputs     []Input                    `json:"inputs"`
	Geometry   string                     `json:"geometry,omitempty"`  // names a file in the folder's networks
	BadInput   bool                       `json:"bad_input,omitempty"` // the run failed, and the user must correct something
	Version    string                     `json:"version"`
	Finished   time.Time                  `json:"finished"`
}

// Limits are those under which a run was made. Zero is no limit.
type Limits struct {
	Seconds float64 `json:"seconds,omitempty"`
	Bytes   int64   `json:"bytes,omitempty"`
}

// Input is a file that a run read.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// Plugin is a plugin that a run used.
type Plugin struct {
	Name    string   `json:"name"`
	Version string   `json:"version"`
	SHA256  string   `json:"sha256"`
	Args    []string `json:"args,omitempty"`
}

// Version is this program's version: its module's, which Go derives from the commit if it has no tag.
var Version = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
})
