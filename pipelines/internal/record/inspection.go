package record

import (
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/inspect"
)

// Inspection is an account of a network. Its facts are for people, and their wording may change.
type Inspection struct {
	Schema   int      `json:"schema"`
	Nodes    int      `json:"nodes"`
	Links    int      `json:"links"`
	Static   bool     `json:"static"`
	Costs    []string `json:"costs"`
	Facts    []Fact   `json:"facts"` // section by section
	Warnings []string `json:"warnings"`
}

// Fact is one line of an inspection.
type Fact struct {
	Section string `json:"section"`
	Name    string `json:"name"`
	Value   string `json:"value"`
}

// NewInspection inspects a network.
func NewInspection(net *network.Network) *Inspection {
	report := inspect.Network(net)
	i := &Inspection{
		Schema: Schema, Nodes: net.NodeCount(), Links: net.LinkCount(), Static: net.Static(),
		Costs: []string{}, Warnings: append([]string{}, report.Warnings...),
	}
	for _, cost := range net.Costs() {
		i.Costs = append(i.Costs, cost.Name)
	}
	for _, section := range report.Sections {
		for _, fact := range section.Facts {
			i.Facts = append(i.Facts, Fact{section.Title, fact.Name, fact.Value})
		}
	}
	return i
}
