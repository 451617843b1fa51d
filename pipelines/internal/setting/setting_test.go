package setting

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/paretopath/paretopath/core/fault"
)

type sample struct {
	ID    string            `yaml:"id"`
	Count int               `yaml:"count" min:"1" max:"100"`
	Share float64           `yaml:"share"`
	Wait  time.Duration     `yaml:"wait"`
	Mode  string            `yaml:"mode" enum:"fast,slow"`
	On    bool              `yaml:"on"`
	List  []string          `yaml:"list"`
	Names map[string]string `yaml:"names"`
}

func readSample(t *testing.T, content string) (value sample, err error) {
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	tree, err := ReadFile(path)
	if err == nil {
		err = Decode(tree, "", &value)
	}
	return value, err
}

const clean = "id: 010\ncount: 010\nshare: 1e-2\nwait: 1h 30m\non: yes\nlist: [0800, no, 1:30, é]\nnames: {a.b: 1.0}\n"

func TestTextStaysTextInEveryEncoding(t *testing.T) {
	want := sample{ID: "010", Count: 10, Share: 0.01, Wait: 90 * time.Minute, On: true, List: []string{"0800", "no", "1:30", "é"}, Names: map[string]string{"a.b": "1.0"}}
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	if err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{clean, "\uFEFF" + clean, wide, strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"), "---\n" + clean + "---\n"} {
		if got, err := readSample(t, content); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v, %v", content, got, err)
		}
	}
}

func aliasBomb() string {
	bomb := "a0: &a0 [x, x]\n"
	for i := 1; i < 40; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	return bomb
}

var refused = map[string]string{
	"Count: 1":             `s.yaml:1: unknown key "Count"; use one of: id, count`,
	"\ncount: 2.7":         `s.yaml:2: count: "2.7" is not a whole number`,
	"count: 101":           "from 1 to 100",
	"share: .nan":          "not a number",
	"wait: 30":             "not a length of time",
	"mode: fsat":           "use one of: fast, slow",
	"on: maybe":            "true or false",
	"id: [a]":              "a list does not fit here",
	"list: [a, ~]":         "is empty",
	"id: [a":               "not YAML",
	"names:\n\ta: b":       "s.yaml:2: the line is indented with a tab",
	"id:\u00a0a\ncount: 1": "s.yaml:1: the line has a no-break space",
	"id: \xe9":             "s.yaml:1",
	"id: &a [*a]":          "s.yaml:1",
	"\n\nnames:\n  a: b\n  c: d\n e: f\nid: a":   "s.yaml:6: this is not YAML",
	"id: a\nnames:\n  a: b\n  c: [d]\n    e: f":  "s.yaml:5: this is not YAML",
	"id: a\nlist:\n  - a\n  - b\n  c: d\non: no": "s.yaml:5: this is not YAML",
	"id: a\nlist: [a, , b]\non: no":              "s.yaml:2: this is not YAML",
	"id: a\nlist: [a\non: no\nmode: fast":        "s.yaml:2: this is not YAML",
	"id: a\ncount 1\non: no":                     "s.yaml:2: this is not YAML",
	"id: a\non: no\nlist: *b\nmode: fast":        "s.yaml:3: this is not YAML: unknown anchor",
	"names.a: b":                                 `unknown key "names.a"; write a inside names`,
	"- a":                                        "holds no settings",
	"":                                           "holds no settings",
}

func TestRefusals(t *testing.T) {
	for content, want := range refused {
		_, err := readSample(t, content)
		if _, ok := errors.AsType[*fault.Input](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want an input error with %q", content, err, want)
		}
	}
}

func TestWherePathsStart(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	for text, want := range map[string]string{"a": filepath.Join("dir", "a"), "~a": filepath.Join("dir", "~a"), "~/a": filepath.Join(home, "a"), home: home} {
		if got := Text(text, Place{Dir: "dir"}).Resolve(); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestLimitsCanBeMoved(t *testing.T) {
	if _, err := readSample(t, aliasBomb()); err == nil || !strings.Contains(err.Error(), AliasesVariable) {
		t.Errorf("a bomb gives %v", err)
	}
	const modest = "id: &a x\nlist: [*a, *a, *a]"
	if _, err := readSample(t, modest); err != nil {
		t.Fatal(err)
	}
	for _, variable := range []string{AliasesVariable, BytesVariable} {
		t.Setenv(variable, "2")
		if _, err := readSample(t, modest); err == nil || !strings.Contains(err.Error(), variable) {
			t.Errorf("%s=2 gives %v", variable, err)
		}
	}
}

// FuzzSettings checks that whatever is decoded can be written as JSON, and read back the same.
func FuzzSettings(f *testing.F) {
	f.Add(clean)
	for content := range refused {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		decode := func(data []byte) (value sample, err error) {
			tree, err := parse(data, Place{Source: "fuzz", Line: 1})
			if err == nil {
				err = Decode(tree, "", &value)
			}
			return value, err
		}
		first, err := decode([]byte(content))
		if _, isInput := errors.AsType[*fault.Input](err); isInput {
			return
		}
		written := Encode(first, sample{}).JSON()
		if err != nil || !json.Valid(written) {
			t.Fatalf("%v, %s", err, written)
		}
		// YAML refuses or folds a few characters that JSON leaves bare.
		if second, err := decode(written); err == nil && !strings.ContainsAny(string(written), "\u0085") && string(Encode(second, sample{}).JSON()) != string(written) {
			t.Errorf("%s comes back as %+v", written, second)
		}
	})
}
