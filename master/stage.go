package master

// stage is a way of pricing. Each is slower than the one before, and finds more.
type stage int

const (
	quick stage = iota
	thorough
	// careful has a beam, but all the arcs and the dominance of exact pricing. It finds the routes
	// that rough dominance loses every time, and is skipped unless exact pricing is slow.
	careful
	exact
	stages
)

// changeStage steps down from a stage that costs far more than the one before it
// and an LP, and up from one that yields little if the next is cheap.
func (g *generation) changeStage(improving int) {
	expensive := g.tuning.expensiveStage
	if g.pool != nil {
		expensive = g.tuning.expensiveInspection
	}
	cheap := func(at stage) bool { return g.cost[at] < expensive*(g.cost[g.before(at)]+g.lpCost) }
	if g.at > g.first && !cheap(g.at) {
		g.at = g.before(g.at)
	} else if next := g.after(g.at); g.at < exact && improving < g.tuning.fewRoutes && cheap(next) && (next < exact || !g.pricesAhead()) {
		g.at = next
	}
}

// after returns the next stage that is in use.
func (g *generation) after(at stage) stage {
	if g.skips(at + 1) {
		return at + 2
	}
	return at + 1
}

func (g *generation) before(at stage) stage {
	if g.skips(at - 1) {
		return at - 2
	}
	return at - 1
}

// skips reports whether a stage is out of use. The exact pricing of peers finds what the careful
// stage would, but later, which matters to a node that would have to wait.
func (g *generation) skips(at stage) bool {
	work := max(g.tuning.lightPricing, g.cost[thorough]+g.lpCost, g.cost[careful])
	covered := len(g.pricers.out) > 0 && g.at != careful && !g.strays()
	return at == careful && (g.pool != nil || covered || g.cost[exact] < g.tuning.carefulFrom*work)
}
