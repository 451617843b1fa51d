// Package shortest finds shortest paths under fixed link lengths, by Dijkstra's method.
package shortest

import (
	"context"
	"math"
	"slices"

	"github.com/paretopath/paretopath/core/network"
)

// Tree holds the shortest paths between one root and every node.
type Tree struct {
	Distance []float64      // +Inf where there is no path
	Via      []network.Link // the link at each node that leads towards the root, or -1
}

// From grows the tree of paths that start at root. Lengths are by link, and not negative;
// +Inf leaves a link out.
func From(ctx context.Context, net *network.Network, root network.Node, length []float64) (Tree, error) {
	return grow(ctx, net, root, length, net.Out, net.Head)
}

// To grows the tree of paths that end at root; see [From].
func To(ctx context.Context, net *network.Network, root network.Node, length []float64) (Tree, error) {
	return grow(ctx, net, root, length, net.In, net.Tail)
}

func grow(ctx context.Context, net *network.Network, root network.Node, length []float64,
	links func(network.Node) []network.Link, far func(network.Link) network.Node,
) (Tree, error) {
	tree := Tree{slices.Repeat([]float64{math.Inf(1)}, net.NodeCount()), slices.Repeat([]network.Link{-1}, net.NodeCount())}
	tree.Distance[root] = 0
	for heap := (Heap{{ID: int32(root)}}); len(heap) > 0; {
		item := heap.Pop()
		if item.Key > tree.Distance[item.ID] {
			continue
		}
		if err := ctx.Err(); err != nil {
			return Tree{}, err
		}
		for _, l := range links(network.Node(item.ID)) {
			if v, distance := far(l), item.Key+length[l]; distance < tree.Distance[v] {
				tree.Distance[v], tree.Via[v] = distance, l
				heap.Push(Item{Key: distance, ID: int32(v)})
			}
		}
	}
	return tree, nil
}

// Path follows a tree made by [To] from u to the root. It gives nil if there is no such path.
func (t Tree) Path(net *network.Network, u network.Node) []network.Link {
	var links []network.Link
	for l := t.Via[u]; l >= 0; l = t.Via[net.Head(l)] {
		links = append(links, l)
	}
	return links
}
