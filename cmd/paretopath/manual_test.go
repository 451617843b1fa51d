//go:build unix

package main

import (
	"flag"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/testenv"
)

var update = flag.Bool("update", false, "rewrite the output that the manual's examples show")

// TestManual follows each page from top to bottom, in a folder of its own, and fails on a block that
// it cannot use. docs/contributing.md says what it does with each kind.
func TestManual(t *testing.T) {
	for _, p := range manual(t) {
		t.Run(filepath.Base(p.path), func(t *testing.T) {
			t.Parallel()
			newReader(t).follow(p)
		})
	}
}

// reader does what a page says.
type reader struct {
	*testing.T
	dir, checkout string
	server        *running // the last that the page has started
}

// newReader works in a folder that has only a copy of configs, and ../shared beside it.
func newReader(t *testing.T) *reader {
	r := &reader{T: t, dir: filepath.Join(t.TempDir(), "reader"), checkout: testenv.Root(t)}
	r.check(os.CopyFS(filepath.Join(r.dir, "configs"), os.DirFS(filepath.Join(r.checkout, "configs"))))
	r.check(os.Symlink(filepath.Join(r.checkout, "..", "shared"), filepath.Join(r.dir, "..", "shared")))
	return r
}

func (r *reader) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// example runs a subtest, so that an example which lacks something skips only itself.
func (r *reader) example(name string, do func(*reader)) {
	r.Run(name, func(t *testing.T) { do(&reader{T: t, dir: r.dir, checkout: r.checkout, server: r.server}) })
}

func (r *reader) follow(p page) {
	var updated strings.Builder
	copied := 0
	for i, b := range p.blocks {
		name := fmt.Sprint("line ", b.line)
		switch {
		case b.file != "":
			r.save(b.file, b.body)
			if !used(p.blocks, i) {
				r.Errorf("%s: no later command uses %s", name, b.file)
			}
		case b.language == "sh" && strings.HasPrefix(b.body, "paretopath serve ") && len(commands(b.body)) == 1:
			r.openMap(strings.Fields(b.body)[2:])
		case b.language == "sh":
			r.example(name, func(r *reader) { r.shell(b.body, b.notes) })
		case b.language == "console" && strings.HasPrefix(b.body, "$ "):
			r.example(name, func(r *reader) {
				right := r.session(b.body)
				updated.WriteString(p.text[copied:b.offset] + right)
				copied = b.offset + len(b.body)
			})
		case b.language == "python" && i+1 < len(p.blocks) && p.blocks[i+1].language == "text":
			r.example(name, func(r *reader) { r.python(b, p.blocks[i+1].body) })
		case b.language == "text" && i > 0 && p.blocks[i-1].language == "python": // its output
		case b.language == "ini":
			r.example(name, func(r *reader) { r.startService(b.body) })
		case b.language == "text" && b.notes.ignores != "":
		default:
			r.Errorf("%s: this block of %q is neither run nor saved; see docs/contributing.md", name, b.language)
		}
		if b.notes != (notes{}) && !takesNotes(b) {
			r.Errorf("%s: the notes of this block have no effect", name)
		}
	}
	if *update && copied > 0 {
		r.check(os.WriteFile(p.path, []byte(updated.String()+p.text[copied:]), 0o666))
	}
}

func takesNotes(b block) bool {
	if b.notes.ignores != "" {
		return b.language == "text"
	}
	return b.language == "python" || b.language == "sh" && !strings.HasPrefix(b.body, "paretopath serve ")
}

func (r *reader) save(file, content string) {
	path := filepath.Join(r.dir, file)
	r.check(os.MkdirAll(filepath.Dir(path), 0o777))
	r.check(os.WriteFile(path, []byte(content), 0o666))
}

// used tells whether a later command names the file of a block, or compiles it if it is of Go. The
// command may also name a later file, that names this one.
func used(blocks []block, i int) bool {
	file := blocks[i].file
	use := `(^|[^\w./-])` + regexp.QuoteMeta(file) + `([^\w./-]|$)`
	if filepath.Ext(file) == ".go" {
		use = `go (run|build|test)\b`
		if strings.HasSuffix(file, "_test.go") {
			use = `go test\b`
		}
		if dir := filepath.Dir(file); dir != "." {
			use += `.* \./` + regexp.QuoteMeta(dir) + `\b`
		}
	}
	uses := regexp.MustCompile(use).MatchString
	for later := i + 1; later < len(blocks); later++ {
		switch b := blocks[later]; {
		case b.file == file:
			return false
		case b.file != "" && uses(b.body) && used(blocks, later):
			return true
		case b.language == "sh" && uses(b.body):
			return true
		case b.language == "console" && slices.ContainsFunc(commands(b.body), func(line string) bool { return line[0] == '$' && uses(line) }):
			return true
		}
	}
	return false
}

// manualAddress is where the server listens by default. The test's own has a free port.
const manualAddress = "http://127.0.0.1:8080"

// run gives a script to an interpreter, with the checkout's path in CHECKOUT and the reader's in HERE.
func (r *reader) run(interpreter, script string) (output string, exit int) {
	if strings.Contains(script, "../shared") {
		testenv.Shared(r, "data")
	}
	if r.server != nil {
		script = strings.ReplaceAll(script, manualAddress, r.server.url)
	}
	for _, address := range regexp.MustCompile(`https?://[\w.:-]+`).FindAllString(script, -1) {
		if r.server == nil || address != r.server.url {
			r.Fatalf("%s\nasks %s, which is no server that the page has started", script, address)
		}
	}
	words := append(strings.Fields(interpreter), script)
	command := exec.CommandContext(r.Context(), words[0], words[1:]...)
	command.Dir = r.dir
	command.Env = append(os.Environ(), "CHECKOUT="+r.checkout, "HERE="+r.dir, "GOBIN="+filepath.Join(r.dir, "installed"), "no_proxy=127.0.0.1,"+os.Getenv("no_proxy"))
	out, err := command.CombinedOutput()
	return string(out), status(err)
}

const sh = "sh -ec"

func (r *reader) succeed(interpreter, script string) string {
	output, exit := r.run(interpreter, script)
	if exit != 0 {
		r.Fatalf("%s\nends with status %d:\n%s", script, exit, output)
	}
	return output
}

// replace applies a note that has the form "OLD => NEW".
func (r *reader) replace(script, note string) string {
	if note == "" {
		return script
	}
	old, replacement, found := strings.Cut(note, " => ")
	if !found || !strings.Contains(script, old) {
		r.Fatalf("the note %q replaces nothing in\n%s", note, script)
	}
	return strings.ReplaceAll(script, old, replacement)
}

// withNotes runs a script that must succeed, and does around it what its notes say.
func (r *reader) withNotes(interpreter, script string, n notes) string {
	if output, exit := r.run(sh, n.needs); exit != 0 {
		testenv.Missing(r, fmt.Sprintf("this machine fails %s: %s", n.needs, output))
	}
	r.succeed(sh, n.first)
	output := r.succeed(interpreter, script)
	mustContain(r, output, n.prints)
	r.succeed(sh, n.then)
	return output
}

var (
	// ofTheCheckout is a Go command on the project's own packages.
	ofTheCheckout = regexp.MustCompile(`\bgo \w+ (-n )?(\./|-C )(cmd|core|pipelines|plugins)\b`)
	// ofCI is a command that runs these very tests, or builds an earlier release.
	ofCI = regexp.MustCompile(`^(go test \./\.\.\.|\.ci/\w+)( +#.*)?$`)
)

// shell runs the commands of a script in one shell.
func (r *reader) shell(script string, n notes) {
	var lines []string
	for _, command := range commands(r.replace(script, n.replaces)) {
		switch match := ofCI.FindStringSubmatch(command); {
		case match != nil:
			r.leaveToCI(match[1])
		case ofTheCheckout.MatchString(command):
			lines = append(lines, `cd "$CHECKOUT"`, command+" "+n.adds, `cd "$HERE"`)
		default:
			lines = append(lines, command+" "+n.adds)
		}
	}
	output := r.withNotes(sh, strings.Join(lines, "\n"), n)
	// To go test, a pattern that matches nothing is no failure.
	if strings.Contains(script, " -bench ") && !regexp.MustCompile(`(?m)^Benchmark\S+\s+\d+\s`).MatchString(output) {
		r.Errorf("%s\nruns no benchmark:\n%s", script, output)
	}
	if strings.Contains(script, " -fuzz ") {
		mustContain(r, output, "fuzz: elapsed")
	}
}

// leaveToCI checks that .ci/run has the command, which a test cannot run.
func (r *reader) leaveToCI(command string) {
	script := read(r, r.checkout, ".ci", "run")
	if command != ".ci/run" && !regexp.MustCompile(`(?m)^`+regexp.QuoteMeta(command)+`( |$)`).MatchString(script) {
		r.Errorf("neither a test nor .ci/run runs %s", command)
	}
}

func (r *reader) python(program block, shown string) {
	if got := r.withNotes("/usr/bin/python3 -c", r.replace(program.body, program.notes.replaces), program.notes); got != shown {
		r.Errorf("it prints\n%s\nbut the page shows\n%s", got, shown)
	}
}

// openMap starts the server with these arguments, and asks for its page.
func (r *reader) openMap(args []string) {
	r.server = serve(r, args...)
	if code, page := r.server.ask(r.Context(), "/", ""); code != http.StatusOK || !strings.Contains(page, "<html") {
		r.Errorf("serve %v answers with status %d:\n%.200s", args, code, page)
	}
}

// startService runs the command of a systemd unit on a generated grid, with the unit's credential.
func (r *reader) startService(unit string) {
	match := regexp.MustCompile(`\nExecStart=\S+/paretopath serve \S+ (.*)\nLoadCredential=(\w+):`).FindStringSubmatch(unit)
	if match == nil {
		r.Fatal("the block is no unit that serves with a credential")
	}
	r.save(match[2], "secret\r\n")
	s := serve(r, append(strings.Fields(strings.ReplaceAll(match[1], "%d", r.dir)), "tegp")...)
	s.want(r.T, 401, "{}")
	s.token = "secret"
	s.want(r.T, 200, "{}", `"complete"`)
	await(r.T, "the log", func() bool { return strings.Contains(s.log.String(), `"status":200`) })
}

var measuredTime = regexp.MustCompile(`\b(in|after) [\d.e+-]+ m?s\b`)

// session runs the commands of a block, and gives the block as it should read.
func (r *reader) session(block string) string {
	var right strings.Builder
	for _, step := range strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")[1:] {
		command := commands(step)[0]
		shown := strings.TrimPrefix(step+"\n", command+"\n")
		got, exit := r.run(sh, command)
		if exit != 0 {
			got += fmt.Sprintf("[exit %d]\n", exit)
		}
		if measuredTime.ReplaceAllString(got, "") == measuredTime.ReplaceAllString(shown, "") {
			got = shown
		} else if !*update {
			r.Errorf("%s gives\n%s\nbut the page shows\n%s", command, got, shown)
		}
		right.WriteString("$ " + command + "\n" + got)
	}
	return right.String()
}
