package edges

import (
	"math"

	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// Routes cross the border of a set, the handle, an even number of times. So if they use
// all of an odd number of its edges, the teeth, they use one more (Edmonds 1965).

// blossomCuts tries as handles the components of the edges that are far from whole, for
// some values of far (Padberg and Hong 1980).
func (p *program) blossomCuts(oneTour bool) (cuts []*row) {
	f := p.flows(none, true)
	for _, far := range []float64{support.Zero, 0.15, 0.3, 0.45} {
		seen := make([]bool, len(f))
		for v := range p.Customers {
			if handle := f.component(v, far, seen); len(handle) > 2 {
				if cut := p.blossom(f, handle, oneTour); cut != nil {
					cuts = append(cuts, cut)
				}
			}
		}
		p.work += 8 * linkWork * int64(len(f))
	}
	return cuts
}

// component returns the vertices not yet seen that such edges join to one.
func (f flows) component(start int32, far float64, seen []bool) (members []int32) {
	if !seen[start] {
		members, seen[start] = append(members, start), true
	}
	for i := 0; i < len(members); i++ {
		for _, l := range f[members[i]] {
			if !seen[l.to] && l.flow > far && l.flow < 1-far {
				members, seen[l.to] = append(members, l.to), true
			}
		}
	}
	return members
}

// blossom returns the most violated cut on a handle, or nil. An edge at the depot is no
// tooth if a route of one stop could take it twice.
func (p *program) blossom(f flows, handle []int32, oneTour bool) *row {
	cut := p.crossings(none, handle)
	if cut.set[p.depot] {
		for v := range cut.set {
			cut.set[v] = !cut.set[v]
		}
	}
	teeth, slack := map[[2]int32]bool{}, 0.0
	flip, flipSlack := [2]int32{}, math.Inf(1)
	for v := range p.Customers {
		for _, l := range f[v] {
			if !cut.set[v] || cut.set[l.to] {
				continue
			}
			eligible := oneTour || l.to != p.depot
			if slack += l.flow; eligible && l.flow > 0.5 {
				teeth[[2]int32{v, l.to}], slack = true, slack+1-2*l.flow
			}
			if loss := math.Abs(1 - 2*l.flow); eligible && loss < flipSlack {
				flip, flipSlack = [2]int32{v, l.to}, loss
			}
		}
	}
	if len(teeth)%2 == 0 {
		if slack += flipSlack; teeth[flip] {
			delete(teeth, flip)
		} else {
			teeth[flip] = true
		}
	}
	if slack > 1-5*minViolation {
		return nil
	}
	for tooth := range teeth {
		p.addLink(cut, tooth[0], tooth[1], -2)
	}
	return cut.atLeast(1 - int64(len(teeth)))
}
