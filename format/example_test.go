package format_test

import (
	"fmt"
	"os"
	"strings"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/vrp"
)

func Example() {
	const file = `{
		"depots": [{"x": 0, "y": 0}],
		"customers": [{"x": 3, "y": 4, "demand": 2}, {"x": 6, "y": 9, "demand": 1.5}]
	}`
	p, err := format.ReadProblem("two.json", strings.NewReader(file), format.Options{Capacity: 4, Rounding: format.Trunc1})
	if err != nil {
		fmt.Println(err)
		return
	}
	plan := &vrp.Plan{Routes: []vrp.Route{{Stops: []int{1, 2}}}}
	if err := format.WriteSol(os.Stdout, p, vrp.Result{Status: vrp.Feasible, Plan: plan, Cost: p.PlanCost(plan)}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// Route #1: 1 2
	// Cost 21.6
	// Bound 0
	// Status feasible
}
