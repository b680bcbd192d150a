package format

import (
	"strconv"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// The types of Cordeau's format that have several depots.
const cordeauPlain, cordeauTimed = 2, 6

// cordeauTypes names the problems of the format by their numbers.
var cordeauTypes = []string{"VRP", "periodic VRP", "multi-depot VRP", "site-dependent VRP",
	"VRPTW", "periodic VRPTW", "multi-depot VRPTW", "site-dependent VRPTW"}

// cordeauColumns counts the columns before the visit patterns.
const cordeauColumns = 5

// cordeauReader reads the multi-depot files of Cordeau, Gendreau and Laporte.
type cordeauReader struct {
	rowReader
	timed  bool
	depots int
}

func (in *instance) parseCordeau(file text.Block) error {
	r := &cordeauReader{rowReader: rowReader{rest: file}}
	f := r.row("the header", "type", "vehicles", "customers", "depots")
	kind, vehicles := r.whole("problem type", f[0]), r.whole("number of vehicles", f[1])
	customers, line := r.whole("number of customers", f[2]), f[0].Number
	r.timed, r.depots = kind == cordeauTimed, r.whole("number of depots", f[3])
	switch {
	case kind < 0 || kind >= len(cordeauTypes):
		r.fail(line, "Cordeau's format has no problem type %d", kind)
	case kind != cordeauPlain && !r.timed:
		r.fail(line, "Cordeau's problem type %d (%s) is not supported, only the multi-depot types 2 and 6", kind, cordeauTypes[kind])
	case r.depots == 0:
		r.fail(line, "there is no depot")
	case r.depots > vrp.MaxVehicleTypes:
		r.fail(line, "each depot has a vehicle type, and there are more than the limit of %d", vrp.MaxVehicleTypes)
	}
	if r.check(in.admit(line, customers)); r.err != nil {
		return r.err
	}
	for depot := range r.depots {
		in.fleet = append(in.fleet, r.vehicleType(depot, vehicles))
	}
	in.depots, in.sites = r.depots, make([]site, r.depots+customers)
	for i := 0; i < len(in.sites) && r.err == nil; i++ {
		in.sites[(r.depots+i)%len(in.sites)] = r.site(i+1, i < customers) // the depots come last
	}
	return r.end("the last depot")
}

func (r *cordeauReader) vehicleType(depot, count int) vehicleType {
	f := r.row("a depot's vehicles", "duration", "capacity")
	v := vehicleType{start: depot, end: depot, count: count, capacities: []value{r.amount("capacity", f[1])}}
	if duration := r.amount("route duration", f[0]); duration.nonzero() {
		v.addLimit(routeLimit{value: duration, name: "the duration"})
	}
	return v
}

func (r *cordeauReader) site(number int, customer bool) (s site) {
	f := r.next("site " + strconv.Itoa(number))
	if r.err != nil {
		return s
	}
	least := cordeauColumns
	if r.timed {
		least += 2
	}
	if len(f) < least {
		r.fail(f[0].Number, "the row has %d columns, but needs at least %d", len(f), least)
		return s
	}
	s = site{
		name: r.numbered(f[0], number), x: r.signed("x coordinate", f[1]), y: r.signed("y coordinate", f[2]),
		service: r.amount("service time", f[3]), demands: []value{r.amount("demand", f[4])},
	}
	if f = f[cordeauColumns:]; r.timed {
		last := len(f) - 2
		s.windows, f = []window{{r.amount("start of the window", f[last]), r.limit("end of the window", f[last+1])}}, f[:last]
	}
	if customer && len(f) > 0 {
		r.checkVisits(f)
	}
	return s
}

// checkVisits takes a frequency, a number of patterns and the patterns. They
// must allow one visit from any depot.
func (r *cordeauReader) checkVisits(f []text.Line) {
	line := f[0].Number
	switch {
	case len(f) < 2 || r.whole("number of visit patterns", f[1]) != len(f)-2:
		r.fail(line, "the row does not have as many visit patterns as it says")
	case r.whole("visit frequency", f[0]) != 1:
		r.fail(line, "a visit frequency other than 1 is not supported")
	case len(f)-2 != r.depots:
		r.fail(line, "visit patterns that do not list all %d depots are not supported", r.depots)
	}
}
