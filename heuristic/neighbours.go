package heuristic

import (
	"math"
	"slices"
)

const (
	// neighbourCount is the length of a customer's list of neighbours.
	neighbourCount = 100
	// Customers are also far apart if one cannot well follow the other: the least
	// wait and the least lateness count as so much driving (Vidal et al. 2013).
	waitWeight = 0.2
	lateWeight = 1.0
)

// neighbours returns, for each customer, itself and then the customers nearest
// to it in either direction.
func (net *network) neighbours() [][]int32 {
	lists := make([][]int32, len(net.sites))
	speed := net.speed()
	var keys []int64
	for c := net.depots; c < len(net.sites); c++ {
		in, out := net.arcsAt(c)
		keys = keys[:0]
		farthest := int64(math.MaxInt64)
		for other := net.depots; other < len(net.sites); other++ {
			there, back := net.separation(c, other, out[other], speed), net.separation(other, c, in[other], speed)
			key := sortKey(min(there, back), other)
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

// separation is how ill suited one customer is to come straight before another.
func (net *network) separation(from, to int, a arc, speed float64) int64 {
	if a.travel == never {
		return lastRank
	}
	x, y := &net.sites[from], &net.sites[to]
	wait, late := y.Open-(x.Close+x.service+a.travel), x.Open+x.service+a.travel-y.Close
	if wait <= 0 && late <= 0 {
		return int64(a.distance)
	}
	delay := waitWeight*float64(max(wait, 0)) + lateWeight*float64(max(late, 0))
	return int64(min(float64(a.distance)+speed*delay, lastRank))
}

// speed estimates the distance covered in a step of time, from a sample of arcs.
func (net *network) speed() float64 {
	var distance, travel float64
	for site := 1; site < len(net.sites); site++ {
		if a := net.arc(site-1, site); a.travel != never {
			distance, travel = distance+float64(a.distance), travel+float64(a.travel)
		}
	}
	return distance / max(travel, 1)
}

// remoteness is an arc's distance, with forbidden arcs farthest of all.
func (a arc) remoteness() int64 {
	if a.travel == never {
		return lastRank
	}
	return int64(a.distance)
}
