package format_test

import (
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/pricing"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	sppcc = `TYPE : SPPCC
DIMENSION : 3
EDGE_WEIGHT_TYPE : EXPLICIT
EDGE_WEIGHT_FORMAT : FULL_MATRIX
EDGE_WEIGHT_SECTION
0 5 7
5 0 1
7 1 0
NODE_WEIGHT_SECTION
-1 -20 -22.5
CAPACITY : 10
DEMAND_SECTION
1 0
2 6
3 6
`
	// The second resource bars the cheap way, and the first cannot bind.
	beasley = `3 3 2
0 0
100 5
0 0
0 2
0 0
1 2 1 1 2
2 3 1 1 2
1 3 9 1 5
`
)

func readPricing(content, duals string, options format.Options) (*format.Pricing, error) {
	o := format.PricingOptions{Options: options, DualsName: "duals"}
	if duals != "" {
		o.Duals = strings.NewReader(duals)
	}
	return format.ReadPricing("f", strings.NewReader(content), o)
}

func cheapestPath(t *testing.T, p *format.Pricing) (cost, path string) {
	t.Helper()
	result, err := pricing.Solve(t.Context(), p.Graph, pricing.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if result.Outcome == pricing.NoPath {
		return "infeasible", ""
	}
	var names []string
	for _, v := range result.Path {
		names = append(names, p.Names[v])
	}
	return vrp.FormatSteps(result.Cost, p.Scale), strings.Join(names, " ")
}

func TestPricingProblems(t *testing.T) {
	for name, c := range map[string]struct {
		content, duals string
		options        format.Options
		cost, path     string
		resources      int
	}{
		"sppcc":                {content: sppcc, cost: "-11", path: "1 2 1", resources: 1},
		"beasley":              {content: beasley, cost: "9", path: "1 3", resources: 1},
		"duals":                {content: solomon, duals: "1\n10.000000001\n20\n0", cost: "-9.400000001", resources: 2},
		"route is never empty": {content: solomon, duals: "0 0 0 0", cost: "10", path: "0 1 0", resources: 2},
		"load cannot bind":     {solomon, "0 0 0 30", format.Options{Capacity: 15}, "-15.6", "0 3 0", 1},
		"nothing can bind":     {sppcc, "", format.Options{Capacity: 12}, "-30.5", "", 0},
		"all duals of a cut":   {solomon, "0 1 99 99", format.Options{Customers: 1}, "9", "0 1 0", 1},
		"fixed cost":           {edit(vrplib, "EOF", "VEHICLES_FIXED_COST : 0.25"), "0 0 0 0", format.Options{}, "10.25", "1 2 1", 2},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := readPricing(c.content, c.duals, c.options)
			if err != nil {
				t.Fatal(err)
			}
			cost, path := cheapestPath(t, p)
			if resources := len(p.Graph.Windows[0]); cost != c.cost || c.path != "" && path != c.path || resources != c.resources {
				t.Errorf("got cost %s on %q with %d resources, want %s on %q with %d", cost, path, resources, c.cost, c.path, c.resources)
			}
		})
	}
}

func TestTheTightestResourceComesFirst(t *testing.T) {
	for _, c := range []struct {
		content, duals string
		secondLimit    int64
	}{
		{solomon, "0 0 0 0", 10},
		{edit(beasley, "100 5", "0 6"), "", 6},
		{edit(beasley, "100 5", "1 2"), "", 1},
	} {
		p, err := readPricing(c.content, c.duals, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if w := p.Graph.Windows[p.Graph.Sink]; len(w) != 2 || w[1].Max != c.secondLimit {
			t.Errorf("the sink's windows are %v, want the second to end at %d", w, c.secondLimit)
		}
	}
}

func TestPricingRefusals(t *testing.T) {
	for _, c := range []struct{ content, duals, want string }{
		{solomon, "", "f: this is a routing problem: pass --duals"},
		{solomon, "0\n1\n2", "duals: there are 3 duals, but the problem needs 4"},
		{solomon, "0\n1\nNaN\n3", `duals:3: the dual "NaN" is not a number`},
		{solomon, "0\n1e30\n2\n3", `duals:2: the dual "1e30" passes the limit`},
		{mixedFleet, "0 0 0 0", "f: a pricing problem has one vehicle type, not 2"},
		{sppcc, "0 0 0", "f: the file has its own node weights"},
		{edit(sppcc, "-1 -20", "-20"), "", "f:9: NODE_WEIGHT_SECTION has 2 numbers"},
		{edit(beasley, "1 3 9 1 5\n", ""), "", "f:1: the file has 23 numbers, but"},
		{edit(beasley, "2 3 1", "2 4 1"), "", `f:8: the head "4" is not`},
		{edit(beasley, "0 0\n100", "0 1\n100"), "", "f:2: lower limits"},
		{"5000 0 0", "", `f:1: the number of vertices "5000"`},
	} {
		_, err := readPricing(c.content, c.duals, format.Options{})
		wantError(t, err, c.want)
	}
}
