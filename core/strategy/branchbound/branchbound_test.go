package branchbound_test

import (
	"testing"

	"github.com/paretopath/paretopath/core/internal/oracle"
	"github.com/paretopath/paretopath/core/strategy/branchbound"
)

func TestEqualsTheDefinition(t *testing.T) {
	oracle.CheckStrategy(t, branchbound.Strategy{}, 300, append(oracle.BuiltIn(), oracle.Custom()...))
}
