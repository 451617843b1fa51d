package static

import (
	"strconv"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// Numbered adds links between nodes whose ids are whole numbers.
type Numbered struct {
	*Links
	firstThru int64
	nodes     []network.Node // by number, plus 1, for the small numbers that most files use
}

// NewNumbered starts a network of about this many nodes and links, whose lengths have this unit if
// they have one. Paths never cross the nodes below firstThru.
func NewNumbered(spec network.Spec, nodes, links int, lengthUnit scalar.Unit, firstThru int64) (*Numbered, error) {
	const spare = 1024 // numbers, so that a small file needs no header
	s, err := newLinks(spec, nodes, links, lengthUnit.Size > 0)
	if err != nil {
		return nil, err
	}
	s.LengthsIn(lengthUnit, "length_unit")
	return &Numbered{Links: s, firstThru: firstThru, nodes: make([]network.Node, nodes+spare)}, nil
}

// Declare adds the nodes 1 to count. Added in order, their ids take no memory.
func (n *Numbered) Declare(count int) error {
	for number := range int64(count) {
		if _, err := n.node(number + 1); err != nil {
			return err
		}
	}
	return nil
}

// Join adds a one-way link, and its ends if they are new. Its length counts only if it has a unit.
func (n *Numbered) Join(ends [2]int64, link *Link) error {
	tail, err := n.node(ends[0])
	if err != nil {
		return err
	}
	head, err := n.node(ends[1])
	if err != nil {
		return err
	}
	_, err = n.join(tail, head, link)
	return err
}

func (n *Numbered) node(number int64) (network.Node, error) {
	small := number < int64(len(n.nodes))
	if small && n.nodes[number] > 0 {
		return n.nodes[number] - 1, nil
	}
	u, err := n.AddNode(strconv.FormatInt(number, 10))
	if err != nil {
		return 0, err
	}
	if small {
		n.nodes[number] = u + 1
	}
	if number < n.firstThru {
		n.SetEndpointOnly(u)
	}
	return u, nil
}
