package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/pricing"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// pathReport is the result of price in the file's own terms.
type pathReport struct {
	Status vrp.Status  `json:"status"`
	Cost   json.Number `json:"cost,omitempty"`
	// Path holds numbers if the file numbers its vertices, and else their names.
	Path   []any `json:"path,omitempty"`
	Labels int64 `json:"labels"`
	Rounds int   `json:"rounds"`
}

func newPathReport(problem *format.Pricing, result pricing.Result) pathReport {
	r := pathReport{Status: vrp.Unknown, Labels: result.Labels, Rounds: result.Rounds}
	switch {
	case result.Outcome == pricing.Found:
		r.Status = vrp.Optimal
	case result.Outcome == pricing.NoPath:
		r.Status = vrp.Infeasible
	case result.Path != nil:
		r.Status = vrp.Feasible
	}
	if result.Path != nil {
		r.Cost = json.Number(vrp.FormatSteps(result.Cost, problem.Scale))
	}
	named := slices.ContainsFunc(problem.Names, isWord)
	for _, vertex := range result.Path {
		if name := problem.Names[vertex]; named {
			r.Path = append(r.Path, name)
		} else {
			r.Path = append(r.Path, json.Number(name))
		}
	}
	return r
}

// isWord also holds for a name such as 007, which a number would not preserve.
func isWord(name string) bool {
	n, err := strconv.Atoi(name)
	return err != nil || strconv.Itoa(n) != name
}

func (r pathReport) writeJSON(w io.Writer) error { return json.NewEncoder(w).Encode(r) }

func (r pathReport) writeText(w io.Writer) error {
	var text strings.Builder
	if r.Path != nil {
		text.WriteString("Path")
		for _, name := range r.Path {
			if word, ok := name.(string); ok {
				name = strconv.Quote(word)
			}
			fmt.Fprint(&text, " ", name)
		}
		fmt.Fprintf(&text, "\nCost %s\n", r.Cost)
	}
	_, err := fmt.Fprintf(w, "%sStatus %s\nLabels %d\nRounds %d\n", text.String(), r.Status, r.Labels, r.Rounds)
	return err
}

func (r pathReport) noPathError() error {
	switch r.Status {
	case vrp.Infeasible:
		return exitWith(exitInfeasible, errors.New("the problem is infeasible: no path keeps every resource within its limits"))
	case vrp.Unknown:
		return exitWith(exitNoPlan, errors.New("stopped before any path was found"))
	}
	return nil
}
