package vrp

// Visit is a vehicle's call at one customer.
type Visit struct {
	// Site indexes Problem.Sites.
	Site int
	// Service runs from Start to Departure. Before Start the vehicle waits.
	Arrival, Start, Departure Time
	// Load is what is still on board on leaving.
	Load Load
	// ExtraLoad is the same for each load dimension after the first.
	ExtraLoad []Load
}

// Schedule returns a visit for each stop of a route that uses only roads. The
// vehicle leaves at the start of its Hours and does everything as early as it
// can, so if any schedule keeps the windows, this one does.
func (p *Problem) Schedule(r Route) []Visit {
	visits := make([]Visit, len(r.Stops))
	at, now, load := p.Vehicles[r.Vehicle].Start, p.Hours(r.Vehicle).Open, p.RouteLoad(r)
	for i, stop := range r.Stops {
		site := &p.Sites[stop]
		arrival := now + p.Travel[at][stop]
		start := site.earliestStart(arrival)
		at, now, load = stop, start+site.Service, load-site.Demand
		visits[i] = Visit{Site: stop, Arrival: arrival, Start: start, Departure: now, Load: load}
	}
	for d := 1; d < p.Dimensions(); d++ {
		load := p.RouteLoadIn(r, d)
		for i, stop := range r.Stops {
			load -= p.Sites[stop].DemandIn(d)
			visits[i].ExtraLoad = append(visits[i].ExtraLoad, load)
		}
	}
	return visits
}

// Return gives the time at which a route that uses only roads reaches its end
// depot, by its Schedule. An open route ends on leaving its last customer.
func (p *Problem) Return(r Route) Time {
	visits := p.Schedule(r)
	if len(visits) == 0 {
		return p.Hours(r.Vehicle).Open
	}
	last := visits[len(visits)-1]
	_, travel, _ := p.LastLeg(r.Vehicle, last.Site)
	return last.Departure + travel
}

// RouteLoad returns what a vehicle carries out of its depot, in the first load
// dimension.
func (p *Problem) RouteLoad(r Route) Load { return p.RouteLoadIn(r, 0) }

// RouteLoadIn is RouteLoad for any load dimension, counted from zero.
func (p *Problem) RouteLoadIn(r Route, dimension int) Load {
	var load Load
	for _, stop := range r.Stops {
		load += p.Sites[stop].DemandIn(dimension)
	}
	return load
}
