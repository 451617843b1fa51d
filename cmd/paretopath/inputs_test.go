package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/testenv"
)

// TestInputsManual runs each command of the page, and requires what the page shows below it.
func TestInputsManual(t *testing.T) {
	root, duration := testenv.Root(t), regexp.MustCompile(`Complete, in .*`)
	page := strings.ReplaceAll(read(t, root, "docs", "inputs.md"), "\r\n", "\n")
	blocks := regexp.MustCompile("(?s)```console(\n.*?)```").FindAllStringSubmatch(page, -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no examples")
	}
	t.Chdir(filepath.Join(root, "configs", "inputs"))
	for _, block := range blocks {
		for _, step := range strings.Split(block[1], "\n$ ")[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			var got string
			if words := strings.Fields(command); words[0] == "cat" {
				got = strings.ReplaceAll(read(t, words[1]), "\r\n", "\n")
			} else {
				got = paretopath(t, 0, words[1:]...)
			}
			plain := func(text string) string { return strings.TrimSpace(duration.ReplaceAllString(text, "")) }
			if plain(got) != plain(shown) {
				t.Errorf("%s gives\n%s\nbut the page shows\n%s", command, got, shown)
			}
		}
	}
}
