package static

import (
	"cmp"
	"strconv"

	"github.com/paretopath/paretopath/core/network"
)

// Numbered adds links between nodes whose ids are whole numbers.
type Numbered struct {
	links     *Links
	firstThru int64
	nodes     []network.Node // by number, plus 1, for the small numbers that most files use
}

// Numbered starts on about this many links. Paths never cross the nodes below firstThru.
func (s *Links) Numbered(links int, firstThru int64) *Numbered {
	return &Numbered{links: s, firstThru: firstThru, nodes: make([]network.Node, links+1024)}
}

// Join adds a one-way link, and its ends if they are new.
func (n *Numbered) Join(ends [2]int64, link Link) error {
	tail, tailErr := n.node(ends[0])
	head, headErr := n.node(ends[1])
	if err := cmp.Or(tailErr, headErr); err != nil {
		return err
	}
	_, err := n.links.join(tail, head, link)
	return err
}

func (n *Numbered) node(number int64) (network.Node, error) {
	small := number < int64(len(n.nodes))
	if small && n.nodes[number] > 0 {
		return n.nodes[number] - 1, nil
	}
	u, err := n.links.AddNode(strconv.FormatInt(number, 10))
	if err != nil {
		return 0, err
	}
	if small {
		n.nodes[number] = u + 1
	}
	if number < n.firstThru {
		n.links.SetEndpointOnly(u)
	}
	return u, nil
}
