package tabular_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/paretopath/paretopath/core/source"
	"github.com/paretopath/paretopath/core/source/internal/sourcetest"
	"github.com/paretopath/paretopath/core/source/tabular"
)

func TestFirstLeavesEveryRowToNext(t *testing.T) {
	for name, header := range map[string]string{
		"rows are read ahead":  "id,note",
		"no row is read ahead": "id," + strings.Repeat("n", 1<<20),
	} {
		t.Run(name, func(t *testing.T) {
			sourcetest.Files(t, "t.csv", header+"\n1,2\n3,4\n")
			r, err := tabular.Open(t.Context(), "t.csv", tabular.Options{Expect: []string{"id"}, Format: source.Format{Delimiter: ","}})
			if err != nil {
				t.Fatal(err)
			}
			defer r.Close()
			if got := []string{r.First(1), r.First(0), r.First(-1)}; !slices.Equal(got, []string{"2", "1", ""}) || r.Line() != 1 {
				t.Errorf("the first row has %q, and the line is %d", got, r.Line())
			}
			var ids []string
			for r.Next() {
				ids = append(ids, r.Text(0))
			}
			if !slices.Equal(ids, []string{"1", "3"}) || r.Err() != nil || !strings.Contains(r.String(), "2 rows") {
				t.Errorf("the rows are %q of %v, with the error %v", ids, r, r.Err())
			}
		})
	}
}
