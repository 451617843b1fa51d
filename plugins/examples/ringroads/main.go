// Command paretopath-ringroads is an example of a plugin that generates networks. It is a module of
// its own, as any third party's plugin would be.
package main

import "github.com/paretopath/paretopath/plugins/sdk"

func main() {
	sdk.Serve(sdk.Plugin{
		Name:    "ringroads",
		Version: "1.0.0",
		Sources: map[string]sdk.Source{
			"ringroads": city{Rings: 4, Spokes: 8, Spacing: 3, Incidents: 0.01, Delay: 20, Seed: 1},
		},
	})
}
