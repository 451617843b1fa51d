// Command paretopath-risk is the plugin that adds the criteria late and cvar. Install it beside
// paretopath, and name it with --plugin risk.
package main

import (
	"github.com/paretopath/paretopath/plugins/risk"
	"github.com/paretopath/paretopath/plugins/sdk"
)

func main() { sdk.Serve(risk.Plugin()) }
