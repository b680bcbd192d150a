package verifier

import (
	"cmp"
	"math/bits"
	"slices"
)

// label is a path from one end of a route: its reduced cost, its level of each resource, and then
// the words of its counters. Less is better in all of them.
//
// A probe has the same form. A label fits it if its levels are no higher, and its cost is no higher
// even with the penalties of the counters in which the two have bits in common.
type label []int64

// index holds the labels at a vertex, and finds one that fits a probe.
type index struct {
	*place
	numbers int // how many entries of a label come before its counters
	labels  []label
	trees   []*tree // each smaller than the one before
	planted int     // how many of the labels they have
}

// tree has two branches, or else some labels end to end.
type tree struct {
	best      label // as good as each of its labels in every entry: if that does not fit, none does
	low, high *tree
	leaves    []int64
	size      int
}

const leafSize = 16

// slack returns by how much a label's cost could rise and still fit, or less than zero.
func (x *index) slack(l, probe label) int64 {
	for i, level := range l[:x.numbers] {
		if level > probe[i] {
			return -1
		}
	}
	return x.charge(l[x.numbers:], probe[x.numbers:], probe[0]-l[0])
}

// find returns the slack of some label that fits, or less than zero if none does.
func (x *index) find(probe label) int64 {
	for _, l := range slices.Backward(x.labels[x.planted:]) {
		if slack := x.slack(l, probe); slack >= 0 {
			return slack
		}
	}
	for _, t := range slices.Backward(x.trees) {
		if slack := x.findIn(t, probe); slack >= 0 {
			return slack
		}
	}
	return -1
}

func (x *index) findIn(t *tree, probe label) int64 {
	for ; x.slack(t.best, probe) >= 0; t = t.high {
		if t.low != nil {
			if slack := x.findIn(t.low, probe); slack >= 0 {
				return slack
			}
			continue
		}
		for at := 0; at < len(t.leaves); at += len(probe) {
			if slack := x.slack(t.leaves[at:], probe); slack >= 0 {
				return slack
			}
		}
		break
	}
	return -1
}

func (x *index) add(l label) {
	if x.labels = append(x.labels, l); len(x.labels)-x.planted == leafSize {
		x.plant(false)
	}
}

// plant makes one tree of the latest labels and the trees that are no larger, or of all.
func (x *index) plant(all bool) {
	for last := len(x.trees) - 1; last >= 0 && (all || x.trees[last].size <= len(x.labels)-x.planted); last-- {
		x.trees, x.planted = x.trees[:last], x.planted-x.trees[last].size
	}
	if x.planted < len(x.labels) {
		x.trees, x.planted = append(x.trees, x.grow(slices.Clone(x.labels[x.planted:]))), len(x.labels)
	}
}

func (x *index) grow(labels []label) *tree {
	t := &tree{size: len(labels)}
	if len(labels) <= leafSize {
		t.leaves = slices.Concat(labels...)
	} else {
		cut := x.divide(labels)
		t.low, t.high = x.grow(labels[:cut]), x.grow(labels[cut:])
		labels = []label{t.low.best, t.high.best}
	}
	t.best = slices.Clone(labels[0])
	for _, l := range labels {
		for i, entry := range l {
			if i < x.numbers {
				t.best[i] = min(t.best[i], entry)
			} else {
				t.best[i] &= entry
			}
		}
	}
	return t
}

// divide moves the better labels to the front, and returns their number. How it tells them bears
// only on speed.
func (x *index) divide(labels []label) (cut int) {
	var sample [leafSize]label
	for i := range sample {
		sample[i] = labels[i*len(labels)/leafSize]
	}
	worse := x.choose(sample[:])
	for i, l := range labels {
		if !worse(l) {
			labels[cut], labels[i], cut = l, labels[cut], cut+1
		}
	}
	if cut == 0 || cut == len(labels) {
		return len(labels) / 2
	}
	return cut
}

// choose returns a test by the bit with the most penalty at stake, or else by a number.
func (x *index) choose(sample []label) (worse func(label) bool) {
	byEntry := func(i int) func(a, b label) int { return func(a, b label) int { return cmp.Compare(a[i], b[i]) } }
	spread := slices.MaxFunc(sample, byEntry(0))[0] - slices.MinFunc(sample, byEntry(0))[0]
	number := int(uint64(sample[0][0]) >> 8 % uint64(x.numbers))
	slices.SortFunc(sample, byEntry(number))
	worse, most := func(l label) bool { return l[number] >= sample[leafSize/2][number] }, spread/8
	for w := range x.inner {
		var counts [64]int
		for _, l := range sample {
			for word := uint64(l[x.numbers+w]); word != 0; word &= word - 1 {
				counts[bits.TrailingZeros64(word)]++
			}
		}
		for bit, count := range counts {
			if stake := min(x.penalties[w][bit], spread) / leafSize * int64(min(count, leafSize-count)); stake > most {
				worse, most = func(l label) bool { return l[x.numbers+w]>>bit&1 != 0 }, stake
			}
		}
	}
	return worse
}
