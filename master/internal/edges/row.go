package edges

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
)

// row says that a sum with whole coefficients is at least a side, or equal to it.
type row struct {
	// The sum has weight times the crossings of the border of a set of customers, by one
	// vehicle type or all.
	set     []bool
	vehicle int32
	weight  int64
	// terms are the rest of it, in the order of their variables.
	terms []term
	side  int64
	equal bool
	// largest bounds the size of each coefficient.
	largest int64
	// scale divides the row in the LP, if it is not zero.
	scale float64

	// A decision is a row that holds only in some nodes, and is off in the others.
	decision, off bool
	// idle counts the solutions in a row that did not rest on it.
	idle int
	// key tells cuts and decisions apart.
	key string
}

type term struct {
	variable    int32
	coefficient int64
}

// crossings returns a row with how often a type, or all, cross the border of a set.
func (net *network) crossings(vehicle int32, members []int32) *row {
	r := &row{set: make([]bool, net.depot+1), vehicle: vehicle, weight: 1}
	for _, v := range members {
		r.set[v] = true
	}
	return r
}

// entries returns a row with twice the routes that enter a set, skips included.
func (net *network) entries(members []int32) *row {
	r := net.crossings(none, members)
	for _, v := range members {
		if net.Skips() {
			r.add(net.find(net.Skip, v, v), 2)
		}
	}
	return r
}

// add adds a term, unless its variable is none.
func (r *row) add(variable int32, coefficient int64) {
	if variable != none && coefficient != 0 {
		r.terms = append(r.terms, term{variable, coefficient})
	}
}

// addLink adds the arcs between two vertices, in both directions and for all types.
func (net *network) addLink(r *row, a, b int32, coefficient int64) {
	for _, t := range net.types[:net.Skip] {
		if r.add(net.find(t.vehicle, a, b), coefficient); !t.undirected {
			r.add(net.find(t.vehicle, b, a), coefficient)
		}
	}
}

// atLeast completes a row.
func (r *row) atLeast(side int64) *row {
	slices.SortFunc(r.terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	for _, t := range r.terms {
		r.largest = max(r.largest, t.coefficient, -t.coefficient)
	}
	r.side, r.largest = side, r.largest+2*max(r.weight, -r.weight)
	return r
}

// atMost returns the row that bounds the same sum from above.
func (r *row) atMost(side int64) *row {
	negated := &row{set: r.set, vehicle: r.vehicle, weight: -r.weight, scale: r.scale}
	for _, t := range r.terms {
		negated.add(t.variable, -t.coefficient)
	}
	return negated.atLeast(-side)
}

func (r *row) exactly(side int64) *row {
	r.equal = true
	return r.atLeast(side)
}

func (r *row) name() string {
	if r.key == "" {
		key := fmt.Append(nil, r.vehicle, r.weight, r.side, r.decision, len(r.terms), ":")
		for _, t := range r.terms {
			key = binary.AppendVarint(binary.AppendUvarint(key, uint64(t.variable)), t.coefficient)
		}
		for v, inside := range r.set {
			if inside {
				key = binary.AppendUvarint(key, uint64(v))
			}
		}
		r.key = string(key)
	}
	return r.key
}

func (r *row) counts(vehicle int32) bool {
	return r.set != nil && (r.vehicle == none || r.vehicle == vehicle)
}

// border returns the coefficient that a variable has from the row's set. Directed arcs
// leave a set as often as they enter, so an entry counts for both.
func (net *network) border(r *row, v *variable) int64 {
	switch {
	case !r.counts(v.vehicle) || r.set[v.from] == r.set[v.to]:
		return 0
	case net.types[v.vehicle].undirected:
		return r.weight
	case r.set[v.to]:
		return 2 * r.weight
	}
	return 0
}

func (net *network) coefficient(r *row, variable int32) int64 {
	sum := net.border(r, &net.variables[variable])
	if at, found := slices.BinarySearchFunc(r.terms, variable, func(t term, v int32) int { return cmp.Compare(t.variable, v) }); found {
		sum += r.terms[at].coefficient
	}
	return sum
}

// inLP returns a number of the row as the LP has it.
func (r *row) inLP(value int64) float64 { return float64(value) / cmp.Or(r.scale, 1) }
