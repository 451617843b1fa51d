// Package store keeps an experiment's results in a folder:
//
//	experiment.json   marks the folder as ours, and lists the runs of the latest matrix
//	runs/ID.json      one run each, those of earlier matrices too
//	earlier/ID.json   a partial run whose next try failed
//	networks/ID.json  the geometry of networks, shared by the runs on them
//	tables.json       the summary of the latest matrix
//
// Every file appears whole or not at all, so reading needs no lock.
package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// Version is that of the folder's format.
const Version = 1

const (
	format       = "paretopath-results"
	manifestFile = "experiment.json"
	summaryFile  = "tables.json"
	// privatePrefix starts the names of the lock and of unfinished files, which may be there before
	// the manifest is.
	privatePrefix = ".paretopath-"
)

// The files that are made from the runs, and are not read back.
const (
	RunsFile   = "summary.csv"
	PointsFile = "points.csv"
	ReportFile = "report.html"

	BacktestFile    = "backtest.json"
	PromisesFile    = "backtest.csv"
	CalibrationFile = "calibration.svg"
)

// TableFiles names the files of a table.
func TableFiles(table string) (csv, markdown, latex string) {
	stem := "tables/" + filepath.Base(table)
	return stem + ".csv", stem + ".md", stem + ".tex"
}

// Manifest describes the experiment that last ran in a folder.
type Manifest struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Revision is the [record.Revision] of the program that listed the runs.
	Revision int      `json:"revision,omitempty"`
	Name     string   `json:"name"`
	Keys     []string `json:"keys"` // of the matrix
	Runs     []Listed `json:"runs"`
}

// Listed is a run's place in the matrix. Places whose settings come to the same share an ID.
type Listed struct {
	ID         string   `json:"id"`
	Parameters []string `json:"parameters"` // one for each of the manifest's keys
}

// Folder is a folder of results. It is safe for concurrent use.
type Folder struct {
	Dir        string
	Manifest   Manifest
	geometries sync.Map // the names of those written
	warnings   []string
}

// Warnings lists what [Claim] and [Folder.Declare] have to tell the user.
func (f *Folder) Warnings() []string { return f.warnings }

func (f *Folder) warn(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// Open opens an existing folder.
func Open(dir string) (*Folder, error) {
	folder, err := Peek(dir)
	if err == nil && folder.Manifest.Format == "" {
		return nil, &fault.Input{File: dir, Problem: "there are no results here", Cure: "name a folder that paretopath run wrote"}
	}
	return folder, err
}

// Peek is like [Open], but takes a missing or empty folder as one with no results. It changes nothing.
func Peek(dir string) (*Folder, error) {
	folder := &Folder{Dir: dir}
	refuse := func(problem, cure string) (*Folder, error) {
		return nil, &fault.Input{File: dir, Problem: problem, Cure: cure}
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return refuse("this is a file, not a folder", "name a folder")
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if !slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return !strings.HasPrefix(entry.Name(), privatePrefix) }) {
		return folder, nil
	}
	data, err := os.ReadFile(filepath.Join(dir, manifestFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	// A newer format may give other fields other types. Unmarshal still fills in those that fit.
	err = json.Unmarshal(data, &folder.Manifest)
	switch manifest := folder.Manifest; {
	case manifest.Format == format && manifest.Version > Version:
		return refuse(fmt.Sprintf("the results have format %d, which is newer than this program's %d", manifest.Version, Version), "upgrade paretopath, or name another folder")
	case manifest.Format != format || err != nil:
		return refuse("the folder is not empty, and has no "+manifestFile+" written by paretopath", "name a folder that paretopath run wrote, or for a new run a new or empty one")
	}
	for _, listed := range folder.Manifest.Runs {
		if len(listed.Parameters) != len(folder.Manifest.Keys) {
			return refuse(manifestFile+" is damaged", "restore it, or name another folder")
		}
	}
	return folder, nil
}

// Run reads a run. It gives nil for one that is missing or damaged, which must be run again.
func (f *Folder) Run(id string) (*record.Run, error) {
	data, err := f.read("runs", id)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var run record.Run
	if intact := json.Unmarshal(data, &run) == nil && run.ID == id && run.Schema == record.Schema; !intact {
		return nil, nil
	}
	return &run, nil
}

// Geometry reads the geometry that a run names. It gives nil for the empty name.
func (f *Folder) Geometry(name string) (*record.Geometry, error) {
	if name == "" {
		return nil, nil
	}
	data, err := f.read("networks", name)
	if err != nil {
		return nil, err
	}
	var geometry record.Geometry
	if err := json.Unmarshal(data, &geometry); err != nil {
		return nil, fmt.Errorf("the geometry %s in %s is damaged: %w", name, f.Dir, err)
	}
	return &geometry, nil
}

// Summary reads the summary. It is empty while an experiment is under way.
func (f *Folder) Summary() (*record.Summary, error) {
	var summary record.Summary
	data, err := os.ReadFile(filepath.Join(f.Dir, summaryFile))
	if errors.Is(err, fs.ErrNotExist) {
		return &summary, nil
	} else if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, &summary); err != nil {
		return nil, fmt.Errorf("%s in %s is damaged; run the experiment again: %w", summaryFile, f.Dir, err)
	}
	return &summary, nil
}

func (f *Folder) read(kind, name string) ([]byte, error) {
	if strings.ContainsAny(name, `/\`) {
		return nil, fs.ErrNotExist
	}
	return os.ReadFile(filepath.Join(f.Dir, kind, name+".json"))
}
