// Package cuts holds the families of rows that a node adds to its LP. Each has a
// file that says how it is separated, what a route's coefficient is, and how its
// dual reaches pricing. None knows the node, the simplex or another family.
//
// A family must hold for the routes that stand for skips, and for the cheapest
// route through each set of customers, which is all that enumeration keeps.
package cuts

import (
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// families lists them all. A route's coefficients come in this order.
var families = []family{
	rank1Cuts{},
	capacityCuts{},
}

type family interface {
	traits() traits
	// owns reports whether a row is of the family. A zero Row is of none.
	owns(*task.Row) bool
	sides(*task.Row) task.Range
	separate(*Round) []task.Row
	// index takes the positions of the family's own among some rows.
	index(rows []task.Row, own []int32, customers int32) coefficients
	// charge has pricing pay for the family's own rows, given their multipliers.
	charge(c *Charges, rows []task.Row, own []int32, multipliers []int64)
	// lift returns the strongest form of a row for routes that are priced by inspection.
	lift(task.Row) task.Row
}

type traits struct {
	// technique switches the family off, and counter counts its cuts.
	technique task.Technique
	counter   task.Counter
	// robust is true if the duals go on arcs, and so leave labeling as hard as it was.
	robust bool
	// global is true if the cuts rest on nothing that a node has decided.
	global bool
}

// coefficients appends the position of each row once for each unit of a route's
// coefficient in it.
type coefficients func(hits, stops []int32) []int32

func familyOf(r *task.Row) family {
	return families[slices.IndexFunc(families, func(f family) bool { return f.owns(r) })]
}

// owned returns the positions of a family's rows.
func owned(f family, rows []task.Row) (own []int32) {
	for i := range rows {
		if f.owns(&rows[i]) {
			own = append(own, int32(i))
		}
	}
	return own
}

// Sides returns the bounds of a row.
func Sides(r *task.Row) task.Range { return familyOf(r).sides(r) }

// Robust reports whether a row leaves labeling as hard as it was.
func Robust(r *task.Row) bool { return familyOf(r).traits().robust }

// Supersedes reports whether a new row implies an old one, as a rank-1 cut does one on
// the same customers, whose memory it takes over.
func Supersedes(row, old *task.Row) bool {
	return row.Cut != nil && old.Cut != nil && row.Cut.SameRows(old.Cut)
}

// Lift returns the strongest form of a row for an enumerated node.
func Lift(r task.Row) task.Row { return familyOf(&r).lift(r) }

// Round is a search for cuts that a solution violates.
type Round struct {
	*support.Solution
	Settings *task.Settings
	Stats    *task.Stats
	// Members is the most customers in a cut that is not robust, and Count the
	// most such cuts wanted of a family.
	Members, Count int
	// ArcMemory has cuts remember arcs, not vertices.
	ArcMemory bool
	Threads   int
}

// Separate returns violated cuts of the families that are robust, or of the others.
func (r *Round) Separate(robust bool) (rows []task.Row) {
	for _, f := range families {
		if t := f.traits(); t.robust == robust && r.Settings.Uses(t.technique) {
			began := time.Now()
			found := f.separate(r)
			r.Stats.Spent(task.Separating, began)
			r.Stats.Counts[t.counter] += int64(len(found))
			rows = append(rows, found...)
		}
	}
	return rows
}

// Index finds a route's coefficients in a list of rows. It serves one goroutine
// at a time.
type Index struct {
	families []coefficients
	hits     []int32
}

// NewIndex skips rows that are zero values.
func NewIndex(rows []task.Row, customers int32) *Index {
	x := &Index{}
	for _, f := range families {
		if own := owned(f, rows); len(own) > 0 {
			x.families = append(x.families, f.index(rows, own, customers))
		}
	}
	return x
}

// Hits lists each row once for each unit of a route's coefficient in it. The
// list is valid until the next call.
func (x *Index) Hits(stops []int32) []int32 {
	x.hits = x.hits[:0]
	for _, appendHits := range x.families {
		x.hits = appendHits(x.hits, stops)
	}
	return x.hits
}

// Charges are the duals of some rows as labeling takes them.
type Charges struct {
	Penalties []labeling.Penalty
	customers int32
	onArcs    []func(from, to int32) int64
}

// Charge takes a multiplier for each row, and skips rows that are zero values.
func Charge(rows []task.Row, multipliers []int64, customers int32) *Charges {
	c := &Charges{customers: customers}
	for _, f := range families {
		if own := owned(f, rows); len(own) > 0 {
			f.charge(c, rows, own, multipliers)
		}
	}
	return c
}

// OnArc returns what the rows add to the reduced cost of an arc.
func (c *Charges) OnArc(from, to int32) (cost int64) {
	for _, charge := range c.onArcs {
		cost += charge(from, to)
	}
	return cost
}
