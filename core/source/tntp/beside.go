package tntp

import (
	"bytes"
	"context"
	"slices"
	"strconv"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/check"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/stream"
)

// eachRow reads a node or flow file: any heading, then rows that start with this many numbers.
func (c Config) eachRow(ctx context.Context, path string, columns int, cure string, read func(r *row, numbers []float64, line int) error) error {
	var r row
	numbers, started := make([]float64, columns), false
	return stream.EachLine(ctx, path, check.Stream(c.Limits), func(text []byte, line int) error {
		if text[0]-'0' > 9 && (!started || text[0] == '~' || text[0] == ';') {
			return nil
		}
		started = true
		r.split(text, 0)
		r.fields = slices.DeleteFunc(r.fields, func(field []byte) bool { return bytes.Equal(field, []byte(":")) })
		for i := range numbers {
			var ok bool
			if numbers[i], ok = scalar.Float(r.field(i)); !ok {
				return &fault.Input{Problem: "the row does not start with " + strconv.Itoa(columns) + " numbers", Cure: cure}
			}
		}
		return read(&r, numbers, line)
	})
}

func (c Config) readNodes(ctx context.Context, path string, links *static.Links) error {
	places := static.NewPlaces(path, network.NoCoordinates)
	err := c.eachRow(ctx, path, 3, "give the node, x and y", func(_ *row, numbers []float64, line int) error {
		return places.Add(strconv.FormatFloat(numbers[0], 'f', -1, 64), network.Point{X: numbers[1], Y: numbers[2]}, line)
	})
	if err != nil {
		return err
	}
	links.Note("nodes", path)
	links.Place(places)
	return nil
}

// flows holds the volume and the time of links by their ends. Parallel links are matched in order.
type flows struct {
	file   string
	byEnds map[[2]int64][][2]float64
}

func (c Config) readFlows(ctx context.Context, path string) (*flows, error) {
	f := &flows{file: path, byEnds: map[[2]int64][][2]float64{}}
	err := c.eachRow(ctx, path, 4, "give the two nodes, the volume and the cost", func(r *row, numbers []float64, _ int) error {
		ends, err := r.ends()
		if err == nil && min(numbers[2], numbers[3]) < 0 {
			return &fault.Input{Problem: "the volume or the cost is negative", Cure: "correct it"}
		}
		f.byEnds[ends] = append(f.byEnds[ends], [2]float64{numbers[2], numbers[3]})
		return err
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}

func (f *flows) take(ends [2]int64) (volume, duration float64, found bool) {
	rows := f.byEnds[ends]
	if len(rows) == 0 {
		return 0, 0, false
	}
	f.byEnds[ends] = rows[1:]
	return rows[0][0], rows[0][1], true
}
