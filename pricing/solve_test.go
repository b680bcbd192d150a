package pricing_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/pricing"
)

// randomGraph draws a graph with up to four resources, parallel arcs, negative
// cycles, arcs that use nothing, and windows that are loose, tight or open.
func randomGraph(rng *rand.Rand, vertices int) *pricing.Graph {
	order := rng.Perm(vertices)
	g := &pricing.Graph{Source: order[0], Sink: order[1], Windows: make([][]pricing.Window, vertices)}
	resources, density, idle := rng.IntN(5), 0.3+rng.Float64(), rng.Float64()*float64(rng.IntN(2))
	scale := []int64{1, 1, 1_000_003}[rng.IntN(3)]
	for range resources {
		base, spread, length := rng.Int64N(21)-10, 1+rng.Int64N(30)*rng.Int64N(2), 5+rng.Int64N(50)
		open := rng.IntN(8) == 0
		for v := range g.Windows {
			w := pricing.Window{Min: (base + rng.Int64N(spread)) * scale, Max: 1<<63 - 1}
			if v == g.Source {
				w.Min = base * scale
			}
			if !open {
				w.Max = w.Min + (length+rng.Int64N(10))*scale
			}
			g.Windows[v] = append(g.Windows[v], w)
		}
	}
	costs, prize := 1+rng.Int64N(30)*rng.Int64N(3), rng.Int64N(25)*rng.Int64N(2)
	for range int(density * float64(vertices*vertices)) {
		a := pricing.Arc{From: rng.IntN(vertices), To: rng.IntN(vertices), Cost: rng.Int64N(costs) - prize}
		a.Use = make([]int64, resources)
		if rng.Float64() >= idle {
			for r := range a.Use {
				a.Use[r] = rng.Int64N(12 * scale)
			}
		}
		g.Arcs = append(g.Arcs, a)
	}
	return g
}

// cheapest tries every elementary path, or just those along a given list of
// vertices.
func cheapest(g *pricing.Graph, along []int) (best int64, found bool) {
	var visit func(path []int, cost int64, levels []int64)
	visit = func(path []int, cost int64, levels []int64) {
		at := path[len(path)-1]
		for r, w := range g.Windows[at] {
			if levels[r] = max(levels[r], w.Min); levels[r] > w.Max {
				return
			}
		}
		if at == g.Sink {
			if !found || cost < best {
				best, found = cost, true
			}
			return
		}
		for _, a := range g.Arcs {
			if a.From != at || slices.Contains(path, a.To) || (along != nil && along[len(path)] != a.To) {
				continue
			}
			next := slices.Clone(levels)
			for r := range next {
				next[r] += a.Use[r]
			}
			visit(append(path, a.To), cost+a.Cost, next)
		}
	}
	var start []int64
	for _, w := range g.Windows[g.Source] {
		start = append(start, w.Min)
	}
	visit([]int{g.Source}, 0, start)
	return best, found
}

func everyMethod() (methods []pricing.Options) {
	for _, augment := range pricing.Augments() {
		methods = append(methods,
			pricing.Options{Augment: augment},
			pricing.Options{Augment: augment, Threads: 2},
			pricing.Options{Augment: augment, Labeling: pricing.Forward},
			pricing.Options{Augment: augment, Halfway: pricing.ByArcs})
	}
	return methods
}

func TestEveryMethodAgreesWithExhaustiveSearch(t *testing.T) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		g := randomGraph(rng, 2+rng.IntN(8))
		want, exists := cheapest(g, nil)
		for _, o := range everyMethod() {
			got, err := pricing.Solve(t.Context(), g, o)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if !exists {
				if got.Outcome != pricing.NoPath {
					t.Fatalf("seed %d, %+v: got %+v, but no path exists", seed, o, got)
				}
				continue
			}
			if got.Outcome != pricing.Found || got.Cost != want {
				t.Fatalf("seed %d, %+v: got %+v, want cost %d", seed, o, got, want)
			}
			if cost, ok := cheapest(g, got.Path); !ok || cost != want {
				t.Fatalf("seed %d, %+v: path %v costs %d (feasible: %v), want %d", seed, o, got.Path, cost, ok, want)
			}
		}
	}
}

// Memories of more than 64 vertices spill into further words. Short paths keep
// exhaustive search possible.
func TestLargeMemoriesAgreeWithExhaustiveSearch(t *testing.T) {
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := &pricing.Graph{Source: 0, Sink: 149}
		for v := range 150 {
			g.Windows = append(g.Windows, []pricing.Window{{Max: 12}})
			for range 2 {
				w, cost := rng.IntN(150), -rng.Int64N(100)
				g.Arcs = append(g.Arcs,
					pricing.Arc{From: v, To: w, Cost: cost, Use: []int64{1 + rng.Int64N(2)}},
					pricing.Arc{From: w, To: v, Cost: cost, Use: []int64{1 + rng.Int64N(2)}})
			}
			g.Arcs = append(g.Arcs, pricing.Arc{From: v, To: g.Sink, Use: []int64{0}})
		}
		want, _ := cheapest(g, nil)
		for _, o := range []pricing.Options{{}, {Augment: pricing.All}, {Augment: pricing.MAll, Halfway: pricing.ByArcs}} {
			if got, err := pricing.Solve(t.Context(), g, o); err != nil || got.Cost != want {
				t.Fatalf("seed %d, %+v: got %+v and %v, want cost %d", seed, o, got, err, want)
			}
		}
	}
}

func line() *pricing.Graph {
	return &pricing.Graph{
		Windows: [][]pricing.Window{{{Max: 9}}, {{Max: 9}}, {{Max: 9}}},
		Sink:    2,
		Arcs:    []pricing.Arc{{From: 0, To: 1, Use: []int64{1}}, {From: 1, To: 2, Use: []int64{1}}},
	}
}

func TestAStoppedSearchProvesNothing(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := pricing.Solve(ended, line(), pricing.Options{}); err != nil || got.Outcome != pricing.Stopped {
		t.Errorf("after cancelling: got %+v and %v", got, err)
	}
	if got, err := pricing.Solve(t.Context(), line(), pricing.Options{Memory: 1}); err != nil || got.Outcome != pricing.Stopped {
		t.Errorf("with no memory: got %+v and %v", got, err)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for want, spoil := range map[string]func(*pricing.Graph, *pricing.Options){
		"source and sink":  func(g *pricing.Graph, _ *pricing.Options) { g.Sink = 0 },
		"vertex 1 has 0":   func(g *pricing.Graph, _ *pricing.Options) { g.Windows[1] = nil },
		"arc 1 joins":      func(g *pricing.Graph, _ *pricing.Options) { g.Arcs[1].To = 7 },
		"arc 0: the use":   func(g *pricing.Graph, _ *pricing.Options) { g.Arcs[0].Use[0] = -1 },
		"arc 0: the cost":  func(g *pricing.Graph, _ *pricing.Options) { g.Arcs[0].Cost = 1 << 60 },
		`augment "nought"`: func(_ *pricing.Graph, o *pricing.Options) { o.Augment = "nought" },
	} {
		g, o := line(), pricing.Options{}
		spoil(g, &o)
		if _, err := pricing.Solve(t.Context(), g, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
