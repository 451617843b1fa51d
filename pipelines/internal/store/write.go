package store

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

const unfinishedPrefix = privatePrefix + "unfinished-"

// removeUnfinished removes what killed commands left unfinished. A young file may be a cluster task's.
func (f *Folder) removeUnfinished() {
	entries, _ := os.ReadDir(f.Dir) // leftovers are harmless, so failing to remove them is too
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), unfinishedPrefix) && time.Since(info.ModTime()) > time.Minute {
			_ = os.Remove(filepath.Join(f.Dir, entry.Name()))
		}
	}
}

// Declare makes these the runs of the folder's experiment.
func (f *Folder) Declare(name string, keys []string, runs []Listed) error {
	f.warnOfOutdated(runs)
	f.Manifest = Manifest{Format: format, Version: Version, Revision: record.Revision, Name: name, Keys: append([]string{}, keys...), Runs: runs}
	data, err := record.Marshal(f.Manifest)
	if err != nil {
		return err
	}
	path := filepath.Join(f.Dir, manifestFile)
	if before, err := os.ReadFile(path); err == nil && bytes.Equal(before, data) {
		return nil
	}
	// Were this file lost in a power cut, the folder would no longer be recognised.
	if err := writeFile(path, f.Dir, true, writeBytes(data)); err != nil {
		return err
	}
	// What sums up another matrix must not pass for this one's, should this one never end.
	return f.remove(append(f.tableFiles(nil), summaryFile, RunsFile, PointsFile, BacktestFile, PromisesFile, CalibrationFile)...)
}

// warnOfOutdated explains why runs that an earlier release stored are about to be made again.
func (f *Folder) warnOfOutdated(runs []Listed) {
	if f.Manifest.Revision >= record.Revision {
		return
	}
	outdated := map[string]bool{}
	for _, listed := range f.Manifest.Runs {
		if _, err := os.Stat(f.runPath(listed.ID)); err == nil {
			outdated[listed.ID] = true
		}
	}
	for _, listed := range runs {
		delete(outdated, listed.ID)
	}
	if len(outdated) > 0 {
		f.warn("%d of the runs in %s are from an earlier release, which could misread inputs and lose points; their files stay, and those still asked for are made again", len(outdated), f.Dir)
	}
}

func (f *Folder) runPath(id string) string {
	return filepath.Join(f.Dir, "runs", filepath.Base(id)+".json")
}

// tableFiles lists the files of the stored summary's tables, but for those to keep.
func (f *Folder) tableFiles(keep []record.Table) (names []string) {
	stored, err := f.Summary()
	if err != nil {
		return nil // a damaged summary is about to be replaced
	}
	for _, table := range stored.Tables {
		if !slices.ContainsFunc(keep, func(kept record.Table) bool { return kept.Name == table.Name }) {
			csv, markdown, latex := TableFiles(table.Name)
			names = append(names, csv, markdown, latex)
		}
	}
	return names
}

func (f *Folder) remove(names ...string) error {
	for _, name := range names {
		if err := os.Remove(filepath.Join(f.Dir, filepath.FromSlash(name))); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// ForgetFailure removes a run if it failed.
func (f *Folder) ForgetFailure(id string) error {
	run, err := f.Run(id)
	if run == nil || run.Status != record.Failed {
		return err
	}
	return f.remove("runs/" + id + ".json")
}

// PutRun stores a run. It does not wait for the disk: a file that a power cut damages counts as missing.
// A failure sets aside the paths that an earlier try found. They leave the results, since the failure
// may show them to be wrong.
func (f *Folder) PutRun(run *record.Run) error {
	if run.Status == record.Failed {
		earlier, err := f.Run(run.ID)
		if err == nil && earlier != nil && len(earlier.Points) > 0 {
			err = f.WriteJSON("earlier/"+run.ID+".json", earlier)
		}
		if err != nil {
			return err
		}
	}
	return f.WriteJSON("runs/"+run.ID+".json", run)
}

// AddRun stores a run unless it has a file, in which case the error is [fs.ErrExist]. It is the file
// server that decides, and not what this machine remembers of the folder.
func (f *Folder) AddRun(run *record.Run) error {
	data, err := record.Marshal(run)
	if err != nil {
		return err
	}
	path := f.runPath(run.ID)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return writeError(path, err)
	}
	scratch := filepath.Join(f.Dir, unfinishedPrefix+rand.Text())
	defer os.Remove(scratch) //nolint:errcheck // A later command removes a leftover.
	if err := os.WriteFile(scratch, data, 0o666); err != nil {
		return writeError(path, err)
	}
	err = os.Link(scratch, path)
	if err != nil && !errors.Is(err, fs.ErrExist) {
		err = os.Rename(scratch, path) // the file system has no hard links
	}
	return writeError(path, err)
}

// PutSummary stores the summary, and removes the files of the tables that it no longer has.
func (f *Folder) PutSummary(summary *record.Summary) error {
	stale := f.tableFiles(summary.Tables)
	if err := f.WriteJSON(summaryFile, summary); err != nil {
		return err
	}
	return f.remove(stale...)
}

// PutGeometry stores a network's geometry, and gives its name, which is empty if it has none. The
// name comes from the content, so all grids of one size share a file.
func (f *Folder) PutGeometry(net *network.Network) (string, error) {
	geometry := record.NewGeometry(net)
	if geometry == nil {
		return "", nil
	}
	data, err := json.Marshal(geometry)
	if err != nil {
		return "", err
	}
	sum := sha256.Sum256(data)
	name := hex.EncodeToString(sum[:8])
	if _, written := f.geometries.Load(name); !written {
		if err := f.WriteBytes("networks/"+name+".json", data); err != nil {
			return "", err
		}
		f.geometries.Store(name, true)
	}
	return name, nil
}

// Write replaces the file with this slash-separated name in the folder, whole or not at all.
func (f *Folder) Write(name string, write func(io.Writer) error) error {
	path := filepath.Join(f.Dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return writeError(path, err)
	}
	return writeFile(path, f.Dir, false, write)
}

// WriteBytes is like [Folder.Write] for data that is at hand.
func (f *Folder) WriteBytes(name string, data []byte) error { return f.Write(name, writeBytes(data)) }

// WriteJSON is like [Folder.Write] for a value that [record.Write] takes.
func (f *Folder) WriteJSON(name string, value any) error {
	return f.Write(name, func(w io.Writer) error { return record.Write(w, value) })
}

// WriteBytes is like [WriteFile] for data that is at hand.
func WriteBytes(path string, data []byte) error { return WriteFile(path, writeBytes(data)) }

// WriteFile replaces any file, whole or not at all.
func WriteFile(path string, write func(io.Writer) error) error {
	// A device or a pipe, such as /dev/stdout, is written to, never replaced.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = fill(file, false, write)
		}
		return writeError(path, err)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return writeFile(path, filepath.Dir(path), true, write)
}

func writeBytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func writeFile(path, scratchDir string, durable bool, write func(io.Writer) error) error {
	scratch := filepath.Join(scratchDir, unfinishedPrefix+rand.Text())
	file, err := os.OpenFile(scratch, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return writeError(path, err)
	}
	err = fill(file, durable, write)
	if err == nil {
		err = os.Rename(scratch, path)
	}
	if err != nil {
		_ = os.Remove(scratch) // the first error is the one to report
	}
	return writeError(path, err)
}

// fill writes a file and closes it.
func fill(file *os.File, durable bool, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 16<<10)
	err := write(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if err == nil && durable {
		err = file.Sync()
	}
	if closing := file.Close(); err == nil {
		err = closing
	}
	return err
}

// writeError names the file that the user knows, not the unfinished one.
func writeError(path string, err error) error {
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, onPath.Err)
	}
	if onLink, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, onLink.Err)
	}
	return err
}
