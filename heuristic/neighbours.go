package heuristic

import (
	"math"
	"slices"
)

// neighbourCount is the length of a customer's list of neighbours.
const neighbourCount = 100

// neighbours returns, for each customer, itself and then the customers nearest
// to it in either direction.
func (net *network) neighbours() [][]int32 {
	lists := make([][]int32, len(net.sites))
	var keys []int64
	for c := net.depots; c < len(net.sites); c++ {
		in, out := net.arcsAt(c)
		keys = keys[:0]
		farthest := int64(math.MaxInt64)
		for other := net.depots; other < len(net.sites); other++ {
			key := sortKey(min(in[other].remoteness(), out[other].remoteness()), other)
			if other == c || key > farthest {
				continue
			}
			if keys = append(keys, key); len(keys) == 2*neighbourCount {
				slices.Sort(keys)
				keys, farthest = keys[:neighbourCount], keys[neighbourCount]
			}
		}
		slices.Sort(keys)
		keys = keys[:min(len(keys), neighbourCount)]
		lists[c] = append(make([]int32, 0, 1+len(keys)), int32(c))
		for _, key := range keys {
			lists[c] = append(lists[c], int32(siteOf(key)))
		}
	}
	return lists
}

// remoteness is an arc's distance, with forbidden arcs farthest of all.
func (a arc) remoteness() int64 {
	if a.travel == never {
		return lastRank
	}
	return int64(a.distance)
}
