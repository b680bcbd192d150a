package colonnade_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/colonnade-vrp/colonnade"
	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Read a problem in any format, and solve it under a time limit.
func Example() {
	const file = `{
		"rounding": "trunc1",
		"depots": [{"name": "Bakery", "x": 0, "y": 0}],
		"customers": [
			{"name": "Kiosk", "x": 3, "y": 4, "demand": 6, "window": {"close": 5}},
			{"name": "Hotel", "x": 6, "y": 9, "demand": 4},
			{"name": "School", "x": -5, "y": 0, "demand": 7}
		],
		"vehicle_types": [{"capacity": 10}]
	}`
	p, err := format.ReadProblem("round.json", strings.NewReader(file), format.Options{})
	if err != nil {
		log.Fatal(err)
	}

	// When the context ends, Solve returns the best plan and bound so far.
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := colonnade.Solve(ctx, p, colonnade.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}

	fmt.Println(result.Status, p.Units.FormatCost(result.Cost))
	for _, route := range result.Plan.Routes {
		var names []string
		for _, stop := range route.Stops {
			names = append(names, p.Sites[stop].Name)
		}
		fmt.Println(strings.Join(names, ", "))
	}
	// Unordered output:
	// optimal 31.6
	// Kiosk, Hotel
	// School
}

// Build a problem in integers, here with one-way roads.
func ExampleSolve() {
	p := &vrp.Problem{
		Depots: 1,
		Sites: []vrp.Site{
			{Name: "depot", Window: vrp.Always()},
			{Name: "a", Demand: 2, Window: vrp.Always()},
			{Name: "b", Demand: 3, Window: vrp.Window{Open: 0, Close: 30}},
		},
		Distance: [][]vrp.Distance{{0, 4, 6}, {4, 0, 3}, {6, vrp.NoRoad, 0}},
		Travel:   [][]vrp.Time{{0, 10, 15}, {10, 0, 8}, {15, 0, 0}},
		Vehicles: []vrp.VehicleType{{Name: "van", Capacity: 5, Count: 2, PerDistance: 1, Shift: vrp.Always()}},
		Units:    vrp.Units{Cost: 1, Distance: 1, Time: 1, Load: 1},
	}
	result, err := colonnade.Solve(context.Background(), p, colonnade.Options{Threads: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost, result.Plan.Routes[0].Stops)
	// Output: optimal 13 [1 2]
}
