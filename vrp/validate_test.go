package vrp_test

import (
	"math"
	"testing"

	"github.com/colonnade-vrp/colonnade/vrp"
)

func TestValidateSizes(t *testing.T) {
	changes{
		"":                         func(*vrp.Problem) {},
		"there is no depot":        func(p *vrp.Problem) { p.Depots = 0 },
		"there is no vehicle type": func(p *vrp.Problem) { p.Vehicles = nil },

		"2001 customers pass the limit of 2000": func(p *vrp.Problem) { p.Sites = make([]vrp.Site, 2002) },
		"65 vehicle types pass the limit of 64": func(p *vrp.Problem) { p.Vehicles = make([]vrp.VehicleType, 65) },

		"the travel times must be 4 rows of 4, one for each site": func(p *vrp.Problem) { p.Travel[2] = nil },
		"units: 60 steps a unit is not a power of ten":            func(p *vrp.Problem) { p.Units.Time = 60 },
	}.run(t, func(p *vrp.Problem) string { return message(p.Validate()) })
}

func TestValidateValues(t *testing.T) {
	changes{
		"": func(p *vrp.Problem) { // neither a diagonal nor a missing road is looked at
			p.Distance[1][1], p.Distance[1][2], p.Travel[1][2] = -1, vrp.NoRoad, -1
		},
		"depot hub: a depot can have no demand and no service time": func(p *vrp.Problem) {
			p.Sites[0].Service = 1
		},
		"customer a: the demand -1 is negative": func(p *vrp.Problem) {
			p.Sites[1].Demand = -1
		},
		"customer a: the position is not finite": func(p *vrp.Problem) {
			p.Sites[1].Position = &vrp.Point{Y: math.NaN()}
		},
		"customer a: the window ends at 14, before it starts at 15": func(p *vrp.Problem) {
			p.Sites[1].Window.Close = 14
		},
		"from depot hub to customer a: the distance 1099511627777 passes the limit of 1099511627776": func(p *vrp.Problem) {
			p.Distance[0][1] = vrp.MaxValue + 1
		},
		"vehicle type 1: it must start and end at a depot": func(p *vrp.Problem) {
			p.Vehicles[0].End = 1
		},
		"vehicle type 1: the cost of the longest road passes the limit of 1099511627776": func(p *vrp.Problem) {
			p.Vehicles[0].PerDistance = math.MaxInt64
		},
	}.run(t, func(p *vrp.Problem) string { return message(p.Validate()) })
}
