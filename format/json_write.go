package format

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// maxArcList is the most forbidden arcs that are listed. More take a matrix.
const maxArcList = 100_000

// WriteProblemJSON writes a problem so that ReadProblem gives it back. It
// leaves out each matrix that follows from the rest. It writes nothing if JSON
// cannot express the problem.
func WriteProblemJSON(w io.Writer, p *vrp.Problem) error {
	closed := closedRoads(p)
	derived := followsFromPositions(p, ownRounding(p)) && (closed == nil || len(closed) <= maxArcList && hasUniqueNames(p))
	// Great-circle distances pass for times only if the file says so.
	timed := !travelIsDistance(p) || p.Units.Degrees && p.Timed()
	if err := cmp.Or(unservable(p), matrixObstacle(p, !derived, timed)); err != nil {
		return fmt.Errorf("JSON cannot express %w", err)
	}
	out := startOutline(w, p)
	if !derived {
		out.list("distances", len(p.Sites), func(i int) any { return rowMessage{matrixRow(p, i, p.Distance, p.Units.Distance)} })
	} else if closed != nil {
		out.list("forbidden_arcs", len(closed), func(i int) any { return arcMessage{siteName(p, closed[i].from), siteName(p, closed[i].to)} })
	}
	if timed {
		out.list("travel_times", len(p.Sites), func(i int) any { return rowMessage{matrixRow(p, i, p.Travel, p.Units.Time)} })
	}
	if derived {
		out.member("rounding", ownRounding(p))
	}
	return out.finish()
}

// WriteOutlineJSON writes what WriteProblemJSON does, less the matrices and the
// forbidden arcs. It is for showing a problem: read back, it may be another.
func WriteOutlineJSON(w io.Writer, p *vrp.Problem) error {
	out := startOutline(w, p)
	if rule := ownRounding(p); rule != "" {
		out.member("rounding", rule)
	}
	return out.finish()
}

// ownRounding returns the problem's rule if JSON has a name for it.
func ownRounding(p *vrp.Problem) Rounding {
	if rule := Rounding(p.Units.Rounding); rule.validate(0) == nil {
		return rule
	}
	return ""
}

// unservable finds the one rule that JSON lacks, as an empty list allows all types.
func unservable(p *vrp.Problem) error {
	for i, s := range p.Sites {
		if len(s.Barred) == len(p.Vehicles) {
			return fmt.Errorf("that no vehicle type may serve %s", quote(siteName(p, i)))
		}
	}
	return nil
}

func hasUniqueNames(p *vrp.Problem) bool {
	names := map[string]bool{}
	for i := range p.Sites {
		names[siteName(p, i)] = true
	}
	return len(names) == len(p.Sites)
}

func startOutline(w io.Writer, p *vrp.Problem) *listWriter {
	out := &listWriter{Writer: bufio.NewWriter(w)}
	fmt.Fprint(out, "{\n  \"name\": ")
	out.value(p.Name)
	if p.Objective == vrp.FewestVehicles {
		out.member("objective", "vehicles")
	}
	if p.Units.Clock {
		out.member("clock", true)
	}
	out.list("depots", p.Depots, func(i int) any { return newSiteMessage(p, i) })
	out.list("customers", p.Customers(), func(i int) any { return newSiteMessage(p, p.Depots+i) })
	out.list("vehicle_types", len(p.Vehicles), func(k int) any { return newTypeMessage(p, k) })
	return out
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

func (w *listWriter) member(key string, v any) {
	fmt.Fprintf(w, ",\n  %q: ", key)
	w.value(v)
}

func (w *listWriter) finish() error {
	fmt.Fprint(w, "\n}\n")
	if w.err != nil {
		return w.err
	}
	return w.Flush()
}
