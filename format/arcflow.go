package format

import (
	"fmt"
	"io"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/arcflow"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// WriteLP writes a problem's arc-flow model in CPLEX's LP format. The binary
// x_k_i_j says that a vehicle of type k drives from site i to site j, all
// counted from 0. The objective is in the user's units.
func WriteLP(w io.Writer, p *vrp.Problem) error {
	m, err := arcFlow(p)
	if err != nil {
		return err
	}
	return m.WriteLP(w)
}

// WriteMPS writes the model of WriteLP in free MPS format.
func WriteMPS(w io.Writer, p *vrp.Problem) error {
	m, err := arcFlow(p)
	if err != nil {
		return err
	}
	return m.WriteMPS(w)
}

func arcFlow(p *vrp.Problem) (*arcflow.Model, error) {
	if rule := beyondArcFlow(p); rule != "" {
		return nil, fmt.Errorf("the arc-flow model cannot express %s", rule)
	}
	return arcflow.New(p)
}

// beyondArcFlow names a rule of the problem that the model lacks.
func beyondArcFlow(p *vrp.Problem) string {
	switch {
	case p.Objective == vrp.FewestVehicles:
		return "the objective of fewest vehicles"
	case p.Dimensions() > 1:
		return "several load dimensions"
	case barsTypes(p):
		return "customers that only some vehicle types may serve"
	case slices.ContainsFunc(p.Vehicles, func(v vrp.VehicleType) bool { return v.Open }):
		return "open routes"
	case slices.ContainsFunc(p.Sites, func(s vrp.Site) bool { return s.Optional }):
		return "optional customers"
	case slices.ContainsFunc(p.Sites, func(s vrp.Site) bool { return s.Windows != nil }):
		return "several windows for a customer"
	}
	return ""
}
