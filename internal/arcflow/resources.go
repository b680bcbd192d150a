package arcflow

import (
	"fmt"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// resource is an amount at each customer that grows along a route.
type resource struct {
	name   string
	scale  int64
	bounds func(site int) (lower, upper int64)
	// growth gives the least increase along a road, and whether it is enforced.
	growth func(from, to int) (int64, bool)
}

// addResource returns the resource's columns, indexed by site.
func (b *builder) addResource(r resource) []int {
	columns := make([]int, len(b.p.Sites))
	for i := b.p.Depots; i < len(columns); i++ {
		lower, upper := r.bounds(i)
		columns[i] = b.addColumn(column{name: fmt.Sprint(r.name, "_", i), lower: lower, upper: upper, scale: r.scale}, 0)
	}
	for from := b.p.Depots; from < len(columns); from++ {
		for rest := b.leaving[from]; len(rest) > 0; {
			to, types := rest[0].to, 1
			for types < len(rest) && rest[types].to == to {
				types++
			}
			if to >= b.p.Depots {
				b.addGrowth(r, columns, rest[:types])
			}
			rest = rest[types:]
		}
	}
	return columns
}

// addGrowth enforces a resource's growth if any of the parallel arcs is used.
// Otherwise the row holds for all amounts within their bounds.
func (b *builder) addGrowth(r resource, columns []int, parallel []arc) {
	from, to := parallel[0].from, parallel[0].to
	growth, enforced := r.growth(from, to)
	slack := b.columns[columns[from]].upper - b.columns[columns[to]].lower
	if !enforced || slack+growth <= 0 {
		return
	}
	terms := sum(parallel, func(arc) int64 { return slack + growth })
	terms = append(terms, term{columns[from], r.scale}, term{columns[to], -r.scale})
	b.addRow(fmt.Sprintf("%s_%d_%d", r.name, from, to), terms, atMost, slack, r.scale)
}

// addLoads counts what a vehicle has delivered, up to and including a customer.
func (b *builder) addLoads(capacity vrp.Load) {
	p, scale := b.p, b.p.Units.Load
	load := b.addResource(resource{
		name: "load", scale: scale,
		bounds: func(i int) (int64, int64) { return int64(p.Sites[i].Demand), int64(max(capacity, p.Sites[i].Demand)) },
		growth: func(_, to int) (int64, bool) { return int64(p.Sites[to].Demand), true },
	})
	if len(p.Vehicles) == 1 {
		return // the bounds keep the one capacity
	}
	for i := p.Depots; i < len(p.Sites); i++ {
		terms := sum(b.entering[i], func(a arc) int64 { return -int64(min(capacity, p.Vehicles[a.vehicle].Capacity)) })
		b.addRow(fmt.Sprint("capacity_", i), append(terms, term{load[i], scale}), atMost, 0, scale)
	}
}

// addOrder breaks the cycles that load does not. Time would not break them
// either where customers share a place and take no service.
func (b *builder) addOrder(capacity vrp.Load) {
	slight := func(i int) bool { return b.p.Sites[i].Demand*slightDemand <= capacity }
	count := int64(0)
	for i := b.p.Depots; i < len(b.p.Sites); i++ {
		if slight(i) {
			count++
		}
	}
	if count > 1 {
		b.addResource(resource{
			name: "order", scale: 1,
			bounds: func(int) (int64, int64) { return 1, count },
			growth: func(from, to int) (int64, bool) { return 1, slight(from) && slight(to) },
		})
	}
}

// addTimes bounds the start of service at each customer.
func (b *builder) addTimes() {
	p, scale, horizon := b.p, b.p.Units.Time, b.p.Horizon()
	latest := func(i int) vrp.Time { return min(p.Sites[i].Window.Close, horizon) }
	start := b.addResource(resource{
		name: "time", scale: scale,
		bounds: func(i int) (int64, int64) { return int64(p.Sites[i].Window.Open), int64(latest(i)) },
		growth: func(from, to int) (int64, bool) { return int64(p.Sites[from].Service + p.Travel[from][to]), true },
	})
	for i := p.Depots; i < len(p.Sites); i++ {
		first := sum(b.entering[i], func(a arc) int64 {
			if a.from >= p.Depots {
				return 0
			}
			return -int64(p.Hours(a.vehicle).Open + p.Travel[a.from][i])
		})
		last := sum(b.leaving[i], func(a arc) int64 {
			if a.to >= p.Depots {
				return 0
			}
			return int64(max(0, latest(i)+p.Sites[i].Service+p.Travel[i][a.to]-p.Hours(a.vehicle).Close))
		})
		b.addRow(fmt.Sprint("depart_", i), append(first, term{start[i], scale}), atLeast, 0, scale)
		b.addRow(fmt.Sprint("return_", i), append(last, term{start[i], scale}), atMost, int64(latest(i)), scale)
	}
}
