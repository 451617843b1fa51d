// Command paretopath finds every best trade-off between two criteria over the loopless paths of a
// stochastic time-dependent network. It holds flags and help only; package pipelines does the work.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/paretopath/paretopath/cmd/internal/hugeheap"
)

func main() {
	hugeheap.Enable()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal ends the search in good order. A second one kills.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}
