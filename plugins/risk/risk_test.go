package risk

import (
	"math"
	"testing"

	"github.com/paretopath/paretopath/plugins/sdk"
	"github.com/paretopath/paretopath/plugins/sdk/sdktest"
)

func TestValues(t *testing.T) {
	journey := sdktest.Journey(sdk.TravelTime{Time: 10, Probability: 0.7}, sdk.TravelTime{Time: 20, Probability: 0.25}, sdk.TravelTime{Time: 60, Probability: 0.05})
	for criterion, want := range map[sdk.Criterion]float64{
		late{After: 0}:          1,
		late{After: 10}:         0.3, // to arrive at the limit is not late
		late{After: 10 - 1e-12}: 0.3,
		late{After: 59.9}:       0.05,
		late{After: 60}:         0,
		cvar{Alpha: 0}:          15,
		cvar{Alpha: 0.5}:        (0.05*60 + 0.25*20 + 0.2*10) / 0.5,
		cvar{Alpha: 0.9}:        40, // a fifth of the outcome 20 is in the tail
		cvar{Alpha: 0.95}:       60,
		cvar{Alpha: 1 - 1e-15}:  60,
	} {
		if got, err := criterion.Value(t.Context(), sdk.Trip{}, journey); err != nil || !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%#v is %v (%v), want %v", criterion, got, err, want)
		}
	}
}
