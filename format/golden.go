package format

import (
	"strconv"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// parseGolden reads the mixed-fleet files of Golden et al. and of Taillard.
func (in *instance) parseGolden(file text.Block) error {
	r := &rowReader{rest: file}
	count := r.row("the number of customers", "customers")[0]
	customers := r.whole("number of customers", count)
	r.check(in.admit(count.Number, customers))
	for i := 0; i <= customers && r.err == nil; i++ {
		f := r.row("site "+strconv.Itoa(i), "number", "x", "y", "demand")
		in.sites = append(in.sites, site{
			name: r.numbered(f[0], i), x: r.signed("x coordinate", f[1]), y: r.signed("y coordinate", f[2]),
			demands: []value{r.amount("demand", f[3])},
		})
	}
	count = r.row("the number of vehicle types", "types")[0]
	types := r.whole("number of vehicle types", count)
	r.atMost(count.Number, "vehicle types", types, vrp.MaxVehicleTypes)
	for k := 1; k <= types && r.err == nil; k++ {
		f := r.row("vehicle type "+strconv.Itoa(k), "capacity", "fixed cost", "cost per distance", "least count", "greatest count")
		if r.whole("least count", f[3]) > 0 {
			r.fail(f[3].Number, "a minimum count of vehicles is not supported")
		}
		in.fleet = append(in.fleet, vehicleType{
			capacities: []value{r.amount("capacity", f[0])}, fixedCost: r.amount("fixed cost", f[1]),
			perDistance: r.amount("cost per distance", f[2]), count: r.whole("greatest count", f[4]),
		})
	}
	return r.end("the last vehicle type")
}
