package format

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/colonnade-vrp/colonnade/internal/decimal"
	"github.com/colonnade-vrp/colonnade/vrp"
)

type siteMessage struct {
	Name    string        `json:"name"`
	X       *float64      `json:"x,omitempty"`
	Y       *float64      `json:"y,omitempty"`
	Demand  json.Number   `json:"demand,omitempty"`
	Service json.Number   `json:"service,omitempty"`
	Window  windowMessage `json:"window,omitzero"`
}

type windowMessage struct {
	Open  json.Number `json:"open,omitempty"`
	Close json.Number `json:"close,omitempty"`
}

type typeMessage struct {
	Name            string        `json:"name,omitempty"`
	StartDepot      string        `json:"start_depot"`
	EndDepot        string        `json:"end_depot"`
	Capacity        json.Number   `json:"capacity"`
	Count           int           `json:"count"`
	FixedCost       json.Number   `json:"fixed_cost,omitempty"`
	CostPerDistance json.Number   `json:"cost_per_distance"`
	Shift           windowMessage `json:"shift,omitzero"`
}

type rowMessage struct {
	Values []json.Number `json:"values"`
}

// WriteProblemJSON writes a problem so that ReadProblem gives it back. It
// leaves out each matrix that follows from the rest.
func WriteProblemJSON(w io.Writer, p *vrp.Problem) error { return writeJSON(w, p, true) }

// WriteOutlineJSON writes what WriteProblemJSON does, less the matrices and the
// forbidden arcs. It is for showing a problem: read back, it may be another.
func WriteOutlineJSON(w io.Writer, p *vrp.Problem) error { return writeJSON(w, p, false) }

func writeJSON(w io.Writer, p *vrp.Problem, roads bool) error {
	out := &listWriter{Writer: bufio.NewWriter(w)}
	fmt.Fprint(out, "{\n  \"name\": ")
	out.value(p.Name)
	rule := Rounding(p.Units.Rounding)
	derived := rule != "" && rule.validate(0) == nil && followsFromPositions(p, rule)
	if derived {
		fmt.Fprintf(out, ",\n  \"rounding\": %q", rule)
	}
	out.list("depots", p.Depots, func(i int) any { return newSiteMessage(p, i) })
	out.list("customers", p.Customers(), func(i int) any { return newSiteMessage(p, p.Depots+i) })
	out.list("vehicle_types", len(p.Vehicles), func(k int) any { return newTypeMessage(p, k) })
	if roads && !derived {
		out.list("distances", len(p.Sites), func(i int) any { return rowMessage{matrixRow(p, i, p.Distance, p.Units.Distance)} })
	}
	if roads && !travelIsDistance(p) {
		out.list("travel_times", len(p.Sites), func(i int) any { return rowMessage{matrixRow(p, i, p.Travel, p.Units.Time)} })
	}
	fmt.Fprint(out, "\n}\n")
	if out.err != nil {
		return out.err
	}
	return out.Flush()
}

// listWriter puts each element on a line of its own, where an indenting
// encoder would give a line to every entry of a matrix.
type listWriter struct {
	*bufio.Writer
	err error
}

func (w *listWriter) value(v any) {
	data, err := json.Marshal(v)
	if err != nil {
		w.err = err
	}
	fmt.Fprint(w, string(data))
}

func (w *listWriter) list(key string, length int, element func(int) any) {
	fmt.Fprintf(w, ",\n  %q: [", key)
	for i := range length {
		if i > 0 {
			fmt.Fprint(w, ",")
		}
		fmt.Fprint(w, "\n    ")
		w.value(element(i))
	}
	fmt.Fprint(w, "\n  ]")
}

func unlessZero[T ~int64](steps T, scale int64) json.Number {
	if steps == 0 {
		return ""
	}
	return exactly(steps, scale)
}

func newSiteMessage(p *vrp.Problem, site int) siteMessage {
	s, u := &p.Sites[site], p.Units
	m := siteMessage{
		Name:    siteName(p, site),
		Demand:  unlessZero(s.Demand, u.Load),
		Service: unlessZero(s.Service, u.Time),
		Window:  newWindowMessage(s.Window, u),
	}
	if s.Position != nil {
		m.X, m.Y = &s.Position.X, &s.Position.Y
	}
	return m
}

func newWindowMessage(w vrp.Window, u vrp.Units) windowMessage {
	if w.Close == vrp.Forever {
		return windowMessage{Open: unlessZero(w.Open, u.Time)}
	}
	return windowMessage{exactly(w.Open, u.Time), exactly(w.Close, u.Time)}
}

func newTypeMessage(p *vrp.Problem, vehicle int) typeMessage {
	v, u := &p.Vehicles[vehicle], p.Units
	return typeMessage{
		Name: v.Name, StartDepot: siteName(p, v.Start), EndDepot: siteName(p, v.End),
		Capacity: exactly(v.Capacity, u.Load), Count: v.Count,
		FixedCost: unlessZero(v.FixedCost, u.Cost), CostPerDistance: costPerDistance(v, u),
		Shift: newWindowMessage(v.Shift, u),
	}
}

// costPerDistance returns the cost of one of the user's units of distance.
func costPerDistance(v *vrp.VehicleType, u vrp.Units) json.Number {
	if u.Cost >= u.Distance {
		return exactly(v.PerDistance, u.Cost/u.Distance)
	}
	return json.Number(fmt.Sprintf("%de%d", v.PerDistance, decimal.Places(u.Distance/u.Cost)))
}
