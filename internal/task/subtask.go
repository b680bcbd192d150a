package task

import (
	"cmp"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Subtask is a part of a node's work that another worker can do. It has one of
// its fields.
type Subtask struct {
	Pricing *Pricing
	Trials  *Trials
	// Proof asks for exact pricing, fixing and enumeration.
	Proof *Copy
	// Dive asks for a dive.
	Dive *Copy
}

// Kind says which field that is.
func (s *Subtask) Kind() Kind {
	switch {
	case s.Pricing != nil:
		return PricingTask
	case s.Trials != nil:
		return TrialsTask
	case s.Proof != nil:
		return ProofTask
	}
	return DiveTask
}

// Copy returns the node of a subtask other than pricing.
func (s *Subtask) Copy() *Copy {
	if s.Trials != nil {
		return &s.Trials.Copy
	}
	return cmp.Or(s.Proof, s.Dive)
}

// Reply has an entry for each share or question of a Subtask, or the end of its proof.
type Reply struct {
	Priced []Priced
	Tried  []Tried
	Proved *Proved
}

// Copy is a node as it stood, for another worker to go on with.
type Copy struct {
	Node Node
	// Penalty is that on the LP's artificial columns.
	Penalty float64
	// Eager says that many workers are idle, so that a step need not be likely to pay.
	Eager bool
	// Work is the most of a dive.
	Work int64
}

// Proved is what became of a Copy. It holds for the node's plans that beat Incumbent.
type Proved struct {
	Incumbent vrp.Cost
	// Bound is in true costs.
	Bound vrp.Cost
	// Finished is false if exact pricing could not bear the cuts.
	Finished bool
	// Columns are those of the LP's solution.
	Columns []Route
	// Networks have the arcs that fixing left, or else Pool may have the routes.
	Networks   []Network
	Enumerated bool
	Pool       []Route
	// For a certificate, Backing is the body of the step behind Bound, and Reduction the step behind
	// the networks or the pool.
	Backing   []byte
	Reduction Step
	// Work and Wasted are what the copy added to its SearchState.
	Work, Wasted, PricingWork, FixingPaidAt int64
}

// Findings are what a node shares with all who work on its job.
type Findings struct {
	// Columns are those of its LP's solution, and Hint a partial plan rounded from them.
	Columns []Route
	Hint    *vrp.Plan
	// Cuts hold in every node.
	Cuts []Row
}

// Pricing asks for some shares of an exact pricing.
type Pricing struct {
	// Query has the duals of the rank-1 cuts. Its costs come with each share, and
	// its threads and bytes are those of whoever runs it.
	Query  labeling.Query
	Shares []Share
}

// Share is the routes of a vehicle type, or those of them that begin with
// certain customers: the arcs from the depot to all others are then closed.
type Share struct {
	Vehicle int32
	Network Network
	// Costs has each arc's reduced cost.
	Costs []int64
}

// Priced is what labeling found in a Share.
type Priced struct {
	Vehicle int32
	Routes  []Route
	// If Finished, no route's reduced cost is under Least, which is not positive.
	Least        int64
	Finished     bool
	Work, Labels int64
}

// Trials asks what branching on each of some questions would gain.
type Trials struct {
	// The node has the networks, or a part of the pool, only if there is a Reach.
	Copy
	Questions []Decision
	// Value is that of the node's LP, and Gap the most that a child needs to gain.
	Value, Gap float64
	// A trial is a proximal step of Reach from the node's duals, or if that is zero, some pivots.
	Reach float64
	// Finalists is how many of the best get a longer trial.
	Finalists int
}

// Tried has the estimates for one question. They are no bounds.
type Tried struct {
	// FinalGain is zero unless the question was a finalist.
	Gain, FinalGain float64
	Work            int64
}

// Errand is the name under which package master's released signatures know a Subtask.
type Errand = Subtask
