package master

import (
	"math/bits"

	"github.com/colonnade-vrp/colonnade/internal/rank1"
	"github.com/colonnade-vrp/colonnade/internal/task"
)

// rowIndex finds a route's coefficients in a list of rows. It serves one
// goroutine at a time.
type rowIndex struct {
	cuts *rank1.Index
	// sets lists the rows that count entries. Bit k of a vertex's words in
	// inside says whether it is in the set of row sets[k].
	sets   []int32
	inside []uint64
	words  int
	found  []int32
}

// newRowIndex skips rows that are zero values.
func newRowIndex(rows []task.Row, customers int32) *rowIndex {
	x := &rowIndex{}
	cuts := make([]*rank1.Cut, len(rows))
	for i, row := range rows {
		if cuts[i] = row.Cut; row.Set != nil {
			x.sets = append(x.sets, int32(i))
		}
	}
	x.cuts, x.words = rank1.NewIndex(cuts, int(customers)), (len(x.sets)+63)/64
	x.inside = make([]uint64, int(customers+2)*x.words)
	for k, i := range x.sets {
		for _, v := range rows[i].Set {
			x.inside[int(v)*x.words+k/64] |= 1 << (k % 64)
		}
	}
	return x
}

// hits lists each row once for each unit of a route's coefficient in it. The
// list is valid until the next call.
func (x *rowIndex) hits(stops []int32) []int32 {
	if x.words == 0 {
		return x.cuts.Hits(stops)
	}
	x.found = append(x.found[:0], x.cuts.Hits(stops)...)
	from := int32(len(x.inside)/x.words - 1)
	for _, to := range stops {
		x.found, from = x.entered(x.found, from, to), to
	}
	return x.found
}

// entered appends the rows whose sets an arc enters.
func (x *rowIndex) entered(rows []int32, from, to int32) []int32 {
	for w := range x.words {
		for sets := x.inside[int(to)*x.words+w] &^ x.inside[int(from)*x.words+w]; sets != 0; sets &= sets - 1 {
			rows = append(rows, x.sets[w*64+bits.TrailingZeros64(sets)])
		}
	}
	return rows
}

// tally turns lists of hits into a sparse vector.
type tally struct {
	counts  []float64
	touched []int
}

func newTally(size int) *tally { return &tally{counts: make([]float64, size)} }

func (t *tally) add(hits []int32, offset int) {
	for _, hit := range hits {
		i := int(hit) + offset
		if t.counts[i]++; t.counts[i] == 1 {
			t.touched = append(t.touched, i)
		}
	}
}

// drain hands over the counts and clears them.
func (t *tally) drain(put func(i int, count float64)) {
	for _, i := range t.touched {
		put(i, t.counts[i])
		t.counts[i] = 0
	}
	t.touched = t.touched[:0]
}
