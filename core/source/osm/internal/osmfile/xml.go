package osmfile

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/stream"
	"github.com/paretopath/paretopath/core/source/internal/xmlscan"
	"github.com/paretopath/paretopath/core/source/osm/internal/tag"
)

// xmlReader stops its scanner at the first error, so what is read after that does not matter.
type xmlReader struct {
	*xmlscan.Scanner
	handler Handler

	// These are of the latest element.
	kind    Kind
	id      int64
	version []byte
	tags    tag.List
	nodes   []int64
	members []Member
}

// elementDepth is that of the children of <osm>.
const elementDepth = 2

func readXML(text *stream.Text, handler Handler) error {
	r := &xmlReader{Scanner: xmlscan.New(text), handler: handler}
	hasRoot := r.Next()
	switch {
	case text.Err() != nil:
		return text.Err()
	case hasRoot && string(r.Name) == "osmChange":
		return &fault.Input{Problem: "the file holds changes to a map, and no map", Cure: "give an extract, as .osm.pbf or .osm"}
	case !hasRoot || string(r.Name) != "osm":
		return &fault.Input{Problem: "the file is neither OpenStreetMap PBF nor OpenStreetMap XML", Cure: "check that the download is whole, and is no web page"}
	}
	for r.Next() {
		kind, isElement := kindNamed(r.Name)
		switch {
		case r.End || r.Depth() != elementDepth:
		case string(r.Name) == "remark":
			r.readRemark()
		case isElement && string(r.Value("action")) != "delete": // JOSM saves what its user has deleted, with this mark
			r.readElement(kind)
		}
	}
	return r.Err()
}

func kindNamed(name []byte) (kind Kind, ok bool) {
	switch string(name) {
	case "node":
		return Node, true
	case "way":
		return Way, true
	case "relation":
		return Relation, true
	}
	return 0, false
}

// readRemark refuses a file in which Overpass reports an error.
func (r *xmlReader) readRemark() {
	r.KeepText = true
	for r.Child(elementDepth) { // Only the text before the end tag matters.
	}
	r.KeepText = false
	if bytes.Contains(r.Text, []byte("error")) {
		r.Check(&fault.Input{Problem: fmt.Sprintf("the server stopped before the map was whole: %.200q", bytes.TrimSpace(r.Text)), Cure: "ask for a smaller area, or download an extract"})
	}
}

func (r *xmlReader) readElement(kind Kind) {
	id := r.whole("id")
	version := r.Value("version")
	switch {
	case string(r.Value("visible")) == "false":
		r.Check(History(fmt.Sprintf("%s %d is marked as deleted", r.Name, id)))
	case kind == r.kind && id == r.id && len(version) > 0 && len(r.version) > 0 && !bytes.Equal(version, r.version):
		r.Check(History(fmt.Sprintf("%s %d is there in two versions", r.Name, id)))
	}
	r.kind = kind
	r.id = id
	r.version = append(r.version[:0], version...)
	r.tags = r.tags[:0]
	r.nodes = r.nodes[:0]
	r.members = r.members[:0]
	var at Position
	if kind == Node {
		at = r.position(id)
	}
	for r.Child(elementDepth) {
		r.readChild()
	}
	switch {
	case r.Err() != nil:
	case kind == Node:
		r.handler.Node(id, at, r.tags)
	case kind == Way:
		r.handler.Way(id, r.nodes, r.tags)
	default:
		r.handler.Relation(id, r.members, r.tags)
	}
}

func (r *xmlReader) readChild() {
	switch string(r.Name) {
	case "tag":
		r.tags = append(r.tags, tag.Tag{Key: string(r.Value("k")), Value: string(r.Value("v"))})
	case "nd":
		id := r.whole("ref")
		r.nodes = append(r.nodes, id)
		// A node of a way brings its position where Overpass wrote it with "out geom".
		if r.Value("lat") != nil {
			r.handler.Node(id, r.position(id), nil)
		}
	case "member":
		id := r.whole("ref")
		kind, ok := kindNamed(r.Value("type"))
		if !ok {
			r.badAttribute("type", "node, way or relation")
		}
		r.members = append(r.members, Member{Kind: kind, ID: id, Role: string(r.Value("role"))})
	}
}

func (r *xmlReader) whole(attribute string) int64 {
	value, err := strconv.ParseInt(string(r.Value(attribute)), 10, 64)
	if err != nil {
		r.badAttribute(attribute, "a whole number")
	}
	return value
}

func (r *xmlReader) degrees(attribute string) float64 {
	value, ok := scalar.Float(r.Value(attribute))
	if !ok {
		r.badAttribute(attribute, "a number of degrees")
	}
	return value
}

func (r *xmlReader) position(id int64) Position {
	at, err := position(id, r.degrees("lon"), r.degrees("lat"))
	r.Check(err)
	return at
}

func (r *xmlReader) badAttribute(attribute, want string) {
	r.Check(&fault.Input{Problem: fmt.Sprintf("<%s> has %s=%.40q", r.Name, attribute, r.Value(attribute)), Cure: "give " + want})
}
