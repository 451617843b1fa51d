// Package host starts plugins, and offers their components as a [core.Criterion], a [core.Source]
// or a [core.Strategy].
//
// An error wraps a *[fault.Input] where the user must correct something: the plugin is missing, or
// refuses its options or its input. Any other error is the plugin's failure, and gives its name and
// its last log lines, or else is the error of the context that ended the call.
package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"github.com/rs/zerolog"
	"google.golang.org/grpc"

	"github.com/paretopath/paretopath/plugins/internal/wire"
)

const (
	exitGrace    = 200 * time.Millisecond // for a plugin to end by itself, before it is killed
	largestReply = 64 << 20
)

// Plugin is a running plugin. It is safe for concurrent use.
type Plugin struct {
	name     string // as the user gave it
	hash     string
	timeout  time.Duration
	manifest Manifest

	process *process
	client  *plugin.Client
	service wire.PluginClient
	closing sync.Once
}

// Start runs a plugin and reads its manifest. Relative paths in config start from dir, which is
// also the plugin's working folder; "" is the current one. The context bounds only the start.
// The caller must call [Plugin.Close].
func Start(ctx context.Context, config Config, dir string, log zerolog.Logger) (*Plugin, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	path, err := locate(config.Path, dir)
	if err != nil {
		return nil, err
	}
	name := wire.Printable(strings.Join(append([]string{config.Path}, config.Args...), " "))
	hash, err := hashProgram(ctx, path, config.Args, dir)
	if err != nil {
		return nil, fmt.Errorf("plugin %q cannot be hashed: %w", name, err)
	}
	if config.SHA256 != "" && !strings.EqualFold(config.SHA256, hash) {
		return nil, fmt.Errorf("plugin %q was not started: its sha256 is %s, not %s; restore it, or change sha256 if you trust it as it is now", name, hash, config.SHA256)
	}

	command := exec.Command(path, config.Args...)
	command.Dir = dir
	p := &Plugin{name: name, hash: hash, timeout: cmp.Or(config.Timeout, defaultTimeout)}
	p.process = newProcess(command, &outputLog{log: log.With().Str("plugin", name).Logger()})
	p.client = plugin.NewClient(p.clientConfig())
	if err := p.connect(ctx); err != nil {
		p.process.kill(errClosed)
		p.Close()
		return nil, err
	}
	log.Debug().Str("plugin", name).Str("path", path).Str("version", p.manifest.Version).Str("sha256", hash).Msg("plugin started")
	return p, nil
}

func (p *Plugin) clientConfig() *plugin.ClientConfig {
	return &plugin.ClientConfig{
		HandshakeConfig:  wire.Handshake,
		Plugins:          wire.Plugins(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		RunnerFunc: func(_ hclog.Logger, template *exec.Cmd, socketDir string) (runner.Runner, error) {
			p.process.prepare(template.Env, socketDir)
			return p.process, nil
		},
		SkipHostEnv:      true,
		StartTimeout:     24 * time.Hour, // connect keeps its own watch, which also covers the first call
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketRoot()},
		AutoMTLS:         usesTCP,
		Logger:           hclog.NewNullLogger(), // outputLog reads the plugin's output itself
		SyncStdout:       &lineWriter{emit: p.process.outputLog.record},
		SyncStderr:       &lineWriter{emit: p.process.outputLog.record},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithIdleTimeout(0), // the socket is gone once connected, so there is no second dial
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(largestReply)),
			grpc.WithStaticStreamWindowSize(wire.StreamWindow),
			grpc.WithStaticConnWindowSize(wire.ConnectionWindow),
		},
	}
}

// socketRoot is the temporary folder, unless that leaves no room in a socket's address of 104 bytes.
func socketRoot() string {
	if dir, err := filepath.Abs(os.TempDir()); err == nil && (len(dir) <= 60 || runtime.GOOS == "windows") {
		return dir
	}
	return "/tmp"
}

func (p *Plugin) connect(ctx context.Context) error {
	// go-plugin's start takes no context, but ends when the process does.
	defer context.AfterFunc(ctx, func() { p.process.kill(errClosed) })()
	// With its name gone, nothing else can reach the socket, and a killed host leaves no file behind.
	defer p.process.removeSocket()
	var described *wire.Manifest
	err := p.call(ctx, "starting", func(ctx context.Context, _ func()) error {
		protocol, err := p.client.Client()
		if err != nil {
			return err
		}
		service, err := protocol.Dispense(wire.Service)
		if err != nil {
			return err
		}
		p.service = service.(wire.PluginClient)
		described, err = p.service.Describe(ctx, &wire.DescribeRequest{})
		return err
	})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if p.manifest, err = decodeManifest(described); err != nil {
		return p.failure("starting", fmt.Errorf("its manifest is invalid: %w", err))
	}
	return nil
}

// Manifest is the plugin's account of itself. Its slices must not be changed.
func (p *Plugin) Manifest() Manifest { return p.manifest }

// SHA256 is the hash, in hexadecimal, of the program followed by each argument that is a file.
func (p *Plugin) SHA256() string { return p.hash }

// Alive is false once the plugin has died, been killed as frozen, or been closed. Its
// components then fail for good: close it and start it anew.
func (p *Plugin) Alive() bool { return p.process.endCause() == nil }

var errClosed = errors.New("it has been closed")

// Close ends the plugin and the processes that it started, by force if it does not go at once.
// It may be called more than once.
func (p *Plugin) Close() {
	p.closing.Do(func() {
		p.process.closeStdin()
		// go-plugin would wait for ever for a frozen plugin to answer its request to stop.
		defer time.AfterFunc(exitGrace, func() { p.process.kill(errClosed) }).Stop()
		p.client.Kill()
	})
}
