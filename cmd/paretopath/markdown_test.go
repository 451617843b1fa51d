//go:build unix

package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/testenv"
)

// page is a file of the manual.
type page struct {
	path   string
	text   string
	prose  string // the text without its blocks
	blocks []block
}

// block is a fenced block.
type block struct {
	line     int    // of its opening fence
	offset   int    // of its body in the page's text
	language string // the fence's first word
	file     string // the name under which the page says to save it
	body     string
	notes    notes
}

// notes tell the test more about an example. Each is a comment on a line above the example's block,
// such as <!-- test adds: --trips 2 -->.
type notes struct {
	needs    string // a command that fails on a machine that cannot run the example
	first    string // a command that makes what a user would bring
	adds     string // words for the end of each command, where a flag overrules an earlier one
	replaces string // "OLD => NEW"
	prints   string // a part of the output
	then     string // a command that must succeed afterwards
	ignores  string // why a block of text is no example
}

func (n *notes) field(verb string) *string {
	return map[string]*string{
		"needs": &n.needs, "first": &n.first, "adds": &n.adds, "replaces": &n.replaces,
		"prints": &n.prints, "then": &n.then, "ignores": &n.ignores,
	}[verb]
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^((?:<!--[^\n]*-->\n)*)```(\\w*)(?: title=(\\S+))?\n(.*?)^```$")
	noteLine    = regexp.MustCompile(`^<!-- test (\w+): (.+) -->\n$`)
	goFileName  = regexp.MustCompile(`^// (\w+\.go)\n`)
	// otherBlock finds Markdown's other ways to write a block, and a note that is above none.
	otherBlock = regexp.MustCompile("(?m)(```|~~~|<pre|<!--|\n\n(    |\t)).*")
)

// manual reads the README and all the pages under docs.
func manual(t *testing.T) (pages []page) {
	root := testenv.Root(t)
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatal("the manual has no pages:", err)
	}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		pages = append(pages, readPage(t, path))
	}
	return pages
}

func readPage(t *testing.T, path string) page {
	p := page{path: path, text: read(t, path)}
	p.prose = fencedBlock.ReplaceAllString(p.text, "")
	for _, stray := range otherBlock.FindAllString(p.prose, -1) {
		t.Errorf("%s: the test cannot run %q; fence each example with ``` at the start of a line", path, stray)
	}
	for _, at := range fencedBlock.FindAllStringSubmatchIndex(p.text, -1) {
		part := func(template string) string { return string(fencedBlock.ExpandString(nil, template, p.text, at)) }
		b := block{offset: at[8], language: part("$2"), file: part("$3"), body: part("$4")}
		b.line = strings.Count(p.text[:b.offset], "\n")
		if name := goFileName.FindStringSubmatch(b.body); name != nil {
			b.file = name[1]
		}
		for line := range strings.Lines(part("$1")) {
			note := noteLine.FindStringSubmatch(line)
			if note == nil || b.notes.field(note[1]) == nil {
				t.Fatalf("%s:%d: %q is no note that the test knows", path, b.line, line)
			}
			*b.notes.field(note[1]) = note[2]
		}
		p.blocks = append(p.blocks, b)
	}
	return p
}

var codeSpan = regexp.MustCompile("`([^`]+)`")

// spans gives each piece of inline code, as one line.
func spans(prose string) (code []string) {
	for _, match := range codeSpan.FindAllStringSubmatch(prose, -1) {
		code = append(code, strings.Join(strings.Fields(match[1]), " "))
	}
	return code
}

var shellCommand = regexp.MustCompile(`(?:.*\\\n)*.+`)

// commands splits a script at the ends of its lines, but for those that a backslash continues.
func commands(script string) []string { return shellCommand.FindAllString(script, -1) }
