//go:build unix

package source_test

import (
	"fmt"
	"syscall"
	"testing"

	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
)

// processorTime is in nanoseconds. Unlike the clock, it does not count other work on the machine.
func processorTime(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return float64(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkGrowth loads as many rows as Manhattan has, and ten times that. The figures for a row should agree.
func BenchmarkGrowth(b *testing.B) {
	for _, links := range []int{9452, 94520} {
		rows := float64(links * rowsPerLink)
		b.Run(fmt.Sprintf("rows=%.0f", rows), func(b *testing.B) {
			config := madeUpCity(b, links)
			total, kept := allocated(b, config)
			start := processorTime(b)
			for b.Loop() {
				sourcetest.Load(b, config)
			}
			b.ReportMetric((processorTime(b)-start)/float64(b.N)/rows, "cpu-ns/row")
			b.ReportMetric(total/rows, "allocated-B/row")
			b.ReportMetric(kept/rows, "kept-B/row")
		})
	}
}
