package cuts

import (
	"math/bits"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

const (
	// minShortfall is the least violation for which a capacity cut is added.
	minShortfall = 0.03
	// capacityCutsPerRound is the most that one round adds.
	capacityCutsPerRound = 40
	// A set is promising if it is entered less than nearMiss more often than it must be.
	// The search starts from the best such sets, startsPerCustomer for each customer.
	nearMiss, startsPerCustomer = 0.5, 1
)

// capacityCuts are the rounded capacity cuts: a set of customers must be entered
// by as many vehicles as its demand takes. Branching bounds the entries into a
// set by rows of the same form.
//
// In a pool a route counts once however often it enters, which makes them strong
// capacity cuts (Baldacci, Hadjiconstantinou and Mingozzi 2004).
type capacityCuts struct{}

func (capacityCuts) traits() traits {
	return traits{technique: task.CapacityCuts, counter: task.CapacityCutsAdded, robust: true}
}

func (capacityCuts) owns(r *task.Row) bool { return r.Set != nil }

func (capacityCuts) sides(r *task.Row) task.Range { return r.Entries }

func (capacityCuts) lift(r task.Row) task.Row {
	r.Once = !r.Decided
	return r
}

func (capacityCuts) separate(r *Round) (rows []task.Row) {
	sets := support.Ranked(r.ImproveSets(promisingSets(r)), shortfall)
	if r.Enumerated {
		for i := range sets {
			sets[i].Entries = r.Touches(sets[i].Members)
		}
		sets = support.Ranked(sets, shortfall)
	}
	for _, c := range sets {
		if shortfall(&c) <= minShortfall || len(rows) == capacityCutsPerRound {
			break
		}
		implies := func(row task.Row) bool { return row.Entries.Min >= c.Needed && slices.Equal(row.Set, c.Members) }
		if !slices.ContainsFunc(r.Rows, implies) {
			rows = append(rows, task.Row{Set: c.Members, Entries: task.Range{Min: c.Needed, Max: task.Unbounded}, Once: r.Enumerated})
		}
	}
	return rows
}

func shortfall(c *support.Cutset) float64 { return float64(c.Needed) - c.Entries }

// promisingSets returns the sets that grow along the flow, among which are its
// components, their complements, and the sets of the LP's own cuts.
func promisingSets(r *Round) []support.Cutset {
	sets := r.GrowSets(func(c *support.Cutset) float64 {
		if c.Needed == 1 && shortfall(c) < minShortfall {
			return 0
		}
		return shortfall(c) + nearMiss
	})
	sets = sets[:min(len(sets), startsPerCustomer*int(r.Customers))]
	for _, c := range sets[:len(sets)/4] {
		sets = append(sets, r.Complement(c.Members))
	}
	for _, row := range r.Rows {
		if row.Set != nil && !row.Decided {
			sets = append(sets, support.Cutset{Members: row.Set, Needed: row.Entries.Min})
		}
	}
	return sets
}

func (capacityCuts) index(rows []task.Row, own []int32, customers int32) coefficients {
	sets := newSetIndex(rows, own, customers)
	return func(hits, stops []int32) []int32 {
		for w, once := range sets.once {
			var before, seen uint64
			for _, v := range stops {
				inside := sets.inside[int(v)*sets.words+w]
				hits = sets.appendRows(hits, w, inside&^(before|once))
				before, seen = inside, seen|inside
			}
			hits = sets.appendRows(hits, w, seen&once)
		}
		return hits
	}
}

func (capacityCuts) charge(c *Charges, rows []task.Row, own []int32, multipliers []int64) {
	sets := newSetIndex(rows, own, c.customers)
	var entered []int32
	c.onArcs = append(c.onArcs, func(from, to int32) (cost int64) {
		entered = sets.entered(entered[:0], from, to)
		for _, i := range entered {
			cost -= multipliers[i]
		}
		return cost
	})
}

// setIndex knows the sets that each vertex is in.
type setIndex struct {
	// Bit k of a vertex's words in inside says whether it is in the set of rows[k].
	rows   []int32
	inside []uint64
	words  int
	// once has the bits of the rows that count a route once.
	once []uint64
}

func newSetIndex(rows []task.Row, own []int32, customers int32) *setIndex {
	x := &setIndex{rows: own, words: (len(own) + 63) / 64}
	x.inside = make([]uint64, int(customers+2)*x.words)
	x.once = make([]uint64, x.words)
	for k, i := range own {
		if rows[i].Once {
			x.once[k/64] |= 1 << (k % 64)
		}
		for _, v := range rows[i].Set {
			x.inside[int(v)*x.words+k/64] |= 1 << (k % 64)
		}
	}
	return x
}

// entered appends the rows whose sets an arc enters.
func (x *setIndex) entered(rows []int32, from, to int32) []int32 {
	for w := range x.words {
		rows = x.appendRows(rows, w, x.inside[int(to)*x.words+w]&^x.inside[int(from)*x.words+w])
	}
	return rows
}

func (x *setIndex) appendRows(rows []int32, word int, sets uint64) []int32 {
	for ; sets != 0; sets &= sets - 1 {
		rows = append(rows, x.rows[word*64+bits.TrailingZeros64(sets)])
	}
	return rows
}
