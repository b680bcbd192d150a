package executor

import (
	"math/rand/v2"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/testing/vrptest"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// planless is a job that keeps nothing.
type planless struct{}

func (planless) Incumbent() (*vrp.Plan, vrp.Cost) { return nil, task.NoPlan }
func (planless) Offer(*vrp.Plan)                  {}
func (planless) Share(*task.Findings)             {}

func TestRunsOnASpareThreadLeaveTheHeuristicItsShareOfTheProof(t *testing.T) {
	s := &searcher{problem: vrptest.Random(rand.New(rand.NewPCG(1, 0)), 8), job: planless{}}
	s.start(t.Context())
	s.assist(10*shortestRun, func() bool { return true })
	if s.spent < s.budget(10*shortestRun) || s.earned != s.spent {
		t.Errorf("it has earned %d and spent %d", s.earned, s.spent)
	}
}

func TestANodePaysOnlyWhatItOwesIntoTheRunOfASpareThread(t *testing.T) {
	s := &searcher{problem: vrptest.Random(rand.New(rand.NewPCG(1, 0)), 8), job: planless{}}
	s.start(t.Context())
	s.begin(s.budget(longestRun))
	defer s.abandon()
	s.earned, s.hint = s.spent+s.budget(shortestRun), &vrp.Plan{}
	if s.credit(t.Context(), 0, nil); s.current == nil || s.earned > s.spent {
		t.Errorf("the run is %v, with %d earned and %d spent", s.current, s.earned, s.spent)
	}
}
