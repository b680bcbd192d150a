package main

import (
	"fmt"
	"strconv"
	"time"

	"github.com/colonnade-vrp/colonnade"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// figures are the state of a search, in the user's units.
type figures struct {
	hasPlan     bool
	cost, bound float64
	nodes, open int64
	treeDone    float64
	queued      bool
	// vehicleBound is zero unless fewest vehicles come first, and vehicles unless they are known.
	vehicles, vehicleBound int
}

func localFigures(p colonnade.Progress, units vrp.Units) figures {
	return figures{
		hasPlan: p.HasPlan, cost: units.CostValue(p.Cost), bound: units.CostValue(p.Bound),
		nodes: int64(p.Nodes), open: int64(p.Open), treeDone: p.TreeDone, vehicles: p.Vehicles, vehicleBound: p.VehicleBound,
	}
}

func jobFigures(job *colonnadev1.Job) figures {
	return figures{
		hasPlan: hasPlan(job), cost: job.GetResult().GetCost(), bound: job.GetResult().GetLowerBound(),
		nodes: job.GetNodes(), open: job.GetOpenNodes(), treeDone: job.GetTreeDone(), queued: job.GetState() == colonnadev1.JobState_JOB_STATE_QUEUED,
		vehicles: len(job.GetResult().GetRoutes()), vehicleBound: int(job.GetResult().GetVehiclesLowerBound()),
	}
}

// hasFigures does not hold for an infeasible job, nor for one of another owner.
func hasFigures(job *colonnadev1.Job) bool {
	return job.GetResult() != nil && job.GetResult().LowerBound != nil
}

func (f figures) texts() (cost, bound, gap string) {
	cost, bound, gap = "-", strconv.FormatFloat(f.bound, 'f', -1, 64), "-"
	if f.hasPlan {
		cost, gap = strconv.FormatFloat(f.cost, 'f', -1, 64), "0.00%"
		if f.cost > 0 {
			gap = fmt.Sprintf("%.2f%%", 100*(f.cost-f.bound)/f.cost)
		}
	}
	return cost, bound, gap
}

func (f figures) line(elapsed time.Duration) string {
	cost, bound, gap := f.texts()
	line := fmt.Sprintf("%6.1fs  cost %s  bound %s  gap %s  nodes %d", elapsed.Seconds(), cost, bound, gap, f.nodes)
	if f.open > 0 {
		line += fmt.Sprintf(" (%d open)", f.open)
	}
	if f.open > 0 && f.treeDone > 0 {
		line += fmt.Sprintf("  tree %d%% done", int(100*f.treeDone))
	}
	switch {
	case f.vehicleBound > 0 && f.vehicles > 0:
		line += fmt.Sprintf("  vehicles %d (at least %d)", f.vehicles, f.vehicleBound)
	case f.vehicleBound > 0:
		line += fmt.Sprintf("  vehicles at least %d", f.vehicleBound)
	}
	if f.queued {
		line += "  waiting for a worker"
	}
	return line
}
