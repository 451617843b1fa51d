package config

import (
	"math"
	"strconv"

	"github.com/paretopath/paretopath/pipelines/internal/registry"
)

// revision gives the latest record.Revision whose corrections can change this run's answer. It is
// part of the run's ID, so an answer from before it stays in its file and is not taken as done.
//
// Revision 1 corrected how tables, workbooks, GMNS, TNTP and tiny weights are read, and which values
// count as equal. A generated grid reads no file, and its costs are whole numbers.
//
// Revision 2 corrected how GMNS's codes of direction are read, and times.end in a table with no starts.
func (r *Run) revision() int {
	network := r.Network.Settings
	switch kind := r.Network.Name(); {
	case kind == "gmns" || network.Get("times").Get("end") != nil:
		return 2
	case kind != "tegp" || len(r.Plugins()) > 0 || hasNearTies(r.Network):
		return 1
	}
	return 0
}

// hasNearTies reports whether a grid's costs are so large that a difference of 1 nears the tolerance.
func hasNearTies(grid *registry.Network) bool {
	const safe = 1e5 // leaves room for a path of 1,000 links
	for _, key := range []string{"costs.max", "penalties.min", "penalties.max"} {
		if value, _ := strconv.ParseFloat(grid.Settings.At(key).Text, 64); math.Abs(value) > safe {
			return true
		}
	}
	return false
}
