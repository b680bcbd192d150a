package certificate

import (
	"bufio"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Source returns the steps of the node with some task.Node.Path, in the order in which it took them.
type Source func(node string) ([]task.Step, error)

// Write writes the certificate of a result, with only the steps on which that rests. The source may
// have come further than the result.
func Write(w io.Writer, p *vrp.Problem, r vrp.Result, source Source) error {
	out := &writer{Writer: bufio.NewWriter(w), source: source, bound: r.Bound}
	if r.Status == vrp.Infeasible {
		out.bound = p.Ceiling() + 1
	}
	if err := json.NewEncoder(out).Encode(headerOf(p, r)); err != nil {
		return err
	}
	if err := out.subtree(""); err != nil {
		return err
	}
	return out.Flush()
}

// Packed calls write on w, through gzip if that is asked for.
func Packed(w io.Writer, gzipped bool, write func(io.Writer) error) error {
	if !gzipped {
		return write(w)
	}
	packer := gzip.NewWriter(w)
	if err := write(packer); err != nil {
		return err
	}
	return packer.Close()
}

func headerOf(p *vrp.Problem, r vrp.Result) *verifier.Header {
	h := &verifier.Header{Version: verifier.Version, Claim: verifier.Bounded, Bound: int64(r.Bound), Problem: problemOf(p)}
	switch r.Status {
	case vrp.Optimal:
		h.Claim = verifier.Optimal
	case vrp.Infeasible:
		h.Claim, h.Bound = verifier.Infeasible, 0
	}
	if r.Plan != nil {
		h.Plan = []verifier.Route{}
		for _, route := range r.Plan.Routes {
			if len(route.Stops) > 0 {
				h.Plan = append(h.Plan, verifier.Route{Vehicle: route.Vehicle, Stops: route.Stops})
			}
		}
	}
	return h
}

type writer struct {
	*bufio.Writer
	source Source
	// bound is the cost that every leaf must rule out plans under.
	bound vrp.Cost
}

// subtree ends a node at its first step that reaches the bound.
func (w *writer) subtree(node string) error {
	steps, err := w.source(node)
	if err != nil {
		return err
	}
	best, branch := task.Step{Kind: verifier.Close}, task.Step{}
	for _, s := range steps {
		switch s.Kind {
		case verifier.Branch:
			branch = s
		case verifier.Close:
			best = s
		}
	}
	if w.bound == 0 || (best.Bound >= w.bound && len(best.Body) == 0) {
		// Counting vehicles will do.
		return w.line(task.Step{Kind: verifier.Close})
	}
	for _, s := range steps {
		switch {
		case s.Kind == verifier.Branch || s.Kind == verifier.Close:
		case s.Bound >= w.bound:
			s.Kind = verifier.Close
			return w.line(s)
		default:
			if err := w.line(s); err != nil {
				return err
			}
		}
	}
	if best.Bound >= w.bound {
		return w.line(best)
	}
	return w.children(branch)
}

func (w *writer) children(branch task.Step) error {
	if branch.Kind == "" {
		return fmt.Errorf("no step of the search closes a node at the bound %d", w.bound)
	}
	if err := w.line(branch); err != nil {
		return err
	}
	if err := w.subtree(task.Child(branch.Node, true)); err != nil {
		return err
	}
	return w.subtree(task.Child(branch.Node, false))
}

func (w *writer) line(s task.Step) (err error) {
	switch {
	case s.Kind == verifier.Branch:
		_, err = fmt.Fprintf(w, "{\"step\":%q,\"question\":%s}\n", s.Kind, s.Body)
	case len(s.Body) > 0:
		_, err = fmt.Fprintf(w, "{\"step\":%q,\"duals\":%s}\n", s.Kind, s.Body)
	default:
		_, err = fmt.Fprintf(w, "{\"step\":%q}\n", s.Kind)
	}
	return err
}
