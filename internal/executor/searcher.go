package executor

import (
	"context"
	"sync"
	"time"

	"github.com/colonnade-vrp/colonnade/heuristic"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// The heuristic's budget, in work: one unit takes roughly a nanosecond.
const (
	// A run takes from shortestRun to longestRun for each customer.
	shortestRun = 100_000
	longestRun  = 10_000_000
	// A run from the incumbent takes at least this share of all runs before it.
	growth = 0.25
	// Beyond largeCustomers, runs keep no routes for one another. One long run is then worth
	// more than several short ones, and one from a hint takes only hintShare of those before it.
	largeCustomers, largeGrowth, hintShare = 255, 0.5, 0.1
	// Once they have done warmWork for each customer, runs there have only warmHeat, and so build on
	// one another. Long routes under windows still need all the heat to find their shape.
	warmWork, warmHeat, longRoute = 1_500_000, 0.75, 25
	// A run from a hint should not stray far from it.
	hintHeat = 0.3
)

// searcher decides when the heuristic runs, from where and for how long. Its
// effort grows with that of the proof, so it is cheap on an easy problem.
type searcher struct {
	problem *vrp.Problem
	method  task.Heuristic
	seed    uint64
	job     Job

	// turn is held during a run.
	turn sync.Mutex

	mu   sync.Mutex
	hint *vrp.Plan
	// hinted says that the latest run was from a hint.
	hinted bool
	// earned and spent are totals of work.
	earned, spent int64
	split         split
	stats         task.Stats

	search *heuristic.Search
}

func (s *searcher) budget(perCustomer int64) int64 { return perCustomer * int64(s.problem.Customers()) }

func (s *searcher) start(ctx context.Context) {
	if s.method == task.NoHeuristic {
		return
	}
	began := time.Now()
	s.offer(heuristic.Greedy(s.problem))
	if s.method == task.Savings {
		s.offer(heuristic.Savings(ctx, s.problem))
	}
	if s.method.Searches() {
		s.search = heuristic.NewSearch(s.problem, s.seed)
	}
	s.mu.Lock()
	s.stats.Spent(task.Searching, began)
	s.earned = s.budget(shortestRun)
	s.mu.Unlock()
	if s.method.Searches() {
		s.run(ctx, s.budget(shortestRun), nil)
	}
}

// credit gives the heuristic its share of some work, and runs it once that
// pays for a run, unless it is running already.
func (s *searcher) credit(ctx context.Context, work int64, hint *vrp.Plan) {
	if !s.method.Searches() {
		return
	}
	s.mu.Lock()
	s.earned += int64(s.split.share(s.spent) * float64(work))
	if hint != nil && (!s.large() || !s.hinted) {
		s.hint = hint
	}
	owed, due := s.earned-s.spent, s.nextRun()
	if s.large() {
		owed = min(owed, due+due/2)
	}
	s.mu.Unlock()
	if owed >= due && s.turn.TryLock() {
		defer s.turn.Unlock()
		s.run(ctx, min(owed, s.budget(longestRun)), nil)
	}
}

// nextRun returns the least work that the next run is worth making with.
func (s *searcher) nextRun() int64 {
	share := growth
	switch {
	case s.hint != nil && s.large():
		share = hintShare
	case s.hint != nil:
		share = 0
	case s.large():
		share = largeGrowth
	}
	return min(s.budget(longestRun), max(s.budget(shortestRun), int64(share*float64(s.spent))))
}

func (s *searcher) large() bool { return s.problem.Customers() > largeCustomers }

func (s *searcher) warm(start *vrp.Plan) bool {
	return s.large() && start != nil && s.spent >= s.budget(warmWork) &&
		(!s.problem.Timed() || s.problem.Customers() <= longRoute*start.Vehicles())
}

// prove takes the bound of a node.
func (s *searcher) prove(bound vrp.Cost) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.split.bound = max(s.split.bound, bound)
}

func (s *searcher) assist(ctx context.Context, perCustomer int64, pause func()) {
	for done := int64(0); s.method.Searches() && ctx.Err() == nil && done/s.budget(1) < perCustomer; {
		pause()
		s.turn.Lock()
		s.mu.Lock()
		work := s.nextRun()
		if s.hint != nil {
			work = max(work, min(s.spent/16, s.budget(longestRun)))
		}
		s.mu.Unlock()
		s.run(ctx, work, pause)
		s.turn.Unlock()
		done += work
	}
}

func (s *searcher) polish(ctx context.Context) {
	if s.method.Searches() {
		s.turn.Lock()
		defer s.turn.Unlock()
		s.run(ctx, s.budget(longestRun), nil)
	}
}

// run starts from the latest hint if it is unused, and else from the incumbent.
func (s *searcher) run(ctx context.Context, work int64, pause func()) {
	began := time.Now()
	start, _ := s.job.Incumbent()
	r := heuristic.Run{Work: work, Heat: 1, Pause: pause}
	s.mu.Lock()
	if s.hinted = s.hint != nil; s.hinted {
		start, s.hint, r.Heat = s.hint, nil, hintHeat
	} else if s.warm(start) {
		r.Heat = warmHeat
	}
	s.spent += work
	s.mu.Unlock()
	if start != nil {
		r.Start = start.Routes
	}
	gained := s.offer(s.search.Improve(ctx, r))

	s.mu.Lock()
	defer s.mu.Unlock()
	_, cost := s.job.Incumbent()
	if gained || cost == task.NoPlan || s.split.gainedAt == 0 {
		s.split.gainedAt = s.spent
	}
	if cost != task.NoPlan {
		s.split.note(s.spent, cost)
	}
	s.stats.Spent(task.Searching, began)
}

// offer reports whether a plan beats the incumbent.
func (s *searcher) offer(plan *vrp.Plan) bool {
	if _, cost := s.job.Incumbent(); plan == nil || s.problem.PlanCost(plan) >= cost {
		return false
	}
	s.job.Offer(plan)
	return true
}

func (s *searcher) takeStats() (taken task.Stats) {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken, s.stats = s.stats, task.Stats{}
	return taken
}
