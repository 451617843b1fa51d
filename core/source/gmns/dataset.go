package gmns

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/paretopath/paretopath/core/network"
	"github.com/paretopath/paretopath/core/source/internal/column"
	"github.com/paretopath/paretopath/core/source/internal/scalar"
	"github.com/paretopath/paretopath/core/source/internal/static"
)

// dataset is the one row of config.csv.
type dataset struct {
	length, speed scalar.Unit
	currency, crs string
}

func (r *reader) readDataset(ctx context.Context) error {
	return r.with(ctx, "config", names("long_length", "speed", "crs", "currency"), func(t *column.Table) error {
		if !t.Next() {
			return nil
		}
		unit := func(name string, dimension scalar.Dimension, overridden bool) (scalar.Unit, error) {
			at := t.Want(name, "", names(name)...)
			unit, err := dimension.Parse(t.Text(at), "")
			if err != nil && !overridden {
				return unit, t.Fault(at, fmt.Sprintf("%.40q is no known unit", t.Text(at)), "use one of: "+dimension.String())
			}
			return unit, nil
		}
		var lengthErr, speedErr error
		r.dataset.length, lengthErr = unit("long_length", scalar.Length, r.LengthUnit != "")
		r.dataset.speed, speedErr = unit("speed", scalar.Speed, r.Speed != nil && r.Speed.Unit != "")
		r.dataset.currency = t.Text(t.Want("currency", "", "currency"))
		r.dataset.crs = t.Text(t.Want("crs", "", "crs"))
		return cmp.Or(lengthErr, speedErr)
	})
}

// settleUnits finds the units that neither the settings nor config.csv give. The links' lengths
// are still as they were written.
func (r *reader) settleUnits() {
	if r.lengthUnit.Size == 0 && r.places != nil && r.places.Kind == network.LonLat {
		var ratios static.Ratios
		for _, link := range r.rows.Links.All() {
			if from, to, ok := r.places.Ends(link.From, link.To); ok {
				ratios.Add(link.Metres, network.LonLat, from, to)
			}
		}
		if unit, ok := static.UnitFor(ratios.Median()); ok {
			r.lengthUnit = unit
			r.Warn("no config.csv gives the unit of length, so it is taken as " + unit.Name + ", which fits the coordinates; set length_unit to confirm or change that")
		}
	}
	if r.speedUnit.Size == 0 && r.lengthUnit.Size > 0 {
		name := "mph"
		if strings.HasSuffix(r.lengthUnit.Name, "m") {
			name = "km/h"
		}
		r.speedUnit, _ = scalar.Speed.Parse(name, "")
		r.Warn("no config.csv gives the unit of speed, so it is taken as " + name + ", to go with lengths in " + r.lengthUnit.Name + "; set speed.unit to confirm or change that")
	}
	r.Note("units", "length in "+cmp.Or(r.lengthUnit.Name, "no known unit")+", speed in "+cmp.Or(r.speedUnit.Name, "no known unit"))
}
