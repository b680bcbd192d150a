package format

import (
	"cmp"
	"fmt"

	"github.com/colonnade-vrp/colonnade/internal/decimal"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// maxListed bounds the customers in a file of which only the first are kept.
const maxListed = 100_000

// instance is a problem as its file states it, in decimals. Each format's
// reader fills one in, and they share all that follows.
type instance struct {
	file    string
	options Options

	name string
	// sites lists the depots and then the customers.
	sites  []site
	depots int
	fleet  []vehicleType
	roster []int
	// Without distances, metric and rounding derive them from the coordinates.
	// Without travel times, a unit of distance takes a unit of time.
	distances, travel matrix
	metric            metric
	rounding          Rounding
	// weighted says that the sites have weights, as in a pricing problem.
	weighted bool
}

type site struct {
	name                  string
	x, y, demand, service value
	window                window
	weight                value
}

type window struct{ open, close value }

type vehicleType struct {
	name                             string
	start, end                       int
	capacity, fixedCost, perDistance value
	count                            int // or anyNumber
	shift                            window
	limits                           []routeLimit
}

// anyNumber is the count of vehicles where the input sets no limit.
const anyNumber = -1

// matrix is indexed [from][to]. Infinity marks a missing road.
type matrix [][]decimal.Number

func square[T any](n int) [][]T {
	cells, rows := make([]T, n*n), make([][]T, n)
	for i := range rows {
		rows[i] = cells[i*n : (i+1)*n : (i+1)*n]
	}
	return rows
}

// pick returns the rows and columns of the given sites, in that order.
func (m matrix) pick(sites []int) matrix {
	if m == nil {
		return nil
	}
	picked := square[decimal.Number](len(sites))
	for i, from := range sites {
		for j, to := range sites {
			picked[i][j] = m[from][to]
		}
	}
	return picked
}

func newInstance(file string, o Options) (*instance, error) {
	return &instance{file: file, options: o, depots: 1, metric: euclidean}, o.validate()
}

func (in *instance) warn(format string, args ...any) {
	if in.options.Warn != nil {
		in.options.Warn(in.file + ": " + fmt.Sprintf(format, args...))
	}
}

// admit lets a reader refuse too many customers before it spends on them.
func (in *instance) admit(line, customers int) error {
	kept := min(customers, cmp.Or(in.options.Customers, customers))
	if kept > vrp.MaxCustomers || customers > maxListed {
		return errorAt(line, "there are more customers than the limit of %d", vrp.MaxCustomers)
	}
	return nil
}

func admitTypes(line, types int) error {
	if types > vrp.MaxVehicleTypes {
		return errorAt(line, "there are more vehicle types than the limit of %d", vrp.MaxVehicleTypes)
	}
	return nil
}

// keep reduces the instance to the given sites, in that order.
func (in *instance) keep(sites []int) {
	kept := make([]site, len(sites))
	for i, s := range sites {
		kept[i] = in.sites[s]
	}
	in.sites, in.distances, in.travel = kept, in.distances.pick(sites), in.travel.pick(sites)
}

// problem applies the options and turns the decimals into integers.
func (in *instance) problem() (*vrp.Problem, error) {
	for _, step := range []func() error{in.keepCustomers, in.completeFleet, in.checkDepots, in.completeDistances, in.completeTravel} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	p, err := in.integers()
	if err != nil {
		return nil, err
	}
	return p, p.Validate()
}

func (in *instance) keepCustomers() error {
	have, want := len(in.sites)-in.depots, in.options.Customers
	if want > have {
		return errorAt(0, "cannot keep the first %d customers: there are only %d", want, have)
	}
	if want > 0 {
		first := make([]int, in.depots+want)
		for i := range first {
			first[i] = i
		}
		in.keep(first)
	}
	return nil
}

func (in *instance) completeFleet() error {
	o := &in.options
	if o.Vehicles > 0 && len(in.fleet) > 1 {
		return errorAt(0, "--vehicles cannot limit a fleet of %d types: set each type's count in the file", len(in.fleet))
	}
	for k := range in.fleet {
		v := &in.fleet[k]
		if o.Capacity > 0 {
			v.capacity = value{}
			v.capacity.Number, v.capacity.given = decimal.FromFloat(o.Capacity)
		}
		if !v.capacity.given && in.hasDemand() {
			return errorAt(0, "the file gives no vehicle capacity: add one, or pass --capacity")
		}
		if v.count = min(cmp.Or(o.Vehicles, v.count), vrp.MaxValue); v.count == anyNumber {
			v.count = max(1, len(in.sites)-in.depots)
		}
		if !v.perDistance.given {
			v.perDistance.Digits = 1
		}
	}
	return nil
}

func (in *instance) hasDemand() bool {
	for _, s := range in.sites {
		if s.demand.Digits != 0 {
			return true
		}
	}
	return false
}

func (in *instance) checkDepots() error {
	for _, s := range in.sites[:in.depots] {
		if s.demand.Digits != 0 {
			return errorAt(s.demand.line, "%s is a depot, which can have no demand", quote(s.name))
		}
		if s.service.Digits != 0 {
			return errorAt(s.service.line, "%s is a depot, which can have no service time", quote(s.name))
		}
	}
	return nil
}
