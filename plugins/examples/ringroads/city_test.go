package main

import (
	"testing"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/plugins/sdk/sdktest"
)

func TestPlugin(t *testing.T) {
	program := sdktest.Build(t, ".")
	sdktest.Check(t, program)

	plugin := sdktest.Start(t, program)
	net := sdktest.Load(t, plugin, "ringroads", map[string]string{"rings": "2", "spokes": "5", "delay": "45"})
	if net.NodeCount() != 11 || net.LinkCount() != 40 {
		t.Errorf("2 rings and 5 spokes make %d nodes and %d links, want 11 and 40", net.NodeCount(), net.LinkCount())
	}
	night, peak := outcomes(net, 3*60), outcomes(net, 8*60)
	if peak[0].Ticks <= night[0].Ticks {
		t.Errorf("the peak is no slower than the night: %v and %v", peak, night)
	}
	if len(night) != 4 || night[2].Ticks != night[0].Ticks+45 {
		t.Errorf("no incident costs 45 minutes: %v", night)
	}

	calm := sdktest.Load(t, plugin, "ringroads", map[string]string{"incidents": "0"})
	if got := outcomes(calm, 8*60); len(got) > 2 {
		t.Errorf("a city with no incidents has the outcomes %v", got)
	}
}

func outcomes(net *network.Network, minute int) []network.Outcome {
	slot, _, _ := net.SlotAt(0, minute)
	return net.Outcomes(net.Slot(slot).Distribution)
}
