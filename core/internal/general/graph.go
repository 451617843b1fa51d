package general

import (
	"math"
	"slices"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/internal/kernel"
	"github.com/paretopath/paretopath/core/internal/shortest"
	"github.com/paretopath/paretopath/core/network"
)

// graph has a vertex for each node or, under turn rules, for each turn state. Its paths from origin
// to destination that use no key twice are the legal paths.
type graph struct {
	arcs              []arc   // by tail
	in                []int32 // the arcs, by head
	firstOut, firstIn []int32
	keys              int
}

type arc struct {
	tail, head int32
	link       network.Link
	key        int32 // its head's node or, under turn rules, its link
}

// The two vertices that every graph has.
const origin, destination = 0, 1

func (g *graph) vertices() int { return len(g.firstOut) - 1 }

// out gives the range of arcs that leave v.
func (g *graph) out(v int32) (first, end int32) { return g.firstOut[v], g.firstOut[v+1] }

func (g *graph) into(v int32) []int32 { return g.in[g.firstIn[v]:g.firstIn[v+1]] }

// newGraph has the usable links that can be reached from the origin.
func newGraph(problem *core.Problem) *graph {
	net := problem.Network
	positions := shortest.NewPositions(net, problem.Origin)
	g := &graph{keys: positions.Uses(), arcs: make([]arc, 0, net.LinkCount())}
	vertexOf := make([]int32, positions.Count()) // 0 until the position is reached
	positionOf := []shortest.Position{origin: positions.Start(), destination: -1}
	for v := int32(0); int(v) < len(positionOf); v++ {
		if v == destination {
			continue
		}
		for _, l := range net.Out(positions.Node(positionOf[v])) {
			next, legal := positions.Next(positionOf[v], l)
			if !legal || !problem.Usable(l) || !net.Open(l) {
				continue
			}
			a := arc{tail: v, head: destination, link: l, key: positions.Use(l)}
			if net.Head(l) != problem.Destination {
				if vertexOf[next] == 0 {
					vertexOf[next] = int32(len(positionOf))
					positionOf = append(positionOf, next)
				}
				a.head = vertexOf[next]
			}
			g.arcs = append(g.arcs, a)
		}
	}
	g.index(len(positionOf))
	return g
}

func (g *graph) index(vertices int) {
	g.firstOut = make([]int32, vertices+1)
	g.firstIn = make([]int32, vertices+1)
	for _, a := range g.arcs {
		g.firstOut[a.tail+1]++
		g.firstIn[a.head+1]++
	}
	for v := range vertices {
		g.firstOut[v+1] += g.firstOut[v]
		g.firstIn[v+1] += g.firstIn[v]
	}
	g.in = make([]int32, len(g.arcs))
	next := slices.Clone(g.firstIn)
	for i, a := range g.arcs {
		g.in[next[a.head]] = int32(i)
		next[a.head]++
	}
}

// restrict gives the graph of the kept arcs that lead from origin to destination, and for each of
// its vertices the one that it was here.
func (g *graph) restrict(keep []bool) (restricted *graph, was []int32) {
	leads := make([]bool, g.vertices())
	leads[destination] = true
	for queue := []int32{destination}; len(queue) > 0; queue = queue[1:] {
		for _, i := range g.into(queue[0]) {
			if tail := g.arcs[i].tail; keep[i] && !leads[tail] {
				leads[tail] = true
				queue = append(queue, tail)
			}
		}
	}
	restricted = &graph{keys: g.keys}
	was = []int32{origin, destination}
	becomes := make([]int32, g.vertices()) // 0 until the vertex is reached
	becomes[destination] = destination
	for v := int32(0); int(v) < len(was); v++ {
		for i, end := g.out(was[v]); i < end; i++ {
			a := g.arcs[i]
			if !keep[i] || !leads[a.head] {
				continue
			}
			if becomes[a.head] == 0 {
				becomes[a.head] = int32(len(was))
				was = append(was, a.head)
			}
			restricted.arcs = append(restricted.arcs, arc{tail: v, head: becomes[a.head], link: a.link, key: a.key})
		}
	}
	restricted.index(len(was))
	return restricted, was
}

// matrix has a row of equal width for each arc or each vertex.
type matrix struct {
	cells []float64
	width int
}

func newMatrix(rows, width int) matrix { return matrix{make([]float64, rows*width), width} }

func filledMatrix(rows, width int, value float64) matrix {
	return matrix{slices.Repeat([]float64{value}, rows*width), width}
}

func (m matrix) row(i int32) []float64 { return m.cells[int(i)*m.width:][:m.width] }

// lanes is row for a matrix of [kernel.Width] columns.
func (m matrix) lanes(i int32) *kernel.Lanes { return (*kernel.Lanes)(m.row(i)) }

func (m matrix) pick(rows []int32) matrix {
	picked := newMatrix(len(rows), m.width)
	for i, row := range rows {
		copy(picked.row(int32(i)), m.row(row))
	}
	return picked
}

// distances gives, for each column of lengths, the shortest distances from the origin or else to
// the destination. Dijkstra's method orders the vertices by the first column. Passes in that order
// then correct the other columns, which takes few where they rank paths much alike.
func (g *graph) distances(lengths matrix, root int32) matrix {
	distance := filledMatrix(g.vertices(), lengths.width, math.Inf(1))
	clear(distance.row(root))
	lowered := make([]bool, g.vertices())
	settled := make([]bool, g.vertices())
	heap := shortest.Heap{{ID: root}}
	relax := func(v, i, far int32) {
		if kernel.Lower(distance.row(far), distance.row(v), lengths.row(i)) {
			lowered[far] = true
			if !settled[far] {
				heap.Push(shortest.Item{Key: distance.row(far)[0], ID: far})
			}
		}
	}
	scan := func(v int32) {
		lowered[v] = false
		if root == origin {
			for i, end := g.out(v); i < end; i++ {
				relax(v, i, g.arcs[i].head)
			}
			return
		}
		for _, i := range g.into(v) {
			relax(v, i, g.arcs[i].tail)
		}
	}
	order := make([]int32, 0, g.vertices())
	for len(heap) > 0 {
		if v := heap.Pop().ID; !settled[v] {
			settled[v] = true
			order = append(order, v)
			scan(v)
		}
	}
	for again := true; again; {
		again = false
		for _, v := range order {
			if lowered[v] {
				again = true
				scan(v)
			}
		}
	}
	return distance
}

// shortestPath gives the arcs of a shortest path in one column, or nil if there is none.
func (g *graph) shortestPath(lengths, toGo matrix, column int) []int32 {
	if math.IsInf(toGo.row(origin)[column], 1) {
		return nil
	}
	// A breadth-first search over the tight arcs cannot be caught in a cycle of length 0.
	via := map[int32]int32{origin: -1}
	for queue := []int32{origin}; len(queue) > 0 && queue[0] != destination; queue = queue[1:] {
		v := queue[0]
		for i, end := g.out(v); i < end; i++ {
			head := g.arcs[i].head
			if _, seen := via[head]; !seen && lengths.row(i)[column]+toGo.row(head)[column] <= toGo.row(v)[column] {
				via[head] = i
				queue = append(queue, head)
			}
		}
	}
	var path []int32
	for i := via[destination]; i >= 0; i = via[g.arcs[i].tail] {
		path = append(path, i)
	}
	slices.Reverse(path)
	return path
}

// links gives those of a path of arcs, or nil if it uses a key twice.
func (g *graph) links(path []int32) []network.Link {
	var links []network.Link
	used := make(map[int32]bool, len(path))
	for _, i := range path {
		if used[g.arcs[i].key] {
			return nil
		}
		used[g.arcs[i].key] = true
		links = append(links, g.arcs[i].link)
	}
	return links
}
