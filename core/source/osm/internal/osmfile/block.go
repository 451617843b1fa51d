package osmfile

import (
	"fmt"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// The fields of the messages PrimitiveBlock, StringTable and PrimitiveGroup.
const (
	blockStrings     = 1
	blockGroup       = 2
	blockGranularity = 17
	blockLatOffset   = 19
	blockLonOffset   = 20

	tableString = 1

	groupNode     = 1
	groupDense    = 2
	groupWay      = 3
	groupRelation = 4
)

// The fields of the messages Node, DenseNodes, Way and Relation. All that are read are numbers or
// lists of numbers.
const (
	elementID     = 1
	elementKeys   = 2
	elementValues = 3

	nodeLat   = 8
	nodeLon   = 9
	denseTags = 10

	wayNodes = 8
	wayLats  = 9
	wayLons  = 10

	relationRoles = 8
	relationIDs   = 9
	relationKinds = 10

	lastField = 10
)

// blockDecoder gives the elements of data blocks to a handler.
type blockDecoder struct {
	handler Handler

	strings              []string
	granularity          int64 // nanodegrees to a unit of the block's coordinates
	latOffset, lonOffset int64 // nanodegrees

	fields  [lastField + 1][]int64 // of the current element
	tags    tag.List
	members []Member
}

func (d *blockDecoder) decode(content []byte) error {
	d.strings = d.strings[:0]
	d.granularity = 100
	d.latOffset, d.lonOffset = 0, 0
	// The groups come before the fields that say how to read them, so the block is read twice.
	block := message{rest: content}
	for block.next() {
		switch block.field {
		case blockStrings:
			block.damaged = block.damaged || !d.readStrings(block.bytes)
		case blockGranularity:
			d.granularity = int64(block.number)
		case blockLatOffset:
			d.latOffset = int64(block.number)
		case blockLonOffset:
			d.lonOffset = int64(block.number)
		}
	}
	if block.damaged || d.granularity <= 0 {
		return damage("the block's content cannot be decoded")
	}
	block = message{rest: content}
	for block.next() {
		if block.field != blockGroup {
			continue
		}
		err := d.readGroup(block.bytes)
		if err != nil {
			return err
		}
	}
	return nil
}

// readStrings reads the table with one allocation: every string is a part of one copy.
func (d *blockDecoder) readStrings(data []byte) (ok bool) {
	all := string(data)
	table := message{rest: data}
	for table.next() {
		if table.field == tableString {
			end := len(data) - len(table.rest)
			d.strings = append(d.strings, all[end-len(table.bytes):end])
		}
	}
	return !table.damaged
}

func (d *blockDecoder) readGroup(data []byte) error {
	group := message{rest: data}
	for group.next() {
		if group.field > groupRelation {
			continue
		}
		err := d.readElement(group.field, group.bytes)
		if err != nil {
			return err
		}
	}
	if group.damaged {
		return damage("a group of elements cannot be decoded")
	}
	return nil
}

// readElement reads one field of a group.
func (d *blockDecoder) readElement(kind protowire.Number, data []byte) error {
	if !d.readFields(data) {
		return damage("an element cannot be decoded")
	}
	if kind == groupDense {
		return d.denseNodes()
	}
	id, err := d.idAndTags()
	switch {
	case err != nil:
		return err
	case kind == groupNode:
		return d.node(id)
	case kind == groupRelation:
		return d.relation(id)
	case kind == groupWay:
		d.way(id)
	}
	return nil
}

// readFields reads the numbers of an element, and skips who changed it and when.
func (d *blockDecoder) readFields(data []byte) (ok bool) {
	for i := range d.fields {
		d.fields[i] = d.fields[i][:0]
	}
	element := message{rest: data}
	for element.next() {
		field := element.field
		if field <= elementValues || field >= nodeLat && field <= lastField {
			d.fields[field] = element.appendNumbers(d.fields[field])
		}
	}
	return !element.damaged
}

func (d *blockDecoder) isString(index int64) bool { return uint64(index) < uint64(len(d.strings)) }

func (d *blockDecoder) addTag(key, value int64) error {
	if !d.isString(key) || !d.isString(value) {
		return damage("a tag names a string that the block does not have")
	}
	d.tags = append(d.tags, tag.Tag{Key: d.strings[key], Value: d.strings[value]})
	return nil
}

// idAndTags reads what a single node, a way and a relation have in common.
func (d *blockDecoder) idAndTags() (int64, error) {
	keys, values := d.fields[elementKeys], d.fields[elementValues]
	if len(d.fields[elementID]) != 1 || len(keys) != len(values) {
		return 0, damage("an element has no id, or keys and values that do not pair up")
	}
	d.tags = d.tags[:0]
	for i, key := range keys {
		err := d.addTag(key, values[i])
		if err != nil {
			return 0, err
		}
	}
	return d.fields[elementID][0], nil
}

// emitNode takes coordinates in the block's own units.
func (d *blockDecoder) emitNode(id, lon, lat int64, tags tag.List) error {
	degrees := func(offset, units int64) float64 {
		return (float64(offset) + float64(d.granularity)*float64(units)) / 1e9
	}
	at, err := position(id, degrees(d.lonOffset, lon), degrees(d.latOffset, lat))
	if err == nil {
		d.handler.Node(id, at, tags)
	}
	return err
}

func (d *blockDecoder) node(id int64) error {
	lats, lons := d.fields[nodeLat], d.fields[nodeLon]
	if len(lats) != 1 || len(lons) != 1 {
		return damage("a node has no position")
	}
	signed := func(zigzag int64) int64 { return protowire.DecodeZigZag(uint64(zigzag)) }
	return d.emitNode(signed(id), signed(lons[0]), signed(lats[0]), d.tags)
}

func (d *blockDecoder) denseNodes() error {
	ids, lats, lons := d.fields[elementID], d.fields[nodeLat], d.fields[nodeLon]
	if len(lats) != len(ids) || len(lons) != len(ids) {
		return damage(fmt.Sprintf("%d nodes have %d latitudes and %d longitudes", len(ids), len(lats), len(lons)))
	}
	sumDeltas(ids)
	sumDeltas(lats)
	sumDeltas(lons)
	// The tags of all nodes are one list of keys and values, with a 0 after each node's.
	pairs := d.fields[denseTags]
	for i, id := range ids {
		d.tags = d.tags[:0]
		for len(pairs) > 0 && pairs[0] != 0 {
			if len(pairs) == 1 {
				return damage("a node's tag has no value")
			}
			err := d.addTag(pairs[0], pairs[1])
			if err != nil {
				return err
			}
			pairs = pairs[2:]
		}
		pairs = pairs[min(1, len(pairs)):]
		err := d.emitNode(id, lons[i], lats[i], d.tags)
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *blockDecoder) way(id int64) {
	nodes, lats, lons := d.fields[wayNodes], d.fields[wayLats], d.fields[wayLons]
	sumDeltas(nodes)
	// With the feature LocationsOnWays a way brings the positions of its nodes.
	if len(lats) == len(nodes) && len(lons) == len(nodes) {
		sumDeltas(lats)
		sumDeltas(lons)
		for i, node := range nodes {
			_ = d.emitNode(node, lons[i], lats[i], nil) // a position off the globe marks a missing node
		}
	}
	d.handler.Way(id, nodes, d.tags)
}

func (d *blockDecoder) relation(id int64) error {
	roles, ids, kinds := d.fields[relationRoles], d.fields[relationIDs], d.fields[relationKinds]
	if len(roles) != len(ids) || len(kinds) != len(ids) {
		return damage(fmt.Sprintf("relation %d has %d members, %d roles and %d types", id, len(ids), len(roles), len(kinds)))
	}
	sumDeltas(ids)
	d.members = d.members[:0]
	for i, member := range ids {
		if !d.isString(roles[i]) || uint64(kinds[i]) > uint64(Relation) {
			return damage(fmt.Sprintf("a member of relation %d has no role or type", id))
		}
		d.members = append(d.members, Member{Kind: Kind(kinds[i]), ID: member, Role: d.strings[roles[i]]})
	}
	d.handler.Relation(id, d.members, d.tags)
	return nil
}
