package graph

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/master/internal/model"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// resource is time, the count of stops, the blend of loads, or else the number of a load dimension.
type resource int

const (
	timeResource resource = -1
	stopResource resource = -2
	// blendResource sums the shares of a vehicle that are taken in each load dimension after
	// the first resource. Only two resources are quick to compare, and it stands in for many.
	blendResource resource = vrp.MaxDimensions
)

// blendSteps is a whole vehicle in one dimension of the blend.
const blendSteps = 1 << 16

func (r resource) isLoad() bool { return r >= 0 }

// chooseResources returns those that can bind, with the blend in second place if there is one.
func (g *Graph) chooseResources() []resource {
	resources := g.bindingResources()
	if g.blended = model.Filtered(resources[1:], resource.isLoad); len(g.blended) > 1 {
		return slices.Insert(resources, 1, blendResource)
	}
	return resources
}

// CertifiedResources returns the resources as a verifier.Relaxation has them, which needs no blend.
func (g *Graph) CertifiedResources() (resources []int, ignored int) {
	for _, r := range g.resources {
		switch r {
		case stopResource:
			resources = append(resources, verifier.Stops)
		case timeResource:
			resources = append(resources, verifier.Time)
		case blendResource:
		default:
			resources = append(resources, verifier.FirstLoad+int(r))
		}
	}
	switch {
	case !g.LoadRelaxed:
		return resources, 0
	case g.resources[1].isLoad():
		return resources, len(resources) - 1
	}
	return resources, len(resources) - 2
}

// bindingResources puts time first, unless it is only a limit on duration that is looser
// than the capacity.
func (g *Graph) bindingResources() []resource {
	if g.Vehicle == g.Skip {
		return []resource{stopResource}
	}
	binding := g.bindingLoads()
	switch {
	case !g.Timed && len(binding) == 0:
		return []resource{stopResource}
	case !g.Timed:
		return binding
	case len(binding) > 0 && g.looserInTime(binding[0]):
		return slices.Insert(binding, 1, timeResource)
	default:
		return slices.Insert(binding, 0, timeResource)
	}
}

// bindingLoads lists the load dimensions that a route could fill, the tightest first.
func (g *Graph) bindingLoads() (binding []resource) {
	for d := range resource(g.Problem.Dimensions()) {
		if g.fills(d) > 1 {
			binding = append(binding, d)
		}
	}
	slices.SortStableFunc(binding, func(a, b resource) int { return cmp.Compare(g.fills(b), g.fills(a)) })
	return binding
}

// fills returns how many vehicles the type's customers fill in a load dimension.
// It is above one if and only if they do not fit in one.
func (g *Graph) fills(load resource) float64 {
	var demand vrp.Load
	for v := range g.Customers {
		if g.serves(v) {
			demand += g.Customer(v).DemandIn(int(load))
		}
	}
	return float64(demand+1) / float64(g.Problem.Vehicles[g.Vehicle].CapacityIn(int(load))+1)
}

// looserInTime reports whether no customer has a window within the type's hours,
// and those hours take longer to fill than a load dimension.
func (g *Graph) looserInTime(load resource) bool {
	p, hours := g.Problem, g.Problem.Hours(int(g.Vehicle))
	var duration float64
	for v := range g.Customers {
		duration += float64(g.Customer(v).Service)
		if len(g.Near[v]) > 0 && p.Road(g.Site(0, v), g.Site(0, g.Near[v][0])) {
			duration += 2 * float64(p.Travel[g.Site(0, v)][g.Site(0, g.Near[v][0])])
		}
	}
	return g.AlwaysOpen(g.Vehicle) && duration < g.fills(load)*float64(hours.Close-hours.Open)
}

func (g *Graph) window(r resource, v int32) labeling.Window {
	if r == stopResource {
		return labeling.Window{Max: int64(g.Customers) + 1}
	}
	site, hours := &g.Problem.Sites[g.Site(g.Vehicle, v)], g.Problem.Hours(int(g.Vehicle))
	switch {
	case r.isLoad():
		w := labeling.Window{Min: g.demand(r, v), Max: g.capacity(r)}
		if g.undirected {
			w.Max += w.Max - w.Min
		}
		return w
	case v < g.Customers:
		hours = vrp.Window{Open: max(hours.Open, site.Window.Open), Close: min(hours.Close, site.Window.Close)}
	}
	if g.Certified {
		hours.Close = min(hours.Close, g.Horizon)
	}
	return labeling.Window{Min: int64(hours.Open), Max: int64(hours.Close)}
}

// use appends what an arc uses of each resource.
func (g *Graph) use(use []int64, from, to int32) []int64 {
	for _, r := range g.resources {
		switch r {
		case stopResource:
			use = append(use, 1)
		case timeResource:
			_, travel, _ := g.Leg(g.Vehicle, from, to)
			use = append(use, int64(g.Problem.Sites[g.Site(g.Vehicle, from)].Service+travel))
		default:
			if use = append(use, g.demand(r, to)); g.undirected {
				use[len(use)-1] += g.demand(r, from)
			}
		}
	}
	return use
}

func (g *Graph) capacity(load resource) int64 {
	if load == blendResource {
		return blendSteps * int64(len(g.blended))
	}
	return int64(g.Problem.Vehicles[g.Vehicle].CapacityIn(int(load)))
}

// demand rounds the shares in the blend down.
func (g *Graph) demand(load resource, v int32) (demand int64) {
	if load != blendResource {
		return int64(g.Problem.Sites[g.Site(g.Vehicle, v)].DemandIn(int(load)))
	}
	for _, part := range g.blended {
		demand += min(blendSteps, g.demand(part, v)*blendSteps/max(1, g.capacity(part)))
	}
	return demand
}
