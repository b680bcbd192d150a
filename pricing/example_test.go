package pricing_test

import (
	"context"
	"fmt"
	"log"

	"github.com/colonnade-vrp/colonnade/pricing"
)

// Price a route over three customers, of which the vehicle has room for two. The
// cost of an arc is its length less the dual value of its head.
func Example() {
	const source, sink, capacity = 0, 4, 10
	position := []int64{0, 2, 5, 9, 0}
	demand := []int64{0, 4, 5, 5, 0}
	dual := []int64{0, 6, 12, 17, 0}

	g := &pricing.Graph{Source: source, Sink: sink}
	for to := range position {
		g.Windows = append(g.Windows, []pricing.Window{{Min: 0, Max: capacity}})
		for from := range position {
			length := max(position[to]-position[from], position[from]-position[to])
			if from > to && to != source {
				// The way back is slower.
				length++
			}
			g.Arcs = append(g.Arcs, pricing.Arc{From: from, To: to, Cost: length - dual[to], Use: []int64{demand[to]}})
		}
	}

	result, err := pricing.Solve(context.Background(), g, pricing.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if result.Outcome == pricing.Found {
		fmt.Println(result.Path, result.Cost)
	}
	// Output: [0 2 3 4] -11
}
