package edges

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/cuts"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// support describes the solution as routes of two stops, one for each arc between customers.
func (p *program) support(fleet []task.Range) *support.Solution {
	return &support.Solution{
		Model: p.Model, Fleet: fleet, Visits: slices.Repeat([]float64{1}, int(p.Customers)),
		Used: func(yield func(task.Route, float64) bool) {
			for v, value := range p.used {
				if max(v.from, v.to) < p.depot && !yield(task.Route{Stops: []int32{v.from, v.to}, Vehicle: v.vehicle}, value) {
					return
				}
			}
		},
	}
}

// capacityCuts returns violated rounded capacity cuts.
func (p *program) capacityCuts(fleet []task.Range) (rows []*row) {
	round := cuts.Round{Solution: p.support(fleet), Settings: &task.Settings{}, Stats: &task.Stats{}, Threads: 1}
	for _, cut := range round.Separate(true) {
		if cut.Entries.Min > 1 {
			rows = append(rows, p.entries(cut.Set).atLeast(2*int64(cut.Entries.Min)))
		}
	}
	p.work += round.Work
	return rows
}
