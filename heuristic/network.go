package heuristic

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// never is the travel time of a forbidden arc. It misses even a window that
// closes at vrp.Forever, so testing windows tests roads too, and two of them
// add up without overflow.
const never = 2 * vrp.Forever

// network is a problem laid out for inner loops.
type network struct {
	depots   int
	sites    []site
	vehicles []vehicle
	// Row i of outgoing holds the arcs from site i, and row i of incoming the
	// arcs to it. A symmetric problem keeps one table for both.
	outgoing, incoming []arc
}

type site struct {
	vrp.Window
	service vrp.Time
	demand  vrp.Load
}

type arc struct {
	distance vrp.Distance
	travel   vrp.Time
}

type vehicle struct {
	vrp.VehicleType
	hours vrp.Window
}

// cost returns the cost of a route of the given length.
func (v *vehicle) cost(length vrp.Distance) vrp.Cost {
	return v.FixedCost + v.PerDistance*vrp.Cost(length)
}

func newNetwork(p *vrp.Problem) *network {
	net := &network{depots: p.Depots}
	for k, v := range p.Vehicles {
		net.vehicles = append(net.vehicles, vehicle{v, p.Hours(k)})
	}
	for _, s := range p.Sites {
		net.sites = append(net.sites, site{s.Window, s.Service, s.Demand})
	}
	net.outgoing = make([]arc, 0, len(p.Sites)*len(p.Sites))
	for i := range p.Sites {
		for j := range p.Sites {
			a := arc{travel: never}
			if p.Road(i, j) {
				a = arc{p.Distance[i][j], p.Travel[i][j]}
			}
			net.outgoing = append(net.outgoing, a)
		}
	}
	if !net.hasDeadline() {
		net.stopClock()
	}
	net.incoming = net.transposed()
	return net
}

func (net *network) hasDeadline() bool {
	return slices.ContainsFunc(net.sites, func(s site) bool { return s.Close < vrp.Forever }) ||
		slices.ContainsFunc(net.vehicles, func(v vehicle) bool { return v.hours.Close < vrp.Forever })
}

// stopClock makes everything take no time, so that a change to a route has no
// delay to pass along it.
func (net *network) stopClock() {
	for i := range net.sites {
		net.sites[i].Open, net.sites[i].service = 0, 0
	}
	for i, a := range net.outgoing {
		if a.travel != never {
			net.outgoing[i].travel = 0
		}
	}
}

func (net *network) transposed() []arc {
	// Columns are read a band at a time, to use each cache line fully.
	const band = 16
	n, arcs := len(net.sites), net.outgoing
	for first, shared := 0, true; first < n; first += band {
		for from := range n {
			for to := first; to < min(first+band, n); to++ {
				a := net.arc(from, to)
				if a == arcs[to*n+from] {
					continue
				}
				if shared {
					arcs, shared = slices.Clone(arcs), false
				}
				arcs[to*n+from] = a
			}
		}
	}
	return arcs
}

func (net *network) customers() int { return len(net.sites) - net.depots }

func (net *network) arc(from, to int) arc { return net.outgoing[from*len(net.sites)+to] }

// arcsAt returns the arcs into a site and out of it, indexed by their other end.
func (net *network) arcsAt(site int) (in, out []arc) {
	n := len(net.sites)
	return net.incoming[site*n:][:n], net.outgoing[site*n:][:n]
}

// serve returns when a vehicle that arrives at the given time leaves again,
// and whether it came soon enough.
func (s *site) serve(arrival vrp.Time) (leave vrp.Time, ok bool) {
	return max(arrival, s.Open) + s.service, arrival <= s.Close
}

// nobody stands for a missing customer, route or vehicle type.
const nobody = -1
