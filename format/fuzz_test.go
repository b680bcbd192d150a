package format_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/pricing"
)

// refused reports whether there is an error, which must name a file.
func refused(t *testing.T, err error) bool {
	t.Helper()
	if e, ok := errors.AsType[*format.Error](err); err != nil && (!ok || e.File == "") {
		t.Fatalf("the error names no file: %v", err)
	}
	return err != nil
}

func FuzzReadProblem(f *testing.F) {
	for _, sample := range []string{solomon, vrplib, jsonProblem, mixedFleet, withMatrix("LOWER_ROW", "1 2.5 3 inf 5 6")} {
		f.Add(sample)
	}
	f.Add(mustWrite(f, format.WriteProblemJSON, randomProblem(2)))
	f.Fuzz(func(t *testing.T, content string) {
		p, err := format.ReadProblem("f", strings.NewReader(content), format.Options{})
		if refused(t, err) || p.Customers() > 6 {
			return
		}
		back := mustRead(t, mustWrite(t, format.WriteProblemJSON, p), format.Options{})
		if got, want := optimum(back), optimum(p); got != want {
			t.Errorf("the optimum %s became %s in JSON", want, got)
		}
		mustWrite(t, format.WriteLP, p)
		_ = format.WriteVRPLIB(io.Discard, p) // may refuse, but not panic
	})
}

func FuzzReadPlan(f *testing.F) {
	f.Add("Route #1: 1\nRoute #2: 0 2 0\nRoute #3: 3\nCost 51.4")
	f.Add(`{"cost": 1, "routes": [{"vehicle_type": "2", "stops": [{"name": "2", "load": 0}]}]}`)
	p := mustRead(f, mixedFleet, format.Options{})
	f.Fuzz(func(t *testing.T, content string) {
		s, err := format.ReadPlan("f", strings.NewReader(content), p)
		if !refused(t, err) && len(p.Check(s.Plan)) == 0 {
			s.CostMatches(p)
		}
	})
}

func FuzzReadPricing(f *testing.F) {
	f.Add(sppcc, "")
	f.Add(beasley, "")
	f.Add(solomon, "0 1.5 -2 3e1")
	f.Fuzz(func(t *testing.T, content, duals string) {
		p, err := readPricing(content, duals, format.Options{})
		if refused(t, err) || len(p.Names) > 8 {
			return
		}
		if _, err := pricing.Solve(t.Context(), p.Graph, pricing.Options{Threads: 1}); err != nil {
			t.Errorf("the graph is invalid: %v", err)
		}
	})
}
