package sdk

import (
	"fmt"
	"io"
	"log/slog"
	"math"
	"os"
	"sync"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/paretopath/paretopath/plugins/internal/wire"
)

// Serve answers paretopath's calls, and returns when paretopath is done or gone; main should then
// return too. It exits the program if p is not valid, or if paretopath did not start it.
func Serve(p Plugin) {
	server, err := newServer(p)
	if err != nil {
		fmt.Fprintf(os.Stderr, "plugin %s: %v\n", p.Name, err)
		os.Exit(1)
	}
	if os.Getenv(wire.Handshake.MagicCookieKey) != wire.Handshake.MagicCookieValue {
		fmt.Fprintf(os.Stderr, "This is %s %s, a plugin that paretopath starts. To see what it offers, run:\n\n  paretopath components --plugin %s\n", p.Name, p.Version, os.Args[0])
		os.Exit(2)
	}

	stdout, stderr := os.Stdout, os.Stderr
	slog.SetDefault(slog.New(slog.NewJSONHandler(stderr, &slog.HandlerOptions{Level: slog.LevelDebug})))
	// go-plugin reroutes both streams through gRPC, which loses the last output of a plugin that dies.
	server.connected = sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })

	over := make(chan struct{}, 2)
	go func() {
		// The host holds the other end open, so this ends when the host does, even by SIGKILL.
		_, _ = io.Copy(io.Discard, os.Stdin)
		over <- struct{}{}
	}()
	go func() {
		plugin.Serve(&plugin.ServeConfig{
			HandshakeConfig: wire.Handshake,
			Plugins:         wire.Plugins(server),
			Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Warn, Output: stderr, JSONFormat: true}),
			GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
				// One journey cannot be split, however long its distribution.
				return grpc.NewServer(append(options, grpc.MaxRecvMsgSize(math.MaxInt32),
					grpc.StaticStreamWindowSize(wire.StreamWindow), grpc.StaticConnWindowSize(wire.ConnectionWindow))...)
			},
		})
		over <- struct{}{}
	}()
	<-over
}
