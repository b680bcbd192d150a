package executor

import (
	"testing"

	"github.com/colonnade-vrp/colonnade/vrp"
)

func TestWorkGoesToTheSideOfTheGapThatMoves(t *testing.T) {
	share := func(customers int, planGain, boundGain vrp.Cost) float64 {
		s := split{customers: customers, gainedAt: 200, bound: 80_000}
		s.note(100, 100_000)
		s.note(200, 100_000-planGain)
		s.bound += boundGain
		return s.share(200)
	}
	for _, c := range []struct {
		name        string
		share       float64
		least, most float64
	}{
		{"the plan of a large problem", share(1000, 500, 0), mostShare, mostShare},
		{"its bound", share(1000, 0, 5000), leastShare, firstShare},
		{"the plan of a small problem", share(100, 500, 0), leastShare, firstShare},
	} {
		if c.share < c.least || c.share > c.most {
			t.Errorf("while %s moves, the heuristic earns %v, want %v to %v", c.name, c.share, c.least, c.most)
		}
	}
}
