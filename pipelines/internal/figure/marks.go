package figure

import (
	"image/color"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/pipelines/internal/record"
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart. Shapes repeat what they say.
var (
	white  = color.RGBA{255, 255, 255, 255}
	ink    = color.RGBA{34, 34, 34, 255}
	grey   = color.RGBA{130, 138, 146, 255}
	faint  = color.RGBA{232, 234, 237, 255}
	tint   = color.RGBA{234, 243, 250, 255}
	blue   = color.RGBA{0, 114, 178, 255}
	green  = color.RGBA{0, 158, 115, 255}
	orange = color.RGBA{213, 94, 0, 255}
	purple = color.RGBA{170, 80, 140, 255}
)

// series is a set of values that are drawn alike, and a line of the legend.
type series struct {
	name   string
	values [][2]float64
	draw   func(points []xy) []shape
	sample []xy // what the legend draws, around (0, 0)
}

// marker gives a series of regular polygons.
func marker(name string, values [][2]float64, radius float64, corners int, angle float64, fill, stroke color.RGBA) series {
	return series{name, values, func(points []xy) (shapes []shape) {
		for _, at := range points {
			shapes = append(shapes, shape{points: regular(at, radius, corners, angle), fill: fill, stroke: stroke, width: 0.7})
		}
		return shapes
	}, []xy{{0, 0}}}
}

func polyline(name string, values [][2]float64, stroke color.RGBA, width, dash float64) series {
	return series{name, values, func(points []xy) []shape {
		return []shape{{points: points, stroke: stroke, width: width, dash: dash}}
	}, []xy{{-6, 0}, {6, 0}}}
}

// triangles lie between neighbouring extreme points, and hold all the other efficient ones.
func triangles(extreme [][2]float64) series {
	return series{"Triangles", extreme, func(points []xy) (shapes []shape) {
		for i := 1; i < len(points); i++ {
			corners := []xy{points[i-1], {points[i].x, points[i-1].y}, points[i]}
			shapes = append(shapes, shape{points: corners, fill: tint}, shape{points: corners, stroke: grey, width: 0.5, dash: 1.8})
		}
		return shapes
	}, []xy{{-5, -3}, {5, 3}}}
}

// plotted gives what a result has to show, from back to front. With one criterion, the first
// coordinate is the path's number.
func plotted(result *record.Result) []series {
	kinds := map[core.Kind][][2]float64{}
	var given [][2]float64
	points := slices.Concat(result.Points, result.BeatenBy)
	for i, point := range points {
		var at [2]float64
		if copy(at[:], point.Values) == 1 {
			at = [2]float64{float64(i + 1), at[0]}
		}
		if (result.Task == record.Evaluation || result.Task == record.Policy) && i < len(result.Points) {
			given = append(given, at)
		} else {
			kinds[point.Kind] = append(kinds[point.Kind], at)
		}
	}
	var all []series
	// The paths that beat a given one are only a part of the front, which does not show its hull.
	if extreme := kinds[core.Extreme]; len(extreme) > 1 && result.Task != record.Evaluation {
		all = append(all, triangles(extreme), polyline("Hull", extreme, blue, 0.8, 0))
	}
	if adaptive := result.Adaptive; adaptive != nil && len(adaptive.Points) == 1 {
		all = append(all, marker("Time-adaptive", adaptive.Points, 5.5, 24, 0, white, purple))
	} else if adaptive != nil {
		all = append(all, polyline("Time-adaptive", adaptive.Points, purple, 1.3, 3.5))
	}
	size := 2.4
	if len(points) > 60 {
		size = 1.7
	}
	all = append(all,
		marker("Path", kinds[""], size, 24, 0, blue, blue),
		marker("Unsupported", kinds[core.Unsupported], size*0.9, 24, 0, white, orange),
		marker("Supported", kinds[core.Supported], size*1.3, 4, 0, green, green),
		marker("Extreme", kinds[core.Extreme], size*1.3, 4, math.Pi/4, blue, blue),
		marker("Given", given, 3.6, 3, -math.Pi/2, ink, ink),
	)
	return slices.DeleteFunc(all, func(s series) bool { return len(s.values) == 0 })
}
