package edges

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	// maxSum bounds every scaled cost, and every sum of multipliers in one reduced cost.
	maxSum   = 1 << 58
	maxScale = 1 << 30
	// noBound stands for a bound too low to compute.
	noBound = -1 << 61
	// variableWork is that of pricing one, and termWork that of a term of a row.
	variableWork, termWork = 10, 3
)

// proof is a Lagrangian bound: a solution of the rows costs at least the floor, and
// more by each positive reduced cost of a variable that it uses. All are in steps of
// 1/scale of a cost, and leave out the model's base.
type proof struct {
	scale, floor int64
	reduced      []int64
}

// prove rounds the solution's duals, and prices the variables under them.
func (p *program) prove() *proof {
	size := float64(p.Ceiling)
	for i, r := range p.rows {
		size += math.Abs(p.multiplier(i)) * float64(max(r.side, -r.side)+r.largest)
	}
	if !(size < maxSum) {
		return &proof{scale: 1, floor: noBound, reduced: make([]int64, len(p.variables))}
	}
	f := &proof{scale: 1 << math.Ilogb(min(maxSum/size, maxScale)), reduced: make([]int64, len(p.variables))}
	var borders []border
	for i, r := range p.rows {
		y := int64(math.Round(p.multiplier(i) * float64(f.scale)))
		if y == 0 {
			continue
		}
		f.floor, p.work = f.floor+y*r.side, p.work+termWork*int64(len(r.terms))
		for _, t := range r.terms {
			f.reduced[t.variable] -= y * t.coefficient
		}
		if r.set != nil {
			borders = append(borders, border{r, y * r.weight})
		}
	}
	p.price(f, borders)
	return f
}

// multiplier returns a row's dual in costs, or zero if its sign is wrong.
func (p *program) multiplier(i int) float64 {
	r := p.rows[i]
	if y := p.Duals[i] * r.inLP(1) * p.Unit; !r.off && (y > 0 || r.equal) {
		return y
	}
	return 0
}

// border is a row's set with what one crossing of it earns.
type border struct {
	*row
	reward int64
}

// price completes the reduced costs and the floor. An arc earns the rewards of the sets
// at its ends, except those of the few sets that hold both.
func (p *program) price(f *proof, borders []border) {
	words, vehicle := (len(borders)+63)/64, int32(none)
	inside, rewards := make([]uint64, int(p.depot+1)*words), make([]int64, p.depot+1)
	for i := range p.variables {
		v := &p.variables[i]
		if v.upper == 0 {
			continue
		}
		if v.vehicle != vehicle {
			vehicle = v.vehicle
			markSets(borders, vehicle, inside, rewards)
		}
		earned := rewards[v.from] + rewards[v.to]
		if v.isArc() && !p.types[vehicle].undirected {
			earned = 2 * rewards[v.to]
		}
		for w := range words {
			for both := inside[int(v.from)*words+w] & inside[int(v.to)*words+w]; both != 0; both &= both - 1 {
				earned -= 2 * borders[w*64+bits.TrailingZeros64(both)].reward
			}
		}
		if f.reduced[i] += v.cost*f.scale - earned; f.reduced[i] < 0 {
			f.floor = max(noBound, f.floor+max(f.reduced[i], noBound/int64(v.upper))*int64(v.upper))
		}
		p.work += int64(variableWork + 2*words)
	}
}

// markSets gives each vertex a bit for each of a type's sets that it is in, and their rewards.
func markSets(borders []border, vehicle int32, inside []uint64, rewards []int64) {
	clear(inside)
	clear(rewards)
	words := len(inside) / len(rewards)
	for k, b := range borders {
		for v, member := range b.set {
			if member && b.counts(vehicle) {
				inside[v*words+k/64] |= 1 << (k % 64)
				rewards[v] += b.reward
			}
		}
	}
}

// bound rounds the floor up to a cost that a plan can have.
func (p *program) bound(f *proof) vrp.Cost {
	whole := p.Base + vrp.Cost((max(0, f.floor)+f.scale-1)/f.scale)
	if f.floor <= 0 {
		whole = max(0, p.Base+vrp.Cost(f.floor/f.scale))
	}
	return (whole + p.Step - 1) / p.Step * p.Step
}

// attractive is the reduced cost, in the LP's units, under which a variable joins it.
const attractive = -1e-6

// entering returns some of the variables that would improve the LP, the best first.
func (p *program) entering(f *proof) (variables []int32) {
	limit := int64(attractive * p.Unit * float64(f.scale))
	for i, cost := range f.reduced {
		if v := &p.variables[i]; cost < limit && v.upper > 0 && v.column == 0 {
			variables = append(variables, int32(i))
		}
	}
	slices.SortStableFunc(variables, func(a, b int32) int { return cmp.Compare(f.reduced[a], f.reduced[b]) })
	return variables[:min(len(variables), int(p.Customers))]
}

// fix rules out the variables that no plan of at most some cost uses. The proof must rest on
// no decision.
func (p *program) fix(f *proof, target vrp.Cost) {
	if f.floor == noBound {
		return
	}
	limit := int64(target-p.Base)*f.scale - f.floor
	for i, cost := range f.reduced {
		if cost > max(0, limit) {
			p.variables[i].upper = 0
		}
	}
	p.dropColumns()
}
