// Package figure draws a result's points as SVG, PDF or PNG.
//
// One layout makes a [drawing] of polygons, lines and labels, and each format only renders that.
// A plotting library would add a millisecond and several megabytes to every start of the command.
package figure

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// Format is a kind of image file.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PDF Format = "pdf"
	PNG Format = "png"
)

// FormatOf tells a file's format from its name, or gives a *[fault.Input].
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case SVG, PDF, PNG:
		return format, nil
	}
	return "", &fault.Input{File: path, Problem: "the name does not tell the figure's format", Cure: "end it with .svg, .pdf or .png"}
}

// Write draws a result of any task and status. The same result gives the same bytes.
func Write(w io.Writer, format Format, result *record.Result) error {
	face, err := newTypeface()
	if err != nil {
		return err
	}
	d := layOut(result, face)
	switch format {
	case SVG:
		return writeSVG(w, d)
	case PDF:
		return writePDF(w, d, face)
	case PNG:
		return writePNG(w, d, face)
	}
	return fmt.Errorf("no figure format %q", format)
}
