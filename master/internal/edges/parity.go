package edges

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/support"
)

// Add up some equations, and some rows by which a set has fewer inner arcs than members. If their
// sides have an odd sum, then one of the sets has slack, or a variable with an odd coefficient is
// off its bound. Combs are among these {0, 1/2}-cuts, and so are their directed relatives.

const (
	// These cuts list each of their terms, so they wait until at most mostAlive variables are left.
	mostAlive = 20_000
	// A round adds at most mostParityCuts, whose slack is under mostParitySlack, of 1.
	mostParityCuts, mostParitySlack = 10, 0.5
	// mostSetSlack is that of a set that a cut may use.
	mostSetSlack = 0.45
)

// set is some customers, with how far their inner arcs are from making one path.
type set struct {
	members []int32
	slack   float64
}

// parity is the search for such cuts. Its rows are the equations, and then the sets.
type parity struct {
	*program
	equations []*row
	sets      []set
	// alive has the variables that are not fixed.
	alive []int32
}

func (p *program) newParity() *parity {
	s := &parity{program: p}
	for i := range p.variables {
		if p.variables[i].upper > 0 {
			s.alive = append(s.alive, int32(i))
		}
	}
	for _, r := range p.rows[:p.permanent] {
		if r.equal {
			s.equations = append(s.equations, r)
		}
	}
	return s
}

// parityCuts returns some violated {0, 1/2}-cuts (Caprara, Fischetti and Letchford 2000).
func (p *program) parityCuts() (cuts []*row) {
	s := p.newParity()
	if len(s.alive) > mostAlive {
		return nil
	}
	s.sets = p.tightSets()
	sums, work := oddSums(s.system(), mostParitySlack)
	p.work += work
	for _, rows := range sums[:min(len(sums), mostParityCuts)] {
		if cut := s.cut(rows); cut != nil {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// tightSets returns sets of little slack, the smallest first: all such pairs, and what
// grows from joining the groups of customers that the most flow links.
func (p *program) tightSets() (sets []set) {
	f := p.flows(none, true)[:p.Customers]
	groups, group := make([]set, len(f)), make([]int, len(f))
	for v, links := range f {
		groups[v].members, group[v] = []int32{int32(v)}, v
		for _, l := range links {
			if int(l.to) < v && l.flow > 1-mostSetSlack {
				sets = append(sets, set{[]int32{int32(v), l.to}, 1 - l.flow})
			}
		}
	}
	between := make([]float64, len(f))
	// join takes in a group to which one has at least some flow.
	join := func(g int, least float64) bool {
		clear(between)
		for _, v := range groups[g].members {
			for _, l := range f[v] {
				if l.to != p.depot && group[l.to] != g {
					between[group[l.to]] += l.flow
				}
			}
		}
		p.work += int64(len(f))
		h := slices.IndexFunc(between, func(flow float64) bool { return flow > least })
		if h < 0 {
			return false
		}
		for _, v := range groups[h].members {
			group[v] = g
		}
		groups[g] = set{slices.Concat(groups[g].members, groups[h].members), groups[g].slack + groups[h].slack + 1 - between[h]}
		if groups[h].members = nil; len(groups[g].members) > 2 && groups[g].slack < mostSetSlack {
			sets = append(sets, groups[g])
		}
		return true
	}
	for _, slack := range []float64{support.Zero, mostSetSlack / 3, mostSetSlack * 2 / 3} {
		for joined := true; joined; {
			joined = false
			for g := range groups {
				joined = (groups[g].members != nil && join(g, 1-slack)) || joined
			}
		}
	}
	slices.SortStableFunc(sets, func(a, b set) int { return cmp.Compare(len(a.members), len(b.members)) })
	return sets
}

// nearBound returns the bound of a variable that is nearer to its value.
func (p *program) nearBound(variable int32) int64 {
	if upper := p.variables[variable].upper; 2*p.value(variable) > float64(upper) {
		return int64(upper)
	}
	return 0
}

// system returns the rows modulo 2. Its columns are the slacks of the sets, and the distance
// of each variable from its near bound.
func (s *parity) system() *mod2 {
	m := &mod2{oddSide: make([]bool, len(s.equations)+len(s.sets))}
	rowsOf, inside := map[int32][]int{}, make([][]int, s.depot+1)
	for i, r := range s.equations {
		m.oddSide[i] = r.side%2 != 0
		for _, t := range r.terms {
			if t.coefficient%2 != 0 && s.value(t.variable) > support.Zero {
				rowsOf[t.variable] = append(rowsOf[t.variable], i)
			}
		}
		s.work += termWork * int64(len(r.terms))
	}
	for k, set := range s.sets {
		i := len(s.equations) + k
		m.oddSide[i] = len(set.members)%2 == 0
		m.addColumn([]int{i}, set.slack)
		for _, v := range set.members {
			inside[v] = append(inside[v], i)
		}
	}
	for j, variable := range s.columns[1:] {
		if s.Values[1+j] <= support.Zero {
			continue
		}
		v, rows, bound := &s.variables[variable], rowsOf[variable], s.nearBound(variable)
		for _, i := range inside[v.from] {
			if v.isArc() && slices.Contains(inside[v.to], i) {
				rows = append(rows, i)
			}
		}
		for _, i := range rows {
			m.oddSide[i] = m.oddSide[i] != (bound%2 != 0)
		}
		m.addColumn(rows, max(s.Values[1+j]-float64(bound), float64(bound)-s.Values[1+j]))
	}
	return m
}

// cut says that twice the slacks of some rows, and of the bounds of their odd variables, are
// at least 2. It returns nil unless that follows from the rows.
func (s *parity) cut(rows []int) *row {
	// The rows have the sums inner and total. The cut has terms and side.
	inner, total := make([]int64, len(s.variables)), int64(0)
	terms, side := make([]int64, len(s.variables)), int64(2)
	for _, i := range rows {
		if i < len(s.equations) {
			total += s.equations[i].side
			for _, t := range s.equations[i].terms {
				inner[t.variable] += t.coefficient
			}
			continue
		}
		members := s.sets[i-len(s.equations)].members
		r := s.entries(members)
		total, side = total+int64(len(members)-1), side+2
		for _, t := range r.terms {
			terms[t.variable] += t.coefficient
		}
		for _, variable := range s.alive {
			v := &s.variables[variable]
			if terms[variable] += s.border(r, v); v.isArc() && r.set[v.from] && r.set[v.to] {
				inner[variable]++
			}
		}
		s.work += termWork * int64(len(s.alive))
	}
	for _, variable := range s.alive {
		if inner[variable]%2 == 0 {
			continue
		}
		if bound := s.nearBound(variable); bound > 0 {
			terms[variable], side, total = terms[variable]-2, side-2*bound, total-bound
		} else {
			terms[variable] += 2
		}
	}
	if s.work += termWork * int64(len(terms)); total%2 == 0 {
		return nil
	}
	cut := &row{}
	for variable, coefficient := range terms {
		cut.add(int32(variable), coefficient)
	}
	return cut.atLeast(side)
}
