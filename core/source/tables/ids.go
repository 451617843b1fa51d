package tables

import (
	"fmt"
	"maps"
	"math"
	"strconv"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/geo"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
	"github.com/paretopath/paretopath/core/source/internal/timetable"
)

// nameLinks gives each link an id of its own. The second link with an id gets #2 after it, and so
// on; the way back along a two-way row gets /back. It returns those ways back, and the ids that a
// table of times must look up.
func (t *linksTable) nameLinks() (mirror map[network.Link]network.Link, roads map[string]timetable.Road) {
	mirror = map[network.Link]network.Link{}
	roads = map[string]timetable.Road{}
	repeated := t.repeatedIDs()
	against := map[[3]string]bool{} // of the links with a repeated id, by id and ends
	var before *static.Link
	var renamed int
	for i, l := range t.kept() {
		link, w := t.rows.Links.At(i), t.ways.At(i)
		id := link.ID
		if w.back && !w.alone && i > 0 && t.rows.Links.At(i-1) == before {
			link.ID = before.ID + static.BackSuffix
			mirror[l] = l - 1
			continue
		}
		before = link
		if !w.back && !repeated[id] {
			continue
		}
		_, twice := against[[3]string{id, link.From, link.To}]
		if twice && column.Is(t.Name(t.id), column.LinkID) {
			continue // it is the same link, which the network refuses
		}
		otherWay, hasOtherWay := against[[3]string{id, link.To, link.From}]
		isAgainst := hasOtherWay && !otherWay || !hasOtherWay && w.back
		if repeated[id] {
			against[[3]string{id, link.From, link.To}] = isAgainst
		}
		road := roads[id]
		if count := len(road.Along) + len(road.Against); count > 0 {
			link.ID += "#" + strconv.Itoa(count+1)
			renamed++
		}
		if isAgainst {
			road.Against = append(road.Against, l)
		} else {
			road.Along = append(road.Along, l)
		}
		roads[id] = road
	}
	if renamed > 0 {
		t.notes.Note("repeated ids", fmt.Sprintf("%d links repeat the id of an earlier one, and have #2, #3 and so on after it", renamed))
	}
	return mirror, roads
}

// repeatedIDs gives the ids that more than one row has.
func (t *linksTable) repeatedIDs() map[string]bool {
	if t.id < 0 {
		return nil
	}
	listed := func(yield func(string) bool) {
		for i, link := range t.rows.Links.All() {
			if w := t.ways.At(i); !link.Omitted && (w.alone || !w.back) && !yield(link.ID) {
				return
			}
		}
	}
	// Most tables number their links in order, and so need no map.
	var last string
	rising := true
	for id := range listed {
		rising = rising && (len(id) > len(last) || len(id) == len(last) && id > last)
		last = id
	}
	if rising {
		return nil
	}
	repeated := make(map[string]bool, t.count)
	for id := range listed {
		_, seen := repeated[id]
		repeated[id] = seen
	}
	maps.DeleteFunc(repeated, func(_ string, twice bool) bool { return !twice })
	return repeated
}

// placedEnds makes nodes of the positions of links' ends, as NPMRDS's TMC_Identification.csv needs.
type placedEnds struct {
	table    *column.Table
	columns  [2][2]int // for each end, of the longitude and the latitude
	places   *static.Places
	unplaced column.Tally
}

func findPlacedEnds(t *column.Table) *placedEnds {
	p := &placedEnds{table: t, places: static.NewPlaces(t.File, network.LonLat)}
	p.columns[0][0] = t.Need("from longitude", "", column.Usual(column.FromLon)...)
	p.columns[0][1] = t.Need("from latitude", "", column.Usual(column.FromLat)...)
	p.columns[1][0] = t.Need("to longitude", "", column.Usual(column.ToLon)...)
	p.columns[1][1] = t.Need("to latitude", "", column.Usual(column.ToLat)...)
	return p
}

// node gives the id of the row's first or last node, such as -104.8201_41.1399.
func (p *placedEnds) node(end int, link string) (string, error) {
	t, columns := p.table, p.columns[end]
	if scalar.IsMissing(t.Bytes(columns[0])) && scalar.IsMissing(t.Bytes(columns[1])) {
		p.unplaced.Add(t.Line())
		return link + [2]string{"/start", "/end"}[end], nil
	}
	given, err := t.Point(columns[0], columns[1])
	if err != nil {
		return "", err
	}
	// Six decimals are a tenth of a metre, which joins ends that differ only in how they were printed.
	at := network.Point{X: math.Round(given.X*1e6)/1e6 + 0, Y: math.Round(given.Y*1e6)/1e6 + 0}
	if !geo.OnEarth(at) {
		return "", t.Fault(columns[0], fmt.Sprintf("%v, %v is no longitude and latitude", given.X, given.Y), "check their order")
	}
	id := strconv.FormatFloat(at.X, 'f', -1, 64) + "_" + strconv.FormatFloat(at.Y, 'f', -1, 64)
	return id, p.places.Add(id, at, t.Line())
}

func (p *placedEnds) place(links *static.Links) {
	links.Note("nodes", "one for each different position of an end, named LON_LAT")
	if len(p.places.At) > 0 {
		links.Place(p.places)
	}
	p.unplaced.Report(links, p.places.File, "ends of links have no coordinates, so they join no other link and are named ID/start or ID/end; fill them in, or add the columns from and to")
}
