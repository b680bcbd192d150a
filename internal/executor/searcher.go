package executor

import (
	"context"
	"iter"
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
	// stepWork is about that between two pauses of a run.
	stepWork = 100_000
)

// searcher decides when the heuristic runs, from where and for how long. Its
// effort grows with that of the proof, so it is cheap on an easy problem.
type searcher struct {
	problem *vrp.Problem
	method  task.Heuristic
	seed    uint64
	job     Job

	// turn guards the search and its current run, if it has one.
	turn    sync.Mutex
	search  *heuristic.Search
	current *run

	mu   sync.Mutex
	hint *vrp.Plan
	// hinted says that the latest run was from a hint.
	hinted bool
	// earned and spent are totals of work.
	earned, spent int64
	split         split
	stats         task.Stats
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
	s.mu.Lock()
	s.stats.Spent(task.Searching, began)
	s.earned = s.budget(shortestRun)
	s.mu.Unlock()
	if s.method.Searches() {
		s.turn.Lock()
		defer s.turn.Unlock()
		s.run(ctx, s.budget(shortestRun))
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
	if owed < due || !s.turn.TryLock() {
		return
	}
	defer s.turn.Unlock()
	if owed = min(owed, s.budget(longestRun)); s.current == nil {
		s.run(ctx, owed)
	} else {
		s.resume(ctx, owed)
	}
}

// resume pays some work into the run that a spare thread began, which may have far more left.
func (s *searcher) resume(ctx context.Context, work int64) {
	paid := int64(0)
	for ; paid < work && s.current != nil && ctx.Err() == nil; paid += stepWork {
		s.step()
	}
	s.offerSoFar()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.earned -= paid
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

// suggest takes a hint, unless the latest run was from one: long runs need their turns too.
func (s *searcher) suggest(hint *vrp.Plan) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.hinted {
		s.hint = hint
	}
}

// assist searches for as long as await says, up to some work for each customer. The run that
// it leaves unfinished goes on at the next call.
func (s *searcher) assist(perCustomer int64, await func() bool) {
	for done := int64(0); done/s.budget(1) < perCustomer && await(); {
		s.turn.Lock()
		if s.current == nil {
			s.begin(s.spareRun())
		}
		done += s.step()
		s.turn.Unlock()
	}
	s.turn.Lock()
	defer s.turn.Unlock()
	s.offerSoFar()
}

// offerSoFar hands over the best plan of a run that is left unfinished.
func (s *searcher) offerSoFar() {
	if s.current != nil {
		s.current.gained = s.offer(s.search.Best()) || s.current.gained
	}
}

// spareRun returns the work of a run that costs the proof nothing, and so is not paid for later.
func (s *searcher) spareRun() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	work := s.nextRun()
	if s.hint != nil {
		work = max(work, min(s.spent/16, s.budget(longestRun)))
	}
	s.earned += work
	return work
}

func (s *searcher) polish(ctx context.Context) {
	if s.method.Searches() {
		s.turn.Lock()
		defer s.turn.Unlock()
		s.abandon()
		s.run(ctx, s.budget(longestRun))
	}
}

// run makes a whole one, or ends the current.
func (s *searcher) run(ctx context.Context, work int64) {
	if s.current == nil {
		s.begin(work)
	}
	defer context.AfterFunc(ctx, s.current.cancel)()
	for s.current != nil {
		s.step()
	}
}

// run is a call of the heuristic, as a coroutine that yields wherever it can pause.
type run struct {
	work   int64
	next   func() (struct{}, bool)
	cancel func()
	// gained says that it has improved on the incumbent.
	gained bool
}

// begin prepares a run from the latest hint if that is unused, and else from the incumbent.
func (s *searcher) begin(work int64) {
	start, _ := s.job.Incumbent()
	r := heuristic.Run{Work: work, Heat: 1}
	s.mu.Lock()
	if s.hinted = s.hint != nil; s.hinted {
		start, s.hint, r.Heat = s.hint, nil, hintHeat
	} else if s.warm(start) {
		r.Heat = warmHeat
	}
	s.spent += work
	s.stats.Calls[task.Searching]++
	s.mu.Unlock()
	if start != nil {
		r.Start = start.Routes
	}
	ctx, cancel := context.WithCancel(context.Background())
	current := &run{work: work, cancel: cancel}
	current.next, _ = iter.Pull(func(yield func(struct{}) bool) {
		defer cancel()
		if s.search == nil {
			s.search = heuristic.NewSearch(s.problem, s.seed)
		}
		r.Pause = func() { yield(struct{}{}) }
		current.gained = s.offer(s.search.Improve(ctx, r)) || current.gained
	})
	s.current = current
}

// step goes on with the current run for a moment. It returns the run's work if that has ended.
func (s *searcher) step() (work int64) {
	began, r := time.Now(), s.current
	_, more := r.next()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stats.Time[task.Searching] += time.Since(began); more {
		return 0
	}
	s.current = nil
	_, cost := s.job.Incumbent()
	if r.gained || cost == task.NoPlan || s.split.gainedAt == 0 {
		s.split.gainedAt = s.spent
	}
	if cost != task.NoPlan {
		s.split.note(s.spent, cost)
	}
	return r.work
}

// abandon ends the current run at once.
func (s *searcher) abandon() {
	for s.current != nil {
		s.current.cancel()
		s.step()
	}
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
