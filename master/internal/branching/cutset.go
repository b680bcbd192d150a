package branching

import (
	"math"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// cutset asks how often a tightly knit set of customers is entered.
var cutset = kind{
	questions: []task.Question{task.EntriesOver},
	ordered:   true,
	candidates: func(s *support.Solution) (found []Candidate) {
		for _, c := range s.GrowSets(cutsetScore) {
			found = append(found, Candidate{task.Decision{Question: task.EntriesOver, B: int32(c.Entries), Set: c.Members}, Fraction(c.Entries), cutsetScore(&c)})
		}
		return found
	},
	constrain: func(d *task.Decision, lp LP, _ bool) {
		lp.AddRows([]task.Row{{Set: d.Set, Entries: answered(d), Decided: true}})
	},
}

func cutsetScore(c *support.Cutset) float64 {
	if len(c.Members) < 3 || c.Entries < 1 || c.Entries > float64(c.Needed+1) {
		return 0
	}
	return (Fraction(c.Entries) - 0.2) * math.Sqrt(float64(len(c.Members)))
}
