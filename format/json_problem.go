package format

import (
	"cmp"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// jsonReader gathers the members of a problem, which may come in any order,
// and then resolves what they say of one another.
type jsonReader struct {
	*jsonDecoder
	in                        *instance
	name, rounding, objective text.Line
	speed                     value
	depots, customers         []jsonSite
	types                     []namedType
	distances, travel         jsonMatrix
	forbidden                 []jsonArc
}

type jsonSite struct {
	site
	label    text.Line
	lat, lon value
	allowed  []text.Line
}

type jsonArc struct{ from, to text.Line }

func (in *instance) parseJSON(file text.Block) error {
	in.warnOfCodePage(file)
	r := &jsonReader{in: in}
	err := decodeJSON(file, "the problem", func(d *jsonDecoder) members {
		r.jsonDecoder = d
		return members{
			"name":           into(d, &r.name, "name", asText),
			"rounding":       into(d, &r.rounding, "rounding", asText),
			"objective":      into(d, &r.objective, "objective", asText),
			"speed":          into(d, &r.speed, "speed", d.amount),
			"clock":          d.flag("clock", &in.clock),
			"depots":         list(d, &r.depots, "depots", vrp.MaxDepots, func() jsonSite { return r.readSite("a depot") }),
			"customers":      func() { d.array("customers", r.readCustomer) },
			"vehicle_types":  list(d, &r.types, "vehicle types", vrp.MaxVehicleTypes, r.readType),
			"distances":      func() { r.distances = r.readMatrix("distances") },
			"travel_times":   func() { r.travel = r.readMatrix("travel_times") },
			"forbidden_arcs": func() { d.array("forbidden_arcs", r.readArc) },
			"status":         func() { d.fail(d.line, "this is a result, not a problem") },
		}
	})
	if err != nil {
		return err
	}
	return r.resolve()
}

func (r *jsonReader) readCustomer() {
	r.customers = append(r.customers, r.readSite("a customer"))
	r.check(r.in.admit(r.line, len(r.customers)))
}

func (r *jsonReader) readSite(what string) (s jsonSite) {
	d := r.jsonDecoder
	var demands []value
	var windows []window
	readDemand := func() value { return d.amount("demand", d.scalar("demand")) }
	readWindow := func() window { return r.readWindow("a window") }
	d.object(what, members{
		"name":          into(d, &s.label, "name", asText),
		"x":             into(d, &s.x, "x coordinate", d.signed),
		"y":             into(d, &s.y, "y coordinate", d.signed),
		"lat":           into(d, &s.lat, "latitude", d.signed),
		"lon":           into(d, &s.lon, "longitude", d.signed),
		"demand":        func() { s.demands = []value{readDemand()} },
		"demands":       list(d, &demands, "load dimensions", vrp.MaxDimensions, readDemand),
		"service":       into(d, &s.service, "service time", d.amount),
		"window":        func() { s.windows = []window{readWindow()} },
		"windows":       list(d, &windows, "windows", vrp.MaxWindows, readWindow),
		"penalty":       into(d, &s.penalty, "penalty", d.amount),
		"vehicle_types": list(d, &s.allowed, "vehicle types", vrp.MaxVehicleTypes, func() text.Line { return d.scalar("vehicle type") }),
	})
	s.demands, s.windows = oneOf(d, "demand and demands", s.demands, demands), oneOf(d, "window and windows", s.windows, windows)
	s.label.Number = cmp.Or(s.label.Number, d.line)
	return s
}

// oneOf returns whichever is given of a member and its plural.
func oneOf[T any](d *jsonDecoder, keys string, singular, plural []T) []T {
	if singular != nil && plural != nil {
		d.fail(d.line, "%s cannot both be given", keys)
	}
	return append(singular, plural...)
}

func (r *jsonReader) readWindow(what string) (w window) {
	d := r.jsonDecoder
	d.object(what, members{
		"open":  into(d, &w.open, "start of "+what, d.amount),
		"close": into(d, &w.close, "end of "+what, d.limit),
	})
	return w
}

func (r *jsonReader) readType() namedType {
	d, v := r.jsonDecoder, namedType{vehicleType: vehicleType{count: anyNumber}}
	var capacities []value
	readCapacity := func() value { return d.limit("capacity", d.scalar("capacity")) }
	d.object("a vehicle type", members{
		"name":              into(d, &v.label, "name", asText),
		"start_depot":       into(d, &v.startDepot, "start depot", asText),
		"end_depot":         into(d, &v.endDepot, "end depot", asText),
		"capacity":          func() { v.capacities = []value{readCapacity()} },
		"capacities":        list(d, &capacities, "load dimensions", vrp.MaxDimensions, readCapacity),
		"count":             into(d, &v.count, "count", d.whole),
		"fixed_cost":        into(d, &v.fixedCost, "fixed cost", d.amount),
		"cost_per_distance": into(d, &v.perDistance, "cost per distance", d.amount),
		"shift":             func() { v.shift = r.readWindow("a shift") },
		"open_route":        d.flag("open_route", &v.open),
	})
	v.capacities = oneOf(d, "capacity and capacities", v.capacities, capacities)
	v.label.Number = cmp.Or(v.label.Number, d.line)
	return v
}

func (r *jsonReader) readArc() {
	var a jsonArc
	d := r.jsonDecoder
	d.object("an arc", members{"from": into(d, &a.from, "name", asText), "to": into(d, &a.to, "name", asText)})
	if a.from.Text == "" || a.to.Text == "" {
		d.fail(d.line, "an arc needs both from and to")
	}
	r.forbidden = append(r.forbidden, a)
}
