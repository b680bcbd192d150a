package vrp

// Visit is a vehicle's call at one customer.
type Visit struct {
	// Site indexes Problem.Sites.
	Site int
	// Service runs from Start to Departure. Before Start the vehicle waits.
	Arrival, Start, Departure Time
	// Load is what is still on board on leaving.
	Load Load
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
		start := max(arrival, site.Window.Open)
		at, now, load = stop, start+site.Service, load-site.Demand
		visits[i] = Visit{Site: stop, Arrival: arrival, Start: start, Departure: now, Load: load}
	}
	return visits
}

// Return gives the time at which a route that uses only roads reaches its end
// depot, by its Schedule.
func (p *Problem) Return(r Route) Time {
	visits := p.Schedule(r)
	if len(visits) == 0 {
		return p.Hours(r.Vehicle).Open
	}
	last := visits[len(visits)-1]
	return last.Departure + p.Travel[last.Site][p.Vehicles[r.Vehicle].End]
}

// RouteLoad returns what a vehicle carries out of its depot.
func (p *Problem) RouteLoad(r Route) Load {
	var load Load
	for _, stop := range r.Stops {
		load += p.Sites[stop].Demand
	}
	return load
}
