package verifier

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// No solver chose these duals, so the tests reach what its certificates do not.

func drawProblem(rng *rand.Rand, customers int) *Problem {
	v := Vehicle{Count: 9, Open: rng.IntN(4) == 0, Shift: Span{rng.Int64N(9), 60 + rng.Int64N(600)}, Capacities: []int64{9 + rng.Int64N(30), 20}, PerDistance: 1}
	p := &Problem{Depots: 1, Vehicles: []Vehicle{v}}
	for i := range 1 + customers {
		site := Site{Demands: []int64{0, 0}, Windows: []Span{{0, Forever}}}
		if open := rng.Int64N(60); i > 0 {
			site.Demands, site.Service = []int64{1 + rng.Int64N(5), rng.Int64N(6)}, 1+rng.Int64N(5)
			site.Windows = [][]Span{site.Windows, {{open, open + 70}}, {{open, open + 9}, {open + 30, open + 50}}}[rng.IntN(3)]
		}
		var distances, times []int64
		for range 1 + customers {
			distances, times = append(distances, rng.Int64N(30)-1), append(times, rng.Int64N(20))
		}
		p.Sites, p.Distance, p.Travel = append(p.Sites, site), append(p.Distance, distances), append(p.Travel, times)
	}
	return p
}

func drawSet(rng *rand.Rand, customers, least int) []int {
	set := rng.Perm(customers)[:least+rng.IntN(customers-least+1)]
	for i := range set {
		set[i]++
	}
	return set
}

// drawDuals makes the relaxation exact if it is to be tight.
func drawDuals(rng *rand.Rand, n *node, tight bool) *Duals {
	customers := n.customers()
	some := func() []int {
		if tight {
			return drawSet(rng, customers, customers)
		}
		return drawSet(rng, customers, 0)
	}
	d := &Duals{Scale: 2, Floor: 2*n.target - rng.Int64N(60), Fleet: []int64{rng.Int64N(9), 0, -rng.Int64N(9)}, Branches: []int64{rng.Int64N(30) - 15}}
	r := Relaxation{Resources: []int{Time, FirstLoad, FirstLoad + 1}}
	for range customers {
		d.Customers, r.Memories = append(d.Customers, rng.Int64N(70)), append(r.Memories, some())
	}
	if !tight {
		d.Capacity, r.Ignored = []CapacityCut{{Set: drawSet(rng, customers, 1), Routes: 1, Dual: rng.Int64N(20)}}, rng.IntN(3)
	}
	for range rng.IntN(40) {
		cut := Rank1Cut{Members: drawSet(rng, customers, 1), Denominator: 2 + rng.IntN(5), Dual: -rng.Int64N(6), Vertices: some(), Arcs: drawSet(rng, customers, 2)[:2]}
		for range cut.Members {
			cut.Weights = append(cut.Weights, 1+rng.IntN(cut.Denominator-1))
		}
		d.Rank1 = append(d.Rank1, cut)
	}
	d.Relaxations = []Relaxation{r}
	return d
}

// allRoutes tries every order of every set on the checker of plans.
func allRoutes(p *Problem, stops []int) (routes []*route) {
	r := &route{}
	if len(stops) > 0 && attempt(func() { r.cost = p.routeCost(0, Route{Stops: stops}) }) == nil {
		for _, stop := range stops {
			r.stops = append(r.stops, int16(stop))
		}
		routes = append(routes, r)
	}
	for next := 1; next < len(p.Sites); next++ {
		if !slices.Contains(stops, next) {
			routes = append(routes, allRoutes(p, append(slices.Clip(stops), next))...)
		}
	}
	return routes
}

// plainCost is a reduced cost by the definitions.
func plainCost(n *node, d *Duals, r *route) int64 {
	cost := r.cost*d.Scale - d.Fleet[0] - d.Fleet[2] - d.Branches[0]*n.bounds[0].set.entries(r.stops)
	for _, stop := range r.stops {
		cost -= d.Customers[stop-1]
	}
	for _, cut := range d.Capacity {
		if slices.ContainsFunc(cut.Set, r.visits) {
			cost -= cut.Dual
		}
	}
	for _, cut := range d.Rank1 {
		weight := 0
		for i, member := range cut.Members {
			if r.visits(member) {
				weight += cut.Weights[i]
			}
		}
		cost -= cut.Dual * int64(weight/cut.Denominator)
	}
	return cost
}

func TestLabelingFixingAndEnumerationAgreeWithAListOfAllRoutes(t *testing.T) {
	const customers = 6
	pooled := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := newRoot(newFacts(drawProblem(rng, customers)), 1000)
		n.poll = func() {}
		n.answer(&Question{Ask: AskEntries, B: 1, Set: drawSet(rng, customers, 2)}, true)
		routes := allRoutes(n.Problem, nil)
		for _, fixes := range []bool{true, true, false} {
			tight := seed%2 == 0 && n.graphs[0].arcs == nil
			p := newPrices(n, drawDuals(rng, n, tight))
			l := newLabeling(p, 0, &p.Relaxations[0])
			l.run(fixes)
			l.findLeast()
			losses := make([]int64, len(n.Sites))
			for _, r := range routes {
				losses[r.stops[0]] = max(losses[r.stops[0]], -plainCost(n, p.Duals, r))
			}
			if !slices.EqualFunc(p.lossByFirst, losses, func(got, want int64) bool { return got == want || (got > want && !tight) }) {
				t.Fatalf("seed %d: the losses are %v, and those of all routes %v", seed, p.lossByFirst, losses)
			}
			if routes = slices.DeleteFunc(routes, func(r *route) bool { return plainCost(n, p.Duals, r) >= p.limit }); fixes {
				n.graphs[0] = l.fixed()
				continue
			}
			pool := l.enumerate()
			for _, r := range pool {
				if got, want := p.reducedCost(r), plainCost(n, p.Duals, r); got != want || got >= p.limit {
					t.Fatalf("seed %d: %v has a reduced cost of %d, want %d under %d", seed, r, got, want, p.limit)
				}
			}
			for _, r := range routes {
				standsIn := func(other *route) bool {
					return other.cost <= r.cost && slices.Equal(slices.Sorted(slices.Values(r.stops)), slices.Sorted(slices.Values(other.stops))) &&
						n.bounds[0].set.entries(r.stops) == n.bounds[0].set.entries(other.stops)
				}
				if pooled++; !slices.ContainsFunc(pool, standsIn) {
					t.Fatalf("seed %d: the pool has nothing for %v", seed, r)
				}
			}
		}
	}
	if pooled < 1000 {
		t.Errorf("only %d routes were under every limit", pooled)
	}
}

func TestAnIndexFindsALabelIfAnyFits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	at := &place{inner: []int64{0}, penalties: make([][64]int64, 1)}
	for bit := range at.penalties[0] {
		at.penalties[0][bit] = rng.Int64N(400)
	}
	draw := func() label {
		return label{rng.Int64N(2000), rng.Int64N(100), rng.Int64N(100), rng.Int64() & rng.Int64()}
	}
	x, found := &index{place: at, numbers: 3}, 0
	for i := range 3000 {
		if x.add(draw()); i%700 == 0 {
			x.plant(true)
		}
		probe := draw()
		want := slices.ContainsFunc(x.labels, func(l label) bool { return x.slack(l, probe) >= 0 })
		if got := x.find(probe) >= 0; got != want {
			t.Fatalf("among %d labels, found %v, want %v", i+1, got, want)
		} else if got {
			found++
		}
	}
	if found < 300 || found > 2700 {
		t.Errorf("%d of 3000 probes were met, which tests only one answer", found)
	}
}
