package sdk

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/paretopath/paretopath/core/fault"
	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/plugins/internal/wire"
)

type empty struct{}

func (empty) Help() string                                   { return "" }
func (empty) Load(context.Context) (*network.Network, error) { return nil, nil }

type Shared struct {
	Seed uint8 `yaml:"seed"`
}

type everything struct {
	empty
	Shared `yaml:",inline"`
	File   string        `yaml:"file" path:"true" required:"true"`
	Side   string        `yaml:"side" enum:"left,right"`
	Wide   bool          `yaml:"wide"`
	Count  int           `yaml:"count" min:"1"`
	Wait   time.Duration `yaml:"wait"`
	Share  *float64      `yaml:"share"`
	Limit  *int          `yaml:"limit"`
	Kept   []int         `yaml:"-"`
}

func TestTagsDescribeAndFillOptions(t *testing.T) {
	defaults := &everything{Side: "left", Count: 2, Wait: time.Minute, Limit: new(4), Kept: []int{1}}
	s, err := newServer(Plugin{Sources: map[string]Source{"all": defaults}})
	if err != nil {
		t.Fatal(err)
	}
	var described []string
	for _, o := range s.manifest.Sources[0].Options {
		described = append(described, fmt.Sprint(o.Name, ":", o.Type, "=", o.DefaultValue, o.Choices, o.Min))
	}
	want := "seed:int=0[]0 file:path=[] side:string=left[left right] wide:bool=false[] count:int=2[]1 wait:duration=1m0s[] share:float=[] limit:int=4[]"
	if got := strings.Join(described, " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}

	got, err := configured[Source](s, &wire.Settings{Component: "all", Options: map[string]string{
		"seed": "7", "file": "/a", "wide": "true", "wait": "90.5s", "share": "0", "limit": "5",
	}})
	filled := &everything{Shared: Shared{7}, File: "/a", Side: "left", Wide: true, Count: 2, Wait: 90500 * time.Millisecond, Share: new(0.0), Limit: new(5), Kept: []int{1}}
	if err != nil || !reflect.DeepEqual(got, filled) {
		t.Errorf("got %+v (%v), want %+v", got, err, filled)
	}
	if *defaults.Limit != 4 || defaults.Wide {
		t.Errorf("the defaults were changed: %+v", defaults)
	}

	_, err = configured[Source](s, &wire.Settings{Component: "all", Options: map[string]string{"seed": "256"}})
	if in, ok := errors.AsType[*fault.Input](err); !ok || in.Key != "seed" {
		t.Errorf("256 in a byte gives %v", err)
	}
}

type wrongValidate struct{ empty }

func (wrongValidate) Validate(string) error { return nil }

func TestAuthorsMistakesAreNamed(t *testing.T) {
	for want, source := range map[string]Source{
		"must be a struct":       nil,
		"must be a func() error": wrongValidate{},
		"field Size needs a tag": struct {
			empty
			Size int
		}{},
		"cannot be a []int": struct {
			empty
			Sizes []int `yaml:"sizes"`
		}{},
		"not a pointer": struct {
			empty
			*Shared
		}{},
	} {
		if _, err := newServer(Plugin{Sources: map[string]Source{"s": source}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

type prepared struct {
	empty
	calls *int
	ready bool
}

func (p *prepared) Validate(string) error {
	*p.calls++
	p.ready = true
	return nil
}

func (p *prepared) Recursion(context.Context, Trip) (Recursion, error) {
	return Recursion{Exact: p.ready}, nil
}

func (*prepared) Value(context.Context, Trip, Journey) (float64, error) { return 0, nil }

func TestValidatePreparesOnce(t *testing.T) {
	calls := 0
	s, err := newServer(Plugin{Criteria: map[string]Criterion{"p": &prepared{calls: &calls}}})
	if err != nil {
		t.Fatal(err)
	}
	for range 3 {
		reply, err := s.Bound(t.Context(), &wire.BoundRequest{Settings: &wire.Settings{Component: "p"}})
		if err != nil || !reply.Recursion.Exact || calls != 1 {
			t.Fatalf("after %d calls of Validate: %v, %v", calls, reply, err)
		}
	}
}
