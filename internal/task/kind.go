package task

// Kind is a kind of task.
type Kind int

// The kinds. Those between the first and the last are subtasks: parts of another task's node.
const (
	NodeTask Kind = iota
	PricingTask
	TrialsTask
	ProofTask
	DiveTask
	HeuristicTask
	Kinds
)

func (k Kind) String() string {
	return [Kinds]string{"node", "pricing", "trials", "proof", "dive", "heuristic"}[k]
}

// Speculative reports whether a job can do without such a task, so that it can be dropped at any time.
func (k Kind) Speculative() bool { return k != NodeTask }

// OutlivesNode reports whether such a subtask goes on after its node has ended. Its plans serve the whole job.
func (k Kind) OutlivesNode() bool { return k == DiveTask }

// MostSearches is the most heuristic runs that a job has at once.
const MostSearches = 8
