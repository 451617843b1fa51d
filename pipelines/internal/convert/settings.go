package convert

// settings is the part of the settings of the source "tables" that convert uses, as YAML.
type settings struct {
	Type        string     `yaml:"type"`
	Attribution string     `yaml:"attribution,omitempty"`
	MadeUp      bool       `yaml:"made_up,omitempty"`
	Escaped     bool       `yaml:"escaped"`
	Tick        string     `yaml:"tick,omitempty"`
	Repeat      string     `yaml:"repeat,omitempty"`
	Links       links      `yaml:"links"`
	Nodes       *nodes     `yaml:"nodes,omitempty,flow"`
	Turns       *file      `yaml:"turns,omitempty,flow"`
	Times       *times     `yaml:"times,omitempty"`
	Scenarios   *scenarios `yaml:"scenarios,omitempty,flow"`
	Penalties   *file      `yaml:"penalties,omitempty,flow"`
	Trip        *trip      `yaml:"trip,omitempty,flow"`
}

type file struct {
	File string `yaml:"file"`
}

type measure struct {
	Column string `yaml:"column"`
	Unit   string `yaml:"unit,omitempty"`
}

type links struct {
	File       string             `yaml:"file"`
	TravelTime *measure           `yaml:"travel_time,omitempty,flow"`
	Length     *measure           `yaml:"length,omitempty,flow"`
	Name       string             `yaml:"name,omitempty"`
	Road       string             `yaml:"road,omitempty"`
	Opposite   string             `yaml:"opposite,omitempty"`
	Local      string             `yaml:"local,omitempty"`
	Closed     string             `yaml:"closed,omitempty"`
	Shape      string             `yaml:"shape,omitempty"`
	Costs      map[string]measure `yaml:"costs"`
}

type nodes struct {
	File    string `yaml:"file"`
	X       string `yaml:"x,omitempty"`
	Y       string `yaml:"y,omitempty"`
	Barrier string `yaml:"barrier,omitempty"`
}

type times struct {
	File       string             `yaml:"file"`
	TravelTime measure            `yaml:"travel_time,flow"`
	Weight     string             `yaml:"weight,omitempty"`
	Scenario   string             `yaml:"scenario,omitempty"`
	Costs      map[string]measure `yaml:"costs"`
}

type scenarios struct {
	HoldOut string `yaml:"hold_out"`
}

type trip struct {
	From string `yaml:"from"`
	To   string `yaml:"to"`
}
