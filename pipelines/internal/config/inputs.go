package config

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/setting"
)

// inputs remembers the hashes of input files.
type inputs struct {
	mu    sync.Mutex
	files map[string]hashed
}

type hashed struct {
	sum  string
	info os.FileInfo // from before it was read
}

func (in *inputs) hash(ctx context.Context, path string) (string, error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if known, ok := in.files[path]; ok {
		return known.sum, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", setting.Unreadable(path, err)
	}
	sum, err := hashPath(ctx, path, info)
	if err != nil {
		return "", err
	}
	in.files[path] = hashed{sum, info}
	return sum, nil
}

// Unchanged checks that files are still those that were hashed, so that no result is stored under
// the ID of other input.
func (e *Experiment) Unchanged(files []record.Input) error {
	e.inputs.mu.Lock()
	defer e.inputs.mu.Unlock()
	for _, file := range files {
		before := e.inputs.files[file.Path].info
		if now, err := os.Stat(file.Path); err != nil || now.Size() != before.Size() || !now.ModTime().Equal(before.ModTime()) {
			return fmt.Errorf("%s has changed since the experiment started; run it again", file.Path)
		}
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// hashPath hashes a file's bytes, or the names and hashes of all that a folder holds.
func hashPath(ctx context.Context, path string, info os.FileInfo) (string, error) {
	hash := sha256.New()
	var err error
	switch {
	case info.IsDir():
		err = hashFolder(ctx, hash, path)
	case info.Mode().IsRegular():
		err = hashFile(ctx, hash, path)
	default:
		return "", &fault.Input{File: path, Problem: "an experiment cannot read from a pipe or a device", Cure: "save the data to a file"}
	}
	if _, placed := errors.AsType[*fault.Input](err); err != nil && !placed && ctx.Err() == nil {
		err = setting.Unreadable(path, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), err
}

func hashFolder(ctx context.Context, hash io.Writer, dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		info, err := os.Stat(path)
		// A link to a folder is not followed, since it may lead back here.
		if err != nil || !info.Mode().IsRegular() && !entry.IsDir() {
			continue
		}
		sum, err := hashPath(ctx, path, info)
		if err != nil {
			return err
		}
		fmt.Fprintf(hash, "%q%s", entry.Name(), sum)
	}
	return nil
}

func hashFile(ctx context.Context, hash io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	const part = 4 << 20 // takes milliseconds, so an interrupt is soon noticed
	for err == nil {
		if _, err = io.CopyN(hash, file, part); err == nil {
			err = ctx.Err()
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(err, file.Close())
}
