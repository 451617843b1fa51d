package main

import (
	"testing"

	"github.com/paretopath/paretopath/plugins/sdk/sdktest"
)

func TestPassesTheCheck(t *testing.T) {
	sdktest.Check(t, sdktest.Build(t, "."),
		sdktest.Example{Component: "cvar"},
		sdktest.Example{Component: "cvar", Options: map[string]string{"alpha": "0"}},
		sdktest.Example{Component: "cvar", Options: map[string]string{"alpha": "0.999999999999"}},
	)
}
