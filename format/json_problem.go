package format

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/colonnade-vrp/colonnade/internal/decimal"
	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// jsonReader gathers the members of a problem, which may come in any order,
// and then resolves what they say of one another.
type jsonReader struct {
	*jsonDecoder
	in                *instance
	name, rounding    text.Line
	depots, customers []jsonSite
	types             []jsonType
	distances, travel jsonMatrix
}

type jsonSite struct {
	site
	label text.Line
}

type jsonType struct {
	vehicleType
	label, startDepot, endDepot text.Line
}

type jsonMatrix struct {
	key      string
	line     int
	rows     matrix
	rowLines []int
}

func (in *instance) parseJSON(file text.Block) error {
	if file.Guessed { // only JSON gives names to sites
		in.warn("the file is not UTF-8, so its names are read as Windows-1252: save it as UTF-8 if they look wrong")
	}
	r := &jsonReader{in: in}
	err := decodeJSON(file, "the problem", func(d *jsonDecoder) members {
		r.jsonDecoder = d
		return members{
			"name":          into(d, &r.name, "name", asText),
			"rounding":      into(d, &r.rounding, "rounding", asText),
			"depots":        func() { d.array("depots", r.readDepot) },
			"customers":     func() { d.array("customers", r.readCustomer) },
			"vehicle_types": func() { d.array("vehicle_types", r.readType) },
			"distances":     func() { r.distances = r.readMatrix("distances") },
			"travel_times":  func() { r.travel = r.readMatrix("travel_times") },
			"status":        func() { d.fail(d.line, "this is a result, not a problem") },
		}
	})
	if err != nil {
		return err
	}
	if len(r.depots) == 0 {
		return errorAt(0, "the problem has no depots")
	}
	in.name, in.depots, in.rounding = r.name.Text, len(r.depots), Rounding(r.rounding.Text)
	r.resolveSites(r.depots)
	r.resolveSites(r.customers)
	r.resolveTypes()
	in.distances, in.travel = r.resolveMatrix(r.distances), r.resolveMatrix(r.travel)
	return cmp.Or(r.err, in.rounding.validate(r.rounding.Number))
}

func (r *jsonReader) readDepot() {
	if r.depots = append(r.depots, r.readSite("a depot")); len(r.depots) > vrp.MaxDepots {
		r.fail(r.line, "there are more depots than the limit of %d", vrp.MaxDepots)
	}
}

func (r *jsonReader) readCustomer() {
	r.customers = append(r.customers, r.readSite("a customer"))
	r.err = cmp.Or(r.err, r.in.admit(r.line, len(r.customers)))
}

func (r *jsonReader) readSite(what string) (s jsonSite) {
	d := r.jsonDecoder
	d.object(what, members{
		"name":    into(d, &s.label, "name", asText),
		"x":       into(d, &s.x, "x coordinate", d.signed),
		"y":       into(d, &s.y, "y coordinate", d.signed),
		"demand":  into(d, &s.demand, "demand", d.amount),
		"service": into(d, &s.service, "service time", d.amount),
		"window":  func() { s.window = r.readWindow("a window") },
	})
	s.label.Number = cmp.Or(s.label.Number, d.line)
	return s
}

func (r *jsonReader) readWindow(what string) (w window) {
	d := r.jsonDecoder
	d.object(what, members{
		"open":  into(d, &w.open, "start of "+what, d.amount),
		"close": into(d, &w.close, "end of "+what, d.limit),
	})
	return w
}

func (r *jsonReader) readType() {
	d, v := r.jsonDecoder, jsonType{vehicleType: vehicleType{count: anyNumber}}
	d.object("a vehicle type", members{
		"name":              into(d, &v.label, "name", asText),
		"start_depot":       into(d, &v.startDepot, "start depot", asText),
		"end_depot":         into(d, &v.endDepot, "end depot", asText),
		"capacity":          into(d, &v.capacity, "capacity", d.limit),
		"count":             into(d, &v.count, "count", d.whole),
		"fixed_cost":        into(d, &v.fixedCost, "fixed cost", d.amount),
		"cost_per_distance": into(d, &v.perDistance, "cost per distance", d.amount),
		"shift":             func() { v.shift = r.readWindow("a shift") },
	})
	v.label.Number = cmp.Or(v.label.Number, d.line)
	if r.types = append(r.types, v); len(r.types) > vrp.MaxVehicleTypes {
		d.fail(d.line, "there are more vehicle types than the limit of %d", vrp.MaxVehicleTypes)
	}
}

// readMatrix takes a row as an array, or wrapped in an object as protobuf,
// which has no lists of lists, must print it.
func (r *jsonReader) readMatrix(key string) jsonMatrix {
	m := jsonMatrix{key: key, line: r.line}
	r.array(key, func() {
		var row []decimal.Number
		readRow := func() { row = r.readRow("a row of " + key) }
		if r.peek() == '{' {
			r.object("a row of "+key, members{"values": readRow})
		} else {
			readRow()
		}
		m.rows, m.rowLines = append(m.rows, row), append(m.rowLines, r.line)
		r.err = cmp.Or(r.err, r.in.admit(r.line, max(len(m.rows), len(row))-vrp.MaxDepots))
	})
	return m
}

func (r *jsonReader) readRow(what string) (row []decimal.Number) {
	r.flatArray(what, func(field text.Line) {
		entry := decimal.Infinity
		if field.Text != "null" {
			entry = r.entry("matrix entry", field)
		}
		if row = append(row, entry); len(row) > maxListed {
			r.err = cmp.Or(r.err, r.in.admit(r.line, len(row)))
		}
	})
	return slices.Clone(row) // drops the spare room
}

// claim returns a label's name, or else a number, and refuses one already taken:
// plans refer to sites and vehicle types by name.
func (r *jsonReader) claim(taken map[string]int, label text.Line, number int) string {
	name := cmp.Or(label.Text, strconv.Itoa(number))
	if first, twice := taken[name]; twice {
		r.fail(label.Number, "the name %s is already used on line %d", quote(name), first)
	}
	taken[name] = label.Number
	return name
}

func (r *jsonReader) resolveSites(sites []jsonSite) {
	taken := map[string]int{}
	for _, s := range sites {
		s.name = r.claim(taken, s.label, len(r.in.sites))
		if s.x.given != s.y.given || !s.x.given && r.distances.rows == nil {
			r.fail(s.label.Number, "%s needs both x and y, or the problem needs distances", quote(s.name))
		}
		r.in.sites = append(r.in.sites, s.site)
	}
}

func (r *jsonReader) resolveTypes() {
	if len(r.types) == 0 {
		r.types = []jsonType{{vehicleType: vehicleType{count: anyNumber}}}
	}
	taken := map[string]int{}
	for k, v := range r.types {
		r.claim(taken, v.label, k+1)
		if v.startDepot.Text == "" && len(r.depots) > 1 {
			r.fail(v.label.Number, "with several depots, each of vehicle_types needs a start_depot")
		}
		v.name, v.start = v.label.Text, r.depot(v.startDepot, 0)
		v.end = r.depot(v.endDepot, v.start)
		r.in.fleet = append(r.in.fleet, v.vehicleType)
	}
}

func (r *jsonReader) depot(name text.Line, otherwise int) int {
	if name.Text == "" {
		return otherwise
	}
	i := slices.IndexFunc(r.in.sites[:r.in.depots], func(s site) bool { return s.name == name.Text })
	if i < 0 {
		r.fail(name.Number, "there is no depot named %s", quote(name.Text))
	}
	return i
}

func (r *jsonReader) resolveMatrix(m jsonMatrix) matrix {
	n := len(r.in.sites)
	if m.rows != nil && len(m.rows) != n {
		r.fail(m.line, "%s has %d rows, but there are %d depots and customers", m.key, len(m.rows), n)
	}
	for i, row := range m.rows {
		if len(row) != n {
			r.fail(m.rowLines[i], "row %d of %s has %d entries, but there are %d depots and customers", i+1, m.key, len(row), n)
		}
	}
	return m.rows
}
