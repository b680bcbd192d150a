package master

import "math/rand/v2"

// strain draws thresholds so low that small problems pass them.
func (t *tuning) strain(seed uint64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for at := range stages {
		t.stages[at].intervals, t.stages[at].routes = 1+rng.IntN(12), 1+rng.IntN(6)
	}
	t.stages[quick].arcs, t.stages[thorough].beam, t.growFrom = 2, 2, float64(int(1000)<<rng.IntN(12))
	t.stages[careful].beam, t.carefulFrom = 1+rng.IntN(3), rng.Int64N(2)
	t.firstMemory, t.mostMemory = rng.IntN(3), rng.IntN(8)
	t.overloadedShare, t.overloadedVehicles = 2*rng.Float64(), 2*rng.Float64()
	t.shortlist, t.inspectedRoutes = 1+rng.IntN(8), 1+rng.IntN(4)

	t.mostColumns, t.inheritedColumns = 4+rng.IntN(20), rng.IntN(10)
	t.tolerance, t.negativeStarts = 0.6*rng.Float64(), 5*rng.Float64()
	t.simplexRows, t.denseCustomers = rng.IntN(24), rng.Int32N(32)

	t.cutsPerRound, t.longRoute, t.heavyLabeling = 1+rng.IntN(8), 8*rng.Float64(), 12*rng.Float64()
	t.escalate, t.probe, t.sureRound, t.branchWorth = 2, 1.5*rng.Float64(), 1.5*rng.Float64(), 20*rng.Float64()
	t.weakRounds, t.weakRoundsInTree = rng.IntN(4), rng.IntN(3)
	t.unbearablePricing, t.bearablePricing, t.mostSlowdown = 1000<<rng.IntN(12), 1000<<rng.IntN(12), 1+rng.Int64N(4)

	t.fixAgain, t.fixingInterval = 0.5+rng.Float64(), rng.Int64N(6)
	t.enumeratedRoutes, t.searchShare = 1<<rng.IntN(10), float64(rng.IntN(2))*2*rng.Float64()
	t.firstDive, t.diveShare, t.diveRoutes = 1000<<rng.IntN(12), 4*rng.Float64(), 1<<rng.IntN(8)
	t.leastGuess, t.diveStride = 0.1+rng.Float64(), rng.Float64()

	t.candidates, t.mostCandidates = 1+rng.IntN(5), 1+rng.IntN(5)
	t.subtaskWork, t.copyWork, t.exchangeWork, t.manyIdle = 1, 0, 0, 1+rng.IntN(3)
	t.sentArcWork, t.waits, t.tether = 0, rng.IntN(3) > 0, 1.5*rng.Float64()
	t.fewestScouts, t.staleGain = 1+rng.IntN(2), rng.Float64()

	t.firstPricing, t.expensiveVehicle, t.dwarfing = 1000<<rng.IntN(16), 2*rng.Float64(), float64(int(1)<<rng.IntN(8))
	t.weakBound = 0.7 + rng.Float64()
	t.largeProblem, t.boundlessWork = rng.Int32N(24), 1000<<rng.IntN(12)
	t.manyStops, t.headStart, t.windowedStart = 8*rng.Float64(), 1000<<rng.IntN(12), 100<<rng.IntN(12)
	t.mostShare, t.leadingShare, t.leastShare = 100*rng.Float64(), 30*rng.Float64(), 10*rng.Float64()
}
