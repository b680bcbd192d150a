package format

import (
	"cmp"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// resultReader takes the names from a result. Times and loads follow from
// them, so it skips those.
type resultReader struct {
	*jsonDecoder
	customers, types map[string]int
}

func parseResultJSON(file text.Block, p *vrp.Problem) (*Solution, error) {
	r := resultReader{customers: map[string]int{}, types: map[string]int{}}
	for i := p.Depots; i < len(p.Sites); i++ {
		enrol(r.customers, siteName(p, i), i)
	}
	for k := range p.Vehicles {
		enrol(r.types, typeName(p, k), k)
	}
	s := &Solution{Plan: &vrp.Plan{}}
	return s, decodeJSON(file, "the result", func(d *jsonDecoder) members {
		r.jsonDecoder = d
		return members{
			"cost": into(d, &s.Cost, "cost", func(what string, field text.Line) string {
				d.signed(what, field)
				return field.Text
			}),
			"routes": func() {
				d.array("routes", func() { s.Plan.Routes = append(s.Plan.Routes, r.readRoute()) })
			},
			anyOther: d.skip,
		}
	})
}

func (r *resultReader) readRoute() (route vrp.Route) {
	var kind text.Line
	r.object("a route", members{
		"vehicle_type": into(r.jsonDecoder, &kind, "vehicle type", asText),
		"stops": func() {
			r.array("stops", func() { route.Stops = append(route.Stops, r.readStop()) })
		},
		anyOther: r.skip,
	})
	if kind.Text != "" || len(r.types) > 1 {
		route.Vehicle = r.find("vehicle type", r.types, kind)
	}
	return route
}

func (r *resultReader) readStop() int {
	var name text.Line
	r.object("a stop", members{"name": into(r.jsonDecoder, &name, "name", asText), anyOther: r.skip})
	return r.find("customer", r.customers, name)
}

func (r *resultReader) find(what string, indexes map[string]int, name text.Line) int {
	i, found := indexes[name.Text]
	switch line := cmp.Or(name.Number, r.line); {
	case !found:
		r.fail(line, "the problem has no %s named %s", what, quote(name.Text))
	case i == namesakes:
		r.fail(line, "more than one %s is named %s: give the plan as a .sol file", what, quote(name.Text))
	}
	return i
}
