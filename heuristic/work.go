package heuristic

// The search counts its work instead of reading a clock, so that a run
// repeats. The weights are fitted to make one unit about a nanosecond on a
// 2.1 GHz Xeon.
const (
	workPerIteration   = 400
	workPerCustomer    = 80 // whose place is sought
	workPerRoute       = 10 // scanned for a place
	workPerPosition    = 3
	workPerLaidStop    = 10
	workPerShiftedStop = 2
	workPerCopiedStop  = 2

	workPerPooledRoute  = 100
	workPerSortedColumn = 200
	workPerColumn       = 4 // priced or counted, and one more for each stop
	workPerRow          = 5
	workPerBranch       = 200
	workPerCandidate    = 3
)
