package pipelines_test

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/pipelines"
	"github.com/paretopath/paretopath/pipelines/server"
)

// An exported alias makes an internal type's fields and methods public, and apidiff does not look behind it.
func TestWhatAliasesExportIsKept(t *testing.T) {
	const file = "testdata/aliased.txt"
	var names []string
	seen := map[reflect.Type]bool{}
	var visit func(of reflect.Type)
	visit = func(of reflect.Type) {
		if slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map}, of.Kind()) {
			visit(of.Elem())
		}
		if seen[of] || !strings.Contains(of.PkgPath(), "/internal/") {
			return
		}
		seen[of] = true
		for method := range reflect.PointerTo(of).Methods() {
			names = append(names, fmt.Sprintf("%s.%s %s", of, method.Name, method.Type))
		}
		if of.Kind() != reflect.Struct {
			return
		}
		for field := range of.Fields() {
			if field.IsExported() {
				names = append(names, fmt.Sprintf("%s.%s %s", of, field.Name, field.Type))
				visit(field.Type)
			}
		}
	}
	visit(reflect.TypeFor[pipelines.Result]())
	visit(reflect.TypeFor[pipelines.Decision]())
	visit(reflect.TypeFor[server.Bytes]())

	released := strings.Split(strings.TrimSpace(string(must(os.ReadFile(file)))), "\n")
	for _, name := range released {
		if !slices.Contains(names, name) {
			t.Errorf("%s was released, and is gone", name)
		}
	}
	for _, name := range names {
		if !slices.Contains(released, name) {
			t.Errorf("%s is newly public; add it to %s, or unexport it", name, file)
		}
	}
}
