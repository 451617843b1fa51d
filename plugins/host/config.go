package host

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/fault"
)

const defaultTimeout = 10 * time.Second

// Config says which plugin to start, and how.
type Config struct {
	Path    string        `yaml:"path" help:"The plugin's program, or NAME for the program paretopath-NAME beside paretopath or on PATH."`
	Args    []string      `yaml:"args" help:"Arguments for the program."`
	SHA256  string        `yaml:"sha256" help:"Start the plugin only if the program, followed by each argument that is a file, has this SHA-256 hash."`
	Timeout time.Duration `yaml:"timeout" help:"Longest that the plugin may take to start, or show no progress in a call; 10s if not given."`
}

// UnmarshalText takes a bare name or path.
func (c *Config) UnmarshalText(text []byte) error {
	*c = Config{Path: string(text)}
	return nil
}

// Validate checks what needs no look at the disk. Its error is a *[fault.Input].
func (c Config) Validate() error {
	hash, err := hex.DecodeString(c.SHA256)
	switch {
	case c.Path == "":
		return &fault.Input{Key: "path", Problem: "a plugin has no name or path", Cure: "give one, such as risk or ./bin/my-plugin"}
	case err != nil || c.SHA256 != "" && len(hash) != sha256.Size:
		return &fault.Input{Key: "sha256", Problem: fmt.Sprintf("%q is not a SHA-256 hash", c.SHA256), Cure: "give the 64 hexadecimal digits that sha256sum prints"}
	case c.Timeout < 0:
		return &fault.Input{Key: "timeout", Problem: "the timeout is negative", Cure: "give a length such as 30s"}
	}
	return nil
}

// locate gives the absolute path of a plugin's program. Text with a slash is a path, which starts
// from dir unless it is absolute. Any other is a NAME: the program paretopath-NAME, beside the
// running program or else on PATH. Its error wraps a *[fault.Input] if there is no such program.
func locate(plugin, dir string) (string, error) {
	if !strings.ContainsAny(plugin, "/"+string(filepath.Separator)) {
		return locateName(plugin, dir)
	}
	path, err := filepath.Abs(under(dir, plugin))
	if err != nil {
		return "", err
	}
	program, err := exec.LookPath(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", &fault.Input{Problem: fmt.Sprintf("plugin %q is missing: there is no file %q", plugin, path), Cure: "build it, or correct the path"}
	case err != nil:
		return "", &fault.Input{Problem: fmt.Sprintf("plugin %q cannot be run: %v", plugin, errors.Unwrap(err)), Cure: "name a program, and make it executable with chmod +x"}
	}
	return program, nil
}

func locateName(name, dir string) (string, error) {
	program := "paretopath-" + name
	candidates := []string{program}
	if self, err := os.Executable(); err == nil {
		candidates = []string{filepath.Join(filepath.Dir(self), program), program}
	}
	for _, candidate := range candidates {
		if path, err := exec.LookPath(candidate); err == nil {
			return filepath.Abs(path)
		}
	}
	cure := "install it in one of those places, or give its path"
	if short, ok := strings.CutPrefix(name, "paretopath-"); ok {
		cure = fmt.Sprintf("name it %q, or give its path", short)
	}
	if isFile(under(dir, name)) {
		cure = fmt.Sprintf("write %q for the file of that name", "./"+name)
	}
	return "", &fault.Input{Problem: fmt.Sprintf("plugin %q is missing: there is no program %q beside paretopath or on PATH", name, program), Cure: cure}
}

func under(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(cmp.Or(dir, "."), path)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// hashProgram covers the arguments that are files too, since for `python3 plugin.py` the program
// alone says nothing of what the plugin does.
func hashProgram(ctx context.Context, program string, args []string, dir string) (string, error) {
	hash := sha256.New()
	for _, name := range append([]string{program}, args...) {
		if path := under(dir, name); isFile(path) {
			if err := copyFile(ctx, hash, path); err != nil {
				return "", err
			}
		}
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func copyFile(ctx context.Context, to io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	for err == nil {
		_, err = io.CopyN(to, file, 1<<20)
		err = cmp.Or(ctx.Err(), err)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
