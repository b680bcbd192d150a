package edges

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/master/internal/simplex"
)

// start is a basis in terms that outlast changes to the LP. A node that has waited goes on from its
// parent's, and so need not find the parent's cuts again.
type start struct {
	// tight has the rows whose slack is not basic.
	tight        []*row
	basic, upper []int32
	// size counts the numbers that it keeps in memory.
	size int
}

// start returns the present basis.
func (p *program) start() *start {
	basis, s := p.solver.Basis(), &start{size: len(p.rows)}
	if len(basis) != len(p.columns)+len(p.rows) {
		return s
	}
	for j, variable := range p.columns {
		if basis.Is(j, simplex.Basic) {
			s.basic = append(s.basic, variable)
		} else if basis.Is(j, simplex.AtUpper) {
			s.upper = append(s.upper, variable)
		}
	}
	for i, r := range p.rows {
		if basis.Is(len(p.columns)+i, simplex.Basic) {
			continue
		}
		if s.tight = append(s.tight, r); i >= p.permanent {
			s.size += len(r.terms) + len(r.set)/8
		}
	}
	return s
}

// keptIdle is how idle another cut may be to stay in the LP beside those of a start.
const keptIdle = 1

// resume puts the rows of a start in the LP, and has the next solve begin at its basis.
func (p *program) resume(s *start) {
	tight := map[*row]bool{}
	var missing []*row
	for _, r := range s.tight {
		if twin := p.present[r.key]; twin != nil {
			r = twin
		} else if r.key != "" {
			missing = append(missing, r)
		}
		tight[r] = true
	}
	p.dropRows(func(_ int, r *row) bool { return !tight[r] && (r.idle > keptIdle || r.decision) })
	p.addRows(missing)
	basis := slices.Repeat(simplex.Basis{simplex.AtLower}, len(p.columns)+len(p.rows))
	mark := func(variables []int32, status byte) {
		for _, variable := range variables {
			if variable == none {
				basis[0] = status
			} else if j := p.variables[variable].column; j != 0 {
				basis[j] = status
			}
		}
	}
	mark(s.basic, simplex.Basic)
	mark(s.upper, simplex.AtUpper)
	for i, r := range p.rows {
		if !tight[r] {
			basis[len(p.columns)+i] = simplex.Basic
		}
	}
	p.solver.SetBasis(basis)
}
