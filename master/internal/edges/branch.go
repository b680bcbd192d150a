package edges

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

const (
	// minFraction is the least distance from a whole number worth branching on.
	minFraction = 1e-4
	// Strong branching tries so many questions that have no history, for trialPivots.
	trials, trialPivots = 3, 50
	// mostSets is how many sets are asked about.
	mostSets = 4
)

// question asks whether a sum is over some value.
type question struct {
	// sum counts in steps.
	sum   *row
	step  int64
	value float64
	// merit orders the questions that have no history.
	merit float64
}

// answers returns the rows for no and for yes.
func (q *question) answers() [2]*row {
	below := int64(q.value) * q.step
	yes := *q.sum
	answers := [2]*row{q.sum.atMost(below), yes.atLeast(below + q.step)}
	for _, r := range answers {
		r.decision, r.key = true, ""
	}
	return answers
}

// distances returns how far the solution is from each answer.
func (q *question) distances() [2]float64 {
	_, part := math.Modf(q.value)
	return [2]float64{part, 1 - part}
}

// pseudoCost is the mean gain of each answer, for each unit of distance.
type pseudoCost struct{ gain, count [2]float64 }

func (c *pseudoCost) record(answer int, gain float64) {
	c.count[answer]++
	c.gain[answer] += (max(0, gain) - c.gain[answer]) / min(c.count[answer], 8)
}

// questions returns those that the solution leaves open, the most promising first: on
// vehicles, visits, edges and sets, or else on single arcs.
func (s *Search) questions() (all []question) {
	ask := func(value, merit float64, step int64, sum func() *row) {
		if fraction := math.Abs(value - math.Round(value)); fraction > minFraction {
			all = append(all, question{sum().atLeast(0), step, value, merit * fraction})
		}
	}
	alone := func(variable int32) func() *row {
		return func() *row { return &row{terms: []term{{variable, 1}}} }
	}
	for k := range s.problem.Fleet {
		count, value := s.count(int32(k)), 0.0
		for _, t := range count.terms {
			value += s.value(t.variable)
		}
		ask(value, 10, 1, func() *row { return count })
	}
	for j, variable := range s.columns[1:] {
		if v := &s.variables[variable]; !v.isArc() && v.from != s.depot {
			ask(s.Values[1+j], 2, 1, alone(variable))
		}
	}
	for from, links := range s.flows(none, true)[:s.depot] {
		for _, l := range links {
			if int32(from) < l.to {
				ask(l.flow, s.lengthMerit(int32(from), l.to), 1, func() *row {
					r := &row{}
					s.addLink(r, int32(from), l.to, 1)
					return r
				})
			}
		}
	}
	for _, c := range s.openSets() {
		ask(c.Entries, 3, 2, func() *row { return s.entries(c.Members) })
	}
	if len(all) == 0 {
		for j, variable := range s.columns[1:] {
			ask(s.Values[1+j], 1, 1, alone(variable))
		}
	}
	slices.SortStableFunc(all, func(a, b question) int { return cmp.Compare(b.merit, a.merit) })
	return all
}

// lengthMerit prefers long edges, since doing without one changes more.
func (s *Search) lengthMerit(a, b int32) float64 {
	length, _, road := s.Leg(0, b, a)
	if !road {
		return 1
	}
	return math.Pow(min(1, 4*float64(length+1)*float64(s.Problem.Vehicles[0].PerDistance)/float64(s.Drive+1)), 0.3)
}

// openSets returns some sets that are entered between once and twice.
func (s *Search) openSets() []support.Cutset {
	solution := s.support(s.problem.Fleet)
	sets := solution.GrowSets(func(c *support.Cutset) float64 {
		if len(c.Members) < 3 || c.Entries > float64(c.Needed+1) {
			return 0
		}
		return (math.Abs(c.Entries-math.Round(c.Entries)) - 0.2) * math.Sqrt(float64(len(c.Members)))
	})
	s.work += solution.Work
	return sets[:min(len(sets), mostSets)]
}

// choose returns the question whose answers are likely to gain most, or nil. It goes by
// pseudo-costs, and tries some of those that have none (Achterberg, Koch and Martin 2005).
func (s *Search) choose(ctx context.Context, decisions []*row) (best *question, err error) {
	questions, left, bestScore := s.questions(), trials, -1.0
	for i := range questions {
		q := &questions[i]
		history := s.history[q.sum.name()]
		if history == nil && left > 0 {
			if history, err = s.try(ctx, q, decisions); err != nil {
				return nil, err
			}
			s.history[q.sum.name()], left = history, left-1
		}
		if history == nil {
			continue
		}
		score := 1.0
		for answer, distance := range q.distances() {
			score *= max(history.gain[answer]*distance, 1e-4*s.gap())
		}
		if score > bestScore {
			best, bestScore = q, score
		}
	}
	return best, nil
}

// try pivots a little under each answer, and then goes back to the solution's basis.
func (s *Search) try(ctx context.Context, q *question, decisions []*row) (*pseudoCost, error) {
	answers, history := q.answers(), &pseudoCost{}
	s.addRows(answers[:])
	basis := s.solver.Basis()
	for answer, r := range answers {
		s.decide(append(slices.Clip(decisions), r))
		trial, err := s.solve(ctx, trialPivots)
		if err != nil {
			return nil, err
		}
		history.record(answer, min(trial.Objective-s.Objective, s.gap())/q.distances()[answer])
		s.solver.SetBasis(basis)
	}
	s.decide(decisions)
	return history, nil
}
