package format

import (
	"cmp"
	"encoding/json"
	"io"
	"strconv"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

type resultMessage struct {
	Status     vrp.Status     `json:"status"`
	Cost       json.Number    `json:"cost,omitempty"`
	LowerBound json.Number    `json:"lower_bound,omitempty"`
	Rounding   string         `json:"rounding"`
	Reason     string         `json:"reason,omitempty"`
	Routes     []routeMessage `json:"routes"`
}

type routeMessage struct {
	VehicleType string        `json:"vehicle_type"`
	Cost        json.Number   `json:"cost"`
	Load        json.Number   `json:"load"`
	Stops       []stopMessage `json:"stops"`
}

type stopMessage struct {
	Name      string      `json:"name"`
	Arrival   json.Number `json:"arrival"`
	Start     json.Number `json:"start"`
	Departure json.Number `json:"departure"`
	Load      json.Number `json:"load"`
}

// exactly prints steps as a decimal, without passing through a float.
func exactly[T ~int64](steps T, scale int64) json.Number {
	return json.Number(vrp.FormatSteps(int64(steps), scale))
}

func siteName(p *vrp.Problem, site int) string { return cmp.Or(p.Sites[site].Name, strconv.Itoa(site)) }

func typeName(p *vrp.Problem, vehicle int) string {
	return cmp.Or(p.Vehicles[vehicle].Name, strconv.Itoa(vehicle+1))
}

// WriteResultJSON writes a result with the schedule of each route, in the
// user's units and names.
func WriteResultJSON(w io.Writer, p *vrp.Problem, r vrp.Result) error {
	m := resultMessage{Status: r.Status, Rounding: p.Units.Rounding, Reason: r.Reason, Routes: []routeMessage{}}
	if r.Status != vrp.Infeasible {
		m.LowerBound = exactly(r.Bound, p.Units.Cost)
	}
	if r.Plan != nil {
		m.Cost = exactly(r.Cost, p.Units.Cost)
		for _, route := range r.Plan.Routes {
			if len(route.Stops) > 0 {
				m.Routes = append(m.Routes, newRouteMessage(p, route))
			}
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(m)
}

func newRouteMessage(p *vrp.Problem, r vrp.Route) routeMessage {
	u := p.Units
	m := routeMessage{
		VehicleType: typeName(p, r.Vehicle),
		Cost:        exactly(p.RouteCost(r), u.Cost),
		Load:        exactly(p.RouteLoad(r), u.Load),
	}
	for _, v := range p.Schedule(r) {
		m.Stops = append(m.Stops, stopMessage{
			Name:      siteName(p, v.Site),
			Arrival:   exactly(v.Arrival, u.Time),
			Start:     exactly(v.Start, u.Time),
			Departure: exactly(v.Departure, u.Time),
			Load:      exactly(v.Load, u.Load),
		})
	}
	return m
}

// resultReader takes the names from a result. Times and loads follow from
// them, so it skips those.
type resultReader struct {
	*jsonDecoder
	customers, types map[string]int
}

func parseResultJSON(file text.Block, p *vrp.Problem) (*Solution, error) {
	r := resultReader{customers: map[string]int{}, types: map[string]int{}}
	for i := p.Depots; i < len(p.Sites); i++ {
		r.customers[siteName(p, i)] = i
	}
	for k := range p.Vehicles {
		r.types[typeName(p, k)] = k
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
	if !found {
		r.fail(cmp.Or(name.Number, r.line), "the problem has no %s named %s", what, quote(name.Text))
	}
	return i
}
