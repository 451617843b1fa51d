package pipelines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/figure"
	"github.com/paretopath/paretopath/pipelines/internal/geojson"
	"github.com/paretopath/paretopath/pipelines/internal/gpx"
	"github.com/paretopath/paretopath/pipelines/internal/record"
	"github.com/paretopath/paretopath/pipelines/internal/registry"
	"github.com/paretopath/paretopath/pipelines/internal/report"
	"github.com/paretopath/paretopath/pipelines/internal/sheet"
	"github.com/paretopath/paretopath/pipelines/internal/store"
)

// Exports names the files to make from one result. Any may be empty.
type Exports struct {
	Report      string   // an HTML page
	Figures     []string // each SVG, PDF or PNG, by its ending
	GeoJSON     string
	GPX         string
	Policy      string // a CSV table of a time-adaptive policy, which only a search can give
	PolicyPoint int    // which point of the adaptive front that is, from 1
}

// check finds what it can before the search, whose answer would otherwise be lost.
func (e Exports) check() error {
	for _, path := range e.Figures {
		if _, err := figure.FormatOf(path); err != nil {
			return err
		}
	}
	paths := e.paths()
	for i, path := range paths {
		if err := checkOutput(path); err != nil {
			return err
		}
		if slices.Contains(paths[:i], path) {
			return &fault.Input{File: path, Problem: "two outputs have this name", Cure: "give each a file of its own"}
		}
	}
	return nil
}

func (e Exports) paths() (paths []string) {
	for _, path := range slices.Concat(e.Figures, []string{e.Report, e.GeoJSON, e.GPX, e.Policy}) {
		if path != "" {
			paths = append(paths, filepath.Clean(path))
		}
	}
	return paths
}

// spareInputs refuses to write over a file of the network, or over another input.
func spareInputs(outputs []string, net *registry.Network, others ...string) error {
	named, found := net.Files()
	for _, output := range outputs {
		target, err := os.Stat(output)
		if err != nil || !target.Mode().IsRegular() {
			continue
		}
		for _, input := range slices.Concat(named, found, others) {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return &fault.Input{File: output, Problem: "this is an input, and would be written over", Cure: "name another file to write"}
			}
		}
	}
	return nil
}

func checkOutput(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return &fault.Input{File: path, Problem: "this is a folder", Cure: "name a file to write"}
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return &fault.Input{File: path, Problem: "there is no folder " + filepath.Dir(path), Cure: "make it first"}
	}
	return nil
}

// write makes all the files but the policy, and gives the names of those that it has made.
func (e Exports) write(name string, result *record.Result, geometry *record.Geometry) (written []string, err error) {
	save := func(path string, write func(io.Writer) error) {
		if path == "" {
			return
		}
		if failure := store.WriteFile(path, write); failure != nil {
			err = errors.Join(err, failure)
		} else {
			written = append(written, path)
		}
	}
	save(e.Report, func(w io.Writer) error { return report.Query(w, name, result, geometry) })
	save(e.GeoJSON, func(w io.Writer) error { return geojson.Write(w, result, geometry) })
	save(e.GPX, func(w io.Writer) error { return gpx.Write(w, result, geometry) })
	for _, path := range e.Figures {
		save(path, func(w io.Writer) error {
			format, err := figure.FormatOf(path)
			if err != nil {
				return err
			}
			return figure.Write(w, format, result)
		})
	}
	return written, err
}

// Report writes the report of a result folder, or else the exports of one of its runs. That run
// need not be named if it is the only one. Given a run and no exports, it writes that run's report.
func (p *Program) Report(ctx context.Context, dir, id string, exports Exports) error {
	if err := exports.check(); err != nil {
		return err
	}
	folder, err := store.Open(dir)
	if err != nil {
		return err
	}
	onlyReport := len(exports.Figures) == 0 && exports.GeoJSON == "" && exports.GPX == ""
	if id == "" && onlyReport {
		line, err := p.writeReport(ctx, folder, exports.Report)
		if err != nil {
			return err
		}
		return p.print(line)
	}
	runs := folder.Manifest.Runs
	if id == "" && len(runs) == 1 {
		id = runs[0].ID
	} else if id == "" {
		return &fault.Input{File: dir, Problem: fmt.Sprintf("the folder has %d runs", len(runs)), Cure: "choose one from " + store.RunsFile + " with --run"}
	}
	run, err := folder.Run(id)
	if err != nil {
		return err
	} else if run == nil {
		return &fault.Input{File: dir, Problem: fmt.Sprintf("there is no run %q", id), Cure: "choose a finished one from " + store.RunsFile}
	}
	geometry, err := folder.Geometry(run.Geometry)
	if err != nil {
		return err
	}
	if onlyReport && exports.Report == "" {
		exports.Report = filepath.Join(dir, "report-"+id+".html")
	}
	written, err := exports.write(folder.Manifest.Name, &run.Result, geometry)
	for _, path := range written {
		err = errors.Join(err, p.print("Wrote "+sheet.Printable(path)+"\n"))
	}
	return err
}

// writeReport writes the report of a folder, by default into it, and gives the line that names it.
func (p *Program) writeReport(ctx context.Context, folder *store.Folder, path string) (string, error) {
	defer p.busy("writing the report")()
	path = cmp.Or(path, filepath.Join(folder.Dir, store.ReportFile))
	if err := store.WriteFile(path, func(w io.Writer) error { return report.Experiment(ctx, w, folder) }); err != nil {
		return "", err
	}
	return "Report: " + sheet.Printable(path) + "\n", nil
}

// renewReport writes the report if it is wanted or is there already. It gives the line that names it,
// or the command that makes one.
func (p *Program) renewReport(ctx context.Context, folder *store.Folder, wanted bool) (string, error) {
	if _, err := os.Stat(filepath.Join(folder.Dir, store.ReportFile)); wanted || err == nil {
		return p.writeReport(ctx, folder, "")
	}
	return "For a page to explore them in: paretopath report " + sheet.ShellWord(folder.Dir) + "\n", nil
}
