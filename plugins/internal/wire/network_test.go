package wire_test

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/plugins/internal/trial"
	"github.com/paretopath/paretopath/plugins/internal/wire"
)

func check(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// cross fails unless the network arrives the same to the last bit, and gives its chunks as bytes.
func cross(t testing.TB, net *network.Network) (chunks [][]byte) {
	t.Helper()
	var receiver wire.Receiver
	check(t, wire.SendNetwork(net, func(sent *wire.Chunk) error {
		data, err := proto.Marshal(sent)
		chunks = append(chunks, data)
		var received wire.Chunk
		return errors.Join(err, proto.Unmarshal(data, &received), receiver.Add(&received))
	}))
	got, err := receiver.Build()
	check(t, err)
	// WithNotes makes a copy without what searches have derived from a network, which is not sent.
	if !reflect.DeepEqual(got.WithNotes(nil, nil), net.WithNotes(nil, nil)) {
		t.Errorf("a network of %d slots changed on its way", net.SlotCount())
	}
	return chunks
}

func TestRandomNetworksCrossUnchanged(t *testing.T) {
	for seed := range 48 {
		made, err := trial.New(seed, []string{"c1", "c2"}[:seed%3])
		check(t, err)
		cross(t, made.Network)
	}
}

// rich has all that a network can hold besides its timetable, and one link with so many slots.
func rich(t testing.TB, slots int) *network.Network {
	b, err := network.NewBuilder(network.Spec{Costs: []network.Cost{{Name: "toll", Unit: "EUR"}}, Tick: 5 * time.Second, Period: slots})
	check(t, err)
	u, err1 := b.AddNode("010")
	v, err2 := b.AddNode("Århus")
	l, err3 := b.AddLink("open", u, v)
	back, err4 := b.AddLink("never open", v, u)
	d, err5 := b.AddDistribution([]network.Outcome{{Ticks: 1, Probability: 1}, {Ticks: 9, Probability: 1e-300}})
	check(t, err1, err2, err3, err4, err5, b.AddPenalty(v, 3, []float64{-2}))
	for tick := range slots {
		check(t, b.AddSlot(l, tick, tick+1, d, []float64{float64(tick)}))
	}
	b.SetCoordinates(network.LonLat)
	b.SetPosition(u, network.Point{X: 10.2, Y: 56.1})
	b.SetShape(l, []network.Point{{X: 10.2, Y: 56.1}, {X: 10.3, Y: 56}})
	b.SetEndpointOnly(v)
	b.SetRoad(l, network.Road{ID: "7", Name: "Søndergade"})
	b.SetLocal(back)
	b.SetAttribution("© the surveyors")
	b.UseTurnRules(network.UTurnsByRoad)
	b.SetOpposite(l, back)
	check(t, b.AddTurnRule(network.TurnRule{Links: []network.Link{l, back, l}, Only: true, Name: "relation 1"}))
	b.SetDefaultTrip(v, u)
	b.Withhold("toll", &fault.Input{File: "a.csv", Line: 2, Column: "toll", Problem: "empty", Cure: "fill it"})
	b.Warn("a warning")
	b.Note("a", "fact")
	net, err := b.Build()
	check(t, err)
	return net
}

func TestLongTimetableCrossesInSmallChunks(t *testing.T) {
	chunks := cross(t, rich(t, 200_000))
	for _, chunk := range chunks {
		if len(chunk) > 1<<20 {
			t.Errorf("one of %d chunks has %d bytes", len(chunks), len(chunk))
		}
	}
}

// FuzzReceiver shows that no chunk makes the host panic, and that what it accepts can be sent on.
func FuzzReceiver(f *testing.F) {
	f.Add(cross(f, rich(f, 3))[0])
	for _, seed := range []int{3, 14} { // static; whole days with turn rules
		made, err := trial.New(seed, []string{"c1"})
		check(f, err)
		f.Add(cross(f, made.Network)[0])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var chunk wire.Chunk
		var receiver wire.Receiver
		if proto.Unmarshal(data, &chunk) != nil || receiver.Add(&chunk) != nil {
			return
		}
		if net, err := receiver.Build(); err == nil {
			var again wire.Receiver
			check(t, wire.SendNetwork(net, again.Add))
		}
	})
}
