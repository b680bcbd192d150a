package edges

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// mod2 is a system of equations modulo 2, whose columns have weights.
type mod2 struct {
	oddSide []bool
	columns []weightedColumn
}

type weightedColumn struct {
	odd    []int
	weight float64
}

// addColumn adds one that is odd in some rows, unless it weighs nothing.
func (m *mod2) addColumn(odd []int, weight float64) {
	if weight > support.Zero {
		m.columns = append(m.columns, weightedColumn{odd, weight})
	}
}

// combination is a sum of rows, with a bit for each of them and for each of its odd columns.
type combination struct {
	rows, odd big.Int
	oddSide   bool
}

// baseSize is added to the rows of a sum when it is judged by its gain for each.
const baseSize = 20

// oddSums returns sets of rows whose sides have an odd sum, and whose odd columns weigh less than
// a limit. The light and short come first. It eliminates the columns from the heaviest down, and
// looks at every sum on the way (Koster, Zymolka and Kutschka 2009).
func oddSums(m *mod2, limit float64) (sums [][]int, work int64) {
	slices.SortStableFunc(m.columns, func(a, b weightedColumn) int { return cmp.Compare(b.weight, a.weight) })
	type find struct {
		rows  []int
		merit float64
	}
	var finds []find
	system := m.combinations()
	for j := range m.columns {
		var pivot *combination
		work += int64(len(system)) * linkWork
		system = slices.DeleteFunc(system, func(c *combination) bool {
			if c.odd.Bit(j) == 0 {
				return false
			}
			if pivot == nil {
				pivot = c
				return true
			}
			c.rows.Xor(&c.rows, &pivot.rows)
			c.odd.Xor(&c.odd, &pivot.odd)
			if c.oddSide, work = c.oddSide != pivot.oddSide, work+stepWork; c.oddSide {
				if weight := m.weigh(c, limit); weight < limit {
					rows := slices.Collect(ones(&c.rows))
					finds = append(finds, find{rows, (1 - weight) / float64(baseSize+len(rows))})
				}
			}
			return false
		})
	}
	slices.SortStableFunc(finds, func(a, b find) int { return cmp.Compare(b.merit, a.merit) })
	for _, f := range finds {
		sums = append(sums, f.rows)
	}
	return sums, work
}

// combinations returns one for each row.
func (m *mod2) combinations() (system []*combination) {
	for i, odd := range m.oddSide {
		c := &combination{oddSide: odd}
		c.rows.SetBit(&c.rows, i, 1)
		system = append(system, c)
	}
	for j, column := range m.columns {
		for _, i := range column.odd {
			system[i].odd.SetBit(&system[i].odd, j, 1)
		}
	}
	return system
}

// weigh adds up the odd columns of a sum, until they reach a limit.
func (m *mod2) weigh(c *combination, limit float64) (weight float64) {
	for j := range ones(&c.odd) {
		if weight += m.columns[j].weight; weight >= limit {
			break
		}
	}
	return weight
}

// ones yields the places of the bits that are set.
func ones(x *big.Int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for w, word := range x.Bits() {
			for ; word != 0; word &= word - 1 {
				if !yield(w*bits.UintSize + bits.TrailingZeros(uint(word))) {
					return
				}
			}
		}
	}
}
