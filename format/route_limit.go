package format

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// routeLimit bounds how long a route is. The model has no such rule, but where
// no vehicle ever waits, a shift of that length is the same.
type routeLimit struct {
	value
	// name is what the file calls the limit.
	name string
	// inDistance says that the limit is in units of distance, and drivingOnly
	// that service does not count towards it.
	inDistance, drivingOnly bool
}

// addLimit leaves alone any type that v is a copy of.
func (v *vehicleType) addLimit(limit routeLimit) { v.limits = append(slices.Clip(v.limits), limit) }

// limitRoutes shortens the shift of a vehicle type to its limits.
func (c *converter) limitRoutes(in *instance, p *vrp.Problem, vehicle int) {
	customers := p.Sites[p.Depots:]
	for _, limit := range in.fleet[vehicle].limits {
		hours, length := p.Hours(vehicle), vrp.Time(limit.Steps(c.places.time))
		waits := func(s vrp.Site) bool { return s.Window.Open > hours.Open || s.Windows != nil }
		refuse := func(rule, obstacle string) {
			c.fail(limit.line, "%s (a limit on route %s) is not supported together with %s", limit.name, rule, obstacle)
		}
		rule := "duration"
		if limit.inDistance {
			rule = "length"
		}
		switch {
		case limit.inDistance && in.travel != nil:
			refuse(rule, "travel times that differ from the distances")
		case length >= min(hours.Close, c.horizon)-hours.Open: // no route can reach it
		case slices.ContainsFunc(customers, waits), waits(p.Sites[p.Vehicles[vehicle].End]):
			refuse(rule, "time windows")
		case limit.drivingOnly && slices.ContainsFunc(customers, func(s vrp.Site) bool { return s.Service > 0 }):
			refuse(rule, "service times")
		default:
			p.Vehicles[vehicle].Shift.Close = hours.Open + c.time("limit on a route", limit.value)
		}
	}
}
