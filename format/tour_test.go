package format

import (
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	squareTour = `NAME : square
TYPE : TSP (O.~Doe, PC)
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
EDGE_WEIGHT_FORMAT : FUNCTION
NODE_COORD_SECTION
1 0 0
2 3.0e+00 0
3 3 4
4 0 4
EOF`
	oneWayTour = `NAME: one-way
TYPE: ATSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
9999 1 20 30 40 9999
2 50 60 70 9999 3
8 80 90 9999
EOF`
)

func TestTSPLIBFilesAreOneClosedTour(t *testing.T) {
	tour := &vrp.Plan{Routes: []vrp.Route{{Stops: []int{1, 2, 3}}}}
	apart := &vrp.Plan{Routes: []vrp.Route{{Stops: []int{1}}, {Stops: []int{2, 3}}}}
	for _, text := range []string{squareTour, oneWayTour} {
		p, err := ReadProblem("f", strings.NewReader(text), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if cost := p.Units.CostValue(p.PlanCost(tour)); cost != 14 || len(p.Check(tour)) > 0 || len(p.Check(apart)) == 0 {
			t.Errorf("%s: the tour costs %v with faults %v, and two routes have faults %v", p.Name, cost, p.Check(tour), p.Check(apart))
		}
	}
}

func TestDamagedTSPLIBFilesAreRefused(t *testing.T) {
	for want, text := range map[string]string{
		"f:6: NODE_COORD_SECTION has 3 rows":    strings.Replace(squareTour, "4 0 4\n", "", 1),
		"f:6: EDGE_WEIGHT_SECTION has 12":       strings.Replace(oneWayTour, "8 80 90 9999\n", "", 1),
		"f:11: FIXED_EDGES_SECTION (edges":      strings.Replace(squareTour, "EOF", "FIXED_EDGES_SECTION\n1 2\n-1", 1),
		`f:2: problems of TYPE "TSPTW" are not`: strings.Replace(oneWayTour, "ATSP", "TSPTW", 1),
	} {
		if _, err := ReadProblem("f", strings.NewReader(text), Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
