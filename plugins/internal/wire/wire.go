// Package wire is the plugin protocol in Go: the generated messages, the handshake, and the
// conversions between messages and core's types, with both directions of each side by side.
package wire

//go:generate sh ../../proto/generate.sh

import (
	"context"
	"errors"
	"slices"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/paretopath/paretopath/core"
	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
)

// Version is the version of the protocol.
const Version = 1

// Handshake lets a plugin tell that the host started it. It is no secret.
var Handshake = plugin.HandshakeConfig{ProtocolVersion: Version, MagicCookieKey: "PLUGIN_HOST", MagicCookieValue: "paretopath"}

// Both sides fix gRPC's windows, which spares each call the pings by which it would measure the line.
// That of a stream holds several chunks of a network, or batches of journeys.
const (
	StreamWindow     = 4 << 20
	ConnectionWindow = 4 * StreamWindow
)

// Service is the name under which go-plugin dispenses a [PluginClient].
const Service = "paretopath"

// Plugins binds the service to go-plugin. The host passes no server.
func Plugins(server PluginServer) plugin.PluginSet {
	return plugin.PluginSet{Service: &binding{server: server}}
}

type binding struct {
	plugin.NetRPCUnsupportedPlugin
	server PluginServer
}

func (b *binding) GRPCServer(_ *plugin.GRPCBroker, s *grpc.Server) error {
	RegisterPluginServer(s, b.server)
	return nil
}

func (*binding) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewPluginClient(conn), nil
}

// Refuse parts a mistake of the user's from any other error, which it gives back.
func Refuse(err error) (*Refusal, error) {
	in, ok := errors.AsType[*fault.Input](err)
	if !ok {
		return nil, err
	}
	return &Refusal{Problem: UTF8(in.Problem), Cure: UTF8(in.Cure), Option: UTF8(in.Key), File: UTF8(in.File), Line: int64(in.Line), Column: UTF8(in.Column)}, nil
}

// Err gives the refusal as a *[fault.Input], or nil if there is none.
func (r *Refusal) Err() error {
	if r == nil {
		return nil
	}
	return &fault.Input{Problem: Printable(r.Problem), Cure: Printable(r.Cure), Key: Printable(r.Option), File: Printable(r.File), Line: int(r.Line), Column: r.Column}
}

// EncodeRecursion is the inverse of [Recursion.Decode].
func EncodeRecursion(r core.Recursion) *Recursion {
	m := &Recursion{Aggregate: string(r.Aggregate), Time: r.Time, Exact: r.Exact, Tail: r.Tail, Quantile: r.Quantile, Unit: UTF8(r.Unit)}
	for _, term := range r.Costs {
		m.Costs = append(m.Costs, &Term{Cost: UTF8(term.Cost), Weight: term.Weight})
	}
	for _, piece := range r.Penalty {
		m.Penalty = append(m.Penalty, &Piece{After: piece.After, Value: piece.Value, Slope: piece.Slope})
	}
	return m
}

// Decode gives the recursion unchecked; [core.NewProblem] checks it.
func (m *Recursion) Decode() core.Recursion {
	r := core.Recursion{Aggregate: core.Aggregate(m.Aggregate), Time: m.Time, Exact: m.Exact, Tail: m.Tail, Quantile: m.Quantile, Unit: Printable(m.Unit)}
	for _, term := range m.Costs {
		r.Costs = append(r.Costs, core.Term{Cost: term.Cost, Weight: term.Weight})
	}
	for _, piece := range m.Penalty {
		r.Penalty = append(r.Penalty, core.Piece{After: piece.After, Value: piece.Value, Slope: piece.Slope})
	}
	return r
}

// needNames has the protocol's name of each need, in the order of their bits.
var needNames = [...]string{"time-dependence", "nonlinear", "one-criterion", "many-criteria", "requirements", "window", "turn-rules", "scenarios"}

// EncodeNeeds is the inverse of [DecodeNeeds].
func EncodeNeeds(needs core.Needs) (names []string) {
	for bit, name := range needNames {
		if needs&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// DecodeNeeds skips the names that it does not know, since no problem of this release has those needs.
func DecodeNeeds(names []string) (needs core.Needs) {
	for bit, name := range needNames {
		if slices.Contains(names, name) {
			needs |= 1 << bit
		}
	}
	return needs
}

// Convert gives a copy of numbers in another type, such as that of links.
func Convert[To, From ~int32 | ~int](numbers []From) []To {
	converted := make([]To, len(numbers))
	for i, number := range numbers {
		converted[i] = To(number)
	}
	return converted
}

// EncodeCosts is the inverse of [DecodeCosts].
func EncodeCosts(costs []network.Cost) []*Cost {
	var messages []*Cost
	for _, cost := range costs {
		messages = append(messages, &Cost{Name: UTF8(cost.Name), Unit: UTF8(cost.Unit)})
	}
	return messages
}

// DecodeCosts gives the names and units of a network's costs.
func DecodeCosts(messages []*Cost) []network.Cost {
	var costs []network.Cost
	for _, m := range messages {
		costs = append(costs, network.Cost{Name: m.Name, Unit: Printable(m.Unit)})
	}
	return costs
}
