package qroute

import (
	"context"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/lp"
)

const (
	// The first step is a share of the cheapest arc into a customer: routeStep over the stops of
	// a route, within these limits.
	routeStep, shortestStep, longestStep = 3.5, 0.12, 0.3
	// Each is shorter than the last, and by more after one that lost.
	stepDecay, lossDecay = 0.97, 0.88
	// memory is the share of a direction that is left from the one before, and mostExcess
	// caps what a customer's row can add to it.
	memory, mostExcess = 0.6, 6
	// A dual takes gainShare of the room that its walk leaves, and fleetShare is the
	// length of a fleet row's steps.
	gainShare, fleetShare = 0.7, 0.1
	// Before a proof, some repairs each do more than they seem to need, by overshoot.
	repairs, overshoot = 2, 1.3
	// A proof gives away a margin of the duals' value. It is tried again if it loses a
	// greater share than mostLoss.
	margin, mostLoss = 0.005, 0.02
)

// Ascent looks for good duals by subgradient steps. Each customer takes the cheapest walk
// through it, and its dual a part of that walk's reduced cost. The duals thus stay about
// feasible, and each step mends all parts of the map (Baldacci, Christofides and Mingozzi 2008).
type Ascent struct {
	searcher
	lp       *lp.LP
	networks []*network
	walks    []walk
	// duals has those of the customers and the fleet rows, in the LP's units.
	duals, direction []float64
	// scales has the size of each one's steps.
	scales []float64
	step   float64
	// stops is about how many a route has.
	stops float64
	// leading has the duals whose value, best, seems the greatest. Last is that of the latest.
	leading    []float64
	best, last float64
}

// NewAscent starts from feasible duals of an LP, whose cuts it ignores, and from the arcs of its
// columns. A good plan has about so many vehicles. It returns nil if the resource does not suit every vehicle type.
func NewAscent(l *lp.LP, resource Resource, duals []float64, vehicles int32) *Ascent {
	rows := l.FirstRow()
	a := &Ascent{
		lp: l, walks: make([]walk, l.Customers), best: math.Inf(-1), last: math.Inf(-1),
		duals: make([]float64, rows), direction: make([]float64, rows), scales: make([]float64, rows),
		stops: float64(l.Customers) / float64(max(1, l.Fleet[l.Total].Min, vehicles)),
	}
	for k := range l.Skip {
		if l.Fleet[k].Max > 0 {
			levels := newLevels(l.Model, k, resource)
			if levels == nil {
				return nil
			}
			a.networks = append(a.networks, newNetwork(levels, l.Columns))
		}
	}
	mean := 0.0
	for _, entry := range l.Entry {
		mean += float64(entry) / l.Unit / float64(l.Customers)
	}
	for i := range a.scales {
		if a.scales[i] = max(mean, float64(l.Drive)/l.Unit/float64(l.Customers)); i < len(l.Entry) {
			a.scales[i] = (a.scales[i] + float64(l.Entry[i])/l.Unit) / 2
		}
	}
	a.step = min(longestStep, max(shortestStep, routeStep/a.stops))
	copy(a.duals, duals)
	a.leading = slices.Clone(a.duals)
	return a
}

// search finds the cheapest walk through each customer. The customer's dual then loses its
// part of a negative reduced cost, times a factor, or gains a share of a positive one.
func (a *Ascent) search(ctx context.Context, duals []float64, loses, gains float64) {
	l := a.lp
	d := l.Round(duals)
	for v := range l.Customers {
		w := &a.walks[v]
		if w.cost, w.stops = unreached, w.stops[:0]; l.Customer(v).Optional {
			*w = walk{a.skipping(d, v), l.Skip, append(w.stops, v)}
		}
	}
	for _, net := range a.networks {
		a.through(ctx, net, d, a.walks)
	}
	visits := make([]int, l.Customers)
	for v, w := range a.walks {
		switch cost := float64(w.cost) / float64(d.Scale) / l.Unit; {
		case len(w.stops) == 0:
		case cost < 0:
			duals[v] += loses * cost * w.part(int32(v), visits)
		default:
			duals[v] += gains * cost / max(float64(len(w.stops)), a.stops)
		}
	}
}

func (a *Ascent) skipping(d *lp.Duals, v int32) int64 {
	return int64(a.lp.Customer(v).Penalty)*d.Scale - d.Customer[v] - d.Fleet[a.lp.Skip]
}

// part returns a customer's in the least change of the duals that alters the walk's cost by
// one. Those on a cycle thus take most of it. It counts in visits, which it leaves at zero.
func (w *walk) part(v int32, visits []int) float64 {
	squares := 0
	for _, stop := range w.stops {
		visits[stop]++
		squares += 2*visits[stop] - 1
	}
	own := visits[v]
	for _, stop := range w.stops {
		visits[stop] = 0
	}
	return float64(own) / float64(squares)
}

// Step takes one.
func (a *Ascent) Step(ctx context.Context) {
	a.search(ctx, a.duals, 1, gainShare)
	value := a.lp.Value(a.duals)
	if value > a.best {
		a.leading, a.best = slices.Clone(a.duals), value
	}
	if a.step *= stepDecay; value < a.last {
		a.step *= lossDecay
	}
	a.last = value
	for i, activity := range a.activities() {
		fleetRow, shortfall := i >= len(a.walks), max(-mostExcess, 1-activity)
		if fleetRow {
			shortfall = a.fleetShortfall(i, activity)
		}
		a.direction[i] += (1 - memory) * (shortfall - a.direction[i])
		before := a.duals[i]
		if a.duals[i] += a.step * a.scales[i] * a.direction[i]; fleetRow && before*a.duals[i] < 0 {
			a.duals[i], a.direction[i] = 0, 0
		}
	}
}

// activities returns those of the rows, if each walk has the value of one of its stops.
func (a *Ascent) activities() []float64 {
	l, activities := a.lp, make([]float64, len(a.duals))
	for _, w := range a.walks {
		if len(w.stops) == 0 {
			continue
		}
		value := 1 / float64(len(w.stops))
		for _, v := range w.stops {
			activities[v] += value
		}
		if activities[l.Customers+w.vehicle] += value; l.Totalled(w.vehicle) {
			activities[l.Customers+l.Total] += value
		}
	}
	return activities
}

// fleetShortfall returns how far a fleet row is from the bound that its dual presses on, or
// else from its range, as a share of it and times the stops of a route.
func (a *Ascent) fleetShortfall(row int, activity float64) float64 {
	sides := a.lp.Fleet[row-len(a.walks)]
	wanted := min(max(activity, float64(sides.Min)), float64(sides.Max))
	if a.duals[row] > 0 {
		wanted = float64(sides.Min)
	} else if a.duals[row] < 0 {
		wanted = float64(sides.Max)
	}
	return fleetShare * a.stops * (wanted - activity) / max(1, wanted, activity)
}

// Prove returns a bound from the best duals, or nil if the context ends. Arcs that turn out
// to matter join the core.
func (a *Ascent) Prove(ctx context.Context) (best *lp.Proof) {
	l, duals := a.lp, slices.Clone(a.leading)
	a.best, a.last = math.Inf(-1), math.Inf(-1)
	for range 2 {
		for range repairs {
			a.search(ctx, duals, overshoot, 0)
		}
		for i := range duals {
			duals[i] *= 1 - margin
		}
		proof := a.bound(ctx, l.Round(duals))
		if proof != nil && (best == nil || proof.Bound(1) > best.Bound(1)) {
			best = proof
		}
		if proof == nil || float64(proof.Bound(1)-l.Base)/l.Unit > (1-mostLoss)*l.Value(duals) {
			break
		}
	}
	return best
}

// bound returns that of some duals over all arcs, or nil if the context ends.
func (a *Ascent) bound(ctx context.Context, d *lp.Duals) *lp.Proof {
	l := a.lp
	least, byLast := make([]int64, l.Types()), make([]int64, l.Customers)
	for v := range l.Customers {
		if l.Customer(v).Optional {
			byLast[v] = min(0, a.skipping(d, v))
			least[l.Skip] = min(least[l.Skip], byLast[v])
		}
	}
	for _, net := range a.networks {
		var finished bool
		if least[net.vehicle], finished = a.ending(ctx, net, d, byLast); !finished {
			return nil
		}
	}
	proof := l.Prove(d, least)
	proof.Refine(byLast)
	return proof
}
