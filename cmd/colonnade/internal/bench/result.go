package bench

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// Answer is the part of the JSON of solve and price that a benchmark uses.
type Answer struct {
	Status vrp.Status `json:"status"`
	Cost   *float64   `json:"cost"`
	Bound  *float64   `json:"lower_bound"`
	Labels int64      `json:"labels"`
}

// Result is one run.
type Result struct {
	Case Case
	// Method tells apart the runs of one case in a comparison.
	Method string
	Answer
	Nodes int64
	// Log is the run's standard error, which holds what --stats prints.
	Log string
	// Failure says why a run gave no answer, and Rejection why the checker
	// refused its plan.
	Failure, Rejection string
	Wall, CPU, Limit   time.Duration
	PeakBytes          int64
}

func (r Result) proven() bool {
	return r.Status == vrp.Optimal || r.Status == vrp.Infeasible
}

func (r Result) hasPlan() bool {
	return r.Cost != nil && (r.Status == vrp.Optimal || r.Status == vrp.Feasible)
}

// Fault says how a run failed or contradicts what is known, or is empty.
func (r Result) Fault() string { return cmp.Or(r.Failure, r.contradiction()) }

func (r Result) contradiction() string {
	known, slack := r.Case.Known, r.Case.tolerance()
	switch {
	case r.Rejection != "":
		return "the checker refuses the plan: " + r.Rejection
	case r.Status == vrp.Infeasible && known < math.Inf(1):
		return "called infeasible, but the known cost is " + number(known)
	case r.Bound != nil && *r.Bound > known+slack:
		return fmt.Sprintf("the bound %s passes the known cost %s", number(*r.Bound), number(known))
	case r.Status == vrp.Optimal && r.Cost == nil:
		return "called optimal with no cost"
	case !r.hasPlan():
		return ""
	case r.Status == vrp.Optimal && *r.Cost > known+slack:
		return fmt.Sprintf("%s is called optimal, but the known cost is %s", number(*r.Cost), number(known))
	case r.Case.Proven && *r.Cost < known-slack:
		return fmt.Sprintf("the cost %s is below the proven optimum, %s", number(*r.Cost), number(known))
	}
	return ""
}

func (r Result) verdict() string {
	switch {
	case r.Failure != "":
		return "FAILED"
	case r.contradiction() != "":
		return "WRONG"
	}
	return string(r.Status)
}

// solved reports whether a run ended in a proof that stands.
func (r Result) solved() bool { return r.proven() && r.Fault() == "" }

// chargedSeconds counts a run without a proof as the whole limit.
func (r Result) chargedSeconds() float64 {
	if r.solved() {
		return r.Wall.Seconds()
	}
	return r.Limit.Seconds()
}

// ratio divides our time by the peer's. The peer is held to our limit, so that
// a problem that neither side proves within it favours neither.
func (r Result) ratio(peer Peer) float64 {
	return r.chargedSeconds() / min(peer.Seconds, r.Limit.Seconds())
}

// gap returns how far the plan lies above the known cost, as a share of it.
func (r Result) gap() (gap float64, defined bool) {
	known := r.Case.Known
	if !r.hasPlan() || !r.Case.hasScale() {
		return 0, false
	}
	if math.Abs(*r.Cost-known) <= r.Case.tolerance() {
		return 0, true
	}
	return (*r.Cost - known) / math.Abs(known), true
}

// boundShare returns the lower bound as a share of the known cost.
func (r Result) boundShare() (share float64, defined bool) {
	if r.Bound == nil || !r.Case.hasScale() {
		return 0, false
	}
	return *r.Bound / r.Case.Known, true
}

// String describes a run in one line.
func (r Result) String() string {
	line := fmt.Sprintf("%-18s %-10s %12s %9.3f s %5s MiB",
		r.Case.Name(), r.verdict(), r.costCell(), r.Wall.Seconds(), r.memoryCell())
	var open string
	if !r.proven() && r.Bound != nil {
		open = "bound " + number(*r.Bound)
	}
	for _, note := range []string{open, r.Method, r.Fault()} {
		if note != "" {
			line += "  " + note
		}
	}
	return line
}
