package format

import (
	"github.com/colonnade-vrp/colonnade/internal/decimal"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// converter turns an instance's values into steps. It checks them as it goes,
// while their lines are still known.
type converter struct {
	numbers
	places precision
	// No schedule that starts as early as it can goes past the horizon, and no
	// route carries more than the total demand.
	horizon vrp.Time
	demand  vrp.Load
}

func (in *instance) integers() (*vrp.Problem, error) {
	c := &converter{places: in.precision()}
	p := &vrp.Problem{Name: in.name, Depots: in.depots, Roster: in.roster, Units: c.places.units(in.rounding)}
	p.Objective = objectives[in.options.Objective]
	c.roads(in, p)
	for _, s := range in.sites {
		p.Sites = append(p.Sites, c.site(s))
	}
	for _, v := range in.fleet {
		p.Vehicles = append(p.Vehicles, c.vehicleType(v))
	}
	if c.err != nil {
		return nil, c.err
	}
	c.horizon = p.Horizon()
	for i, s := range in.sites {
		c.closeWindow(&p.Sites[i].Window, s.window.close)
		if in.options.WindowEnd == Finish {
			c.finishInWindow(&p.Sites[i], s.window.close.line)
		}
	}
	for k, v := range in.fleet {
		c.closeWindow(&p.Vehicles[k].Shift, v.shift.close)
		c.limitRoutes(in, p, k)
	}
	return p, c.err
}

func (c *converter) steps(what string, v value, places int) int64 {
	steps := v.Steps(places)
	if steps > vrp.MaxValue {
		c.fail(v.line, "the %s passes the limit of %s", what, vrp.FormatSteps(vrp.MaxValue, decimal.Scale(places)))
	}
	return steps
}

func (c *converter) time(what string, v value) vrp.Time {
	return vrp.Time(c.steps(what, v, c.places.time))
}

func (c *converter) roads(in *instance, p *vrp.Problem) {
	p.Distance, p.Travel = square[vrp.Distance](len(in.sites)), square[vrp.Time](len(in.sites))
	for from, row := range p.Distance {
		for to := range row {
			row[to] = vrp.NoRoad
		}
		row[from] = 0
	}
	in.eachRoad(func(from, to int, length, travel decimal.Number) {
		p.Distance[from][to] = vrp.Distance(length.Steps(c.places.distance))
		p.Travel[from][to] = vrp.Time(travel.Steps(c.places.time))
	})
}

// site leaves the window without its end, which needs the horizon.
func (c *converter) site(s site) vrp.Site {
	converted := vrp.Site{
		Name:    s.name,
		Demand:  vrp.Load(c.steps("demand", s.demand, c.places.load)),
		Service: c.time("service time", s.service),
		Window:  vrp.Window{Open: c.time("start of the window", s.window.open), Close: vrp.Forever},
	}
	if s.x.given {
		converted.Position = &vrp.Point{X: s.x.Float(), Y: s.y.Float()}
	}
	c.demand += converted.Demand
	return converted
}

func (c *converter) vehicleType(v vehicleType) vrp.VehicleType {
	capacity := vrp.Load(vrp.MaxValue)
	if v.capacity.Steps(c.places.load) <= vrp.MaxValue || c.demand > capacity {
		capacity = vrp.Load(c.steps("capacity", v.capacity, c.places.load))
	}
	return vrp.VehicleType{
		Name: v.name, Start: v.start, End: v.end, Capacity: capacity, Count: v.count,
		FixedCost:   vrp.Cost(c.steps("fixed cost", v.fixedCost, c.places.cost)),
		PerDistance: vrp.Cost(c.steps("cost per distance", v.perDistance, c.places.cost-c.places.distance)),
		Shift:       vrp.Window{Open: c.time("start of the shift", v.shift.open), Close: vrp.Forever},
	}
}

// closeWindow gives a window its end, unless that is a large number that only
// stands for "never".
func (c *converter) closeWindow(w *vrp.Window, end value) {
	steps := vrp.Time(end.Steps(c.places.time))
	large := steps > vrp.MaxValue || end.Float() >= unlimited
	if !end.given || large && steps >= c.horizon {
		return
	}
	if w.Close = c.time("end of the window", end); w.Close < w.Open {
		u := c.places.units("")
		c.fail(end.line, "the window ends at %s, before it starts at %s", u.FormatTime(w.Close), u.FormatTime(w.Open))
	}
}

// finishInWindow moves a window's end to the latest start of service.
func (c *converter) finishInWindow(s *vrp.Site, line int) {
	if s.Window.Close == vrp.Forever {
		return
	}
	if s.Window.Close -= s.Service; s.Window.Close < s.Window.Open {
		c.fail(line, "the window of %s is shorter than its service time, so service cannot finish within it", quote(s.Name))
	}
}
