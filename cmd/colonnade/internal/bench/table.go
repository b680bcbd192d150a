package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Table returns a Markdown table with a row for each run. It leaves out the
// columns that are empty throughout.
func Table(results []Result) string {
	rows := cells(results, slices.Concat(peerNames(results)))
	for column := len(rows[0]) - 1; column > 0; column-- {
		if slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" }) {
			continue
		}
		for i := range rows {
			rows[i] = slices.Delete(rows[i], column, column+1)
		}
	}
	return markdown(rows)
}

// WriteCSV writes every column of Table, and the file, the CPU time and the method.
func WriteCSV(w io.Writer, results []Result) error {
	leading, trailing := peerNames(results)
	rows := cells(results, leading)
	rows[0] = slices.Concat(rows[0], []string{"file", "cpu seconds", "method"}, peerHeader(trailing))
	for i, name := range rows[0] {
		rows[0][i] = strings.ToLower(strings.ReplaceAll(name, " ", "_"))
	}
	for i, r := range results {
		rows[i+1] = slices.Concat(rows[i+1], []string{r.Case.File, fixed(r.CPU.Seconds(), 3), r.Method}, r.peerCells(trailing))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// cells returns a header and a row for each run.
func cells(results []Result, peers []string) [][]string {
	header := []string{"instance", "known", "cost", "bound", "gap", "status", "nodes", "labels", "seconds", "MiB"}
	rows := [][]string{append(header, peerHeader(peers)...)}
	for _, r := range results {
		rows = append(rows, append(r.cells(), r.peerCells(peers)...))
	}
	return rows
}

func peerHeader(peers []string) (header []string) {
	for _, name := range peers {
		header = append(header, name+" seconds", name+" ratio")
	}
	return header
}

func (r Result) cells() []string {
	var bound, gap string
	if r.Bound != nil {
		bound = number(*r.Bound)
	}
	if share, _ := r.gap(); share != 0 {
		gap = fixed(100*share, 2) + "%"
	}
	return []string{
		r.Case.Name(), number(r.Case.Known), r.costCell(), bound, gap, r.verdict(),
		countIf(!r.Case.Pricing, r.Nodes), countIf(r.Case.Pricing, r.Labels), fixed(r.Wall.Seconds(), 3), r.memoryCell(),
	}
}

func (r Result) peerCells(peers []string) (row []string) {
	for _, name := range peers {
		if peer, timed := r.Case.Peers[name]; timed {
			row = append(row, peer.String(), fixed(r.ratio(peer), 3))
		} else {
			row = append(row, "", "")
		}
	}
	return row
}

func (r Result) memoryCell() string { return fixed(float64(r.PeakBytes)/(1<<20), 0) }

func (r Result) costCell() string {
	if !r.hasPlan() {
		return ""
	}
	return number(*r.Cost)
}

func countIf(applies bool, count int64) string {
	if !applies {
		return ""
	}
	return strconv.FormatInt(count, 10)
}

// number prints at most four decimals, and no trailing zeros.
func number(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "infeasible"
	case math.IsNaN(x):
		return "unknown"
	}
	return strings.TrimSuffix(strings.TrimRight(fixed(x, 4), "0"), ".")
}

func fixed(x float64, decimals int) string { return strconv.FormatFloat(x, 'f', decimals, 64) }

// markdown lays out a header and rows so that they also read well as plain
// text: the first column to the left, the others to the right.
func markdown(rows [][]string) string {
	widths := make([]int, len(rows[0]))
	rule := make([]string, len(widths))
	for i := range widths {
		widths[i] = len("--:")
		for _, row := range rows {
			widths[i] = max(widths[i], len(row[i]))
		}
		rule[i] = strings.Repeat("-", widths[i]-1) + ":"
	}
	rule[0] = strings.Repeat("-", widths[0])

	var text strings.Builder
	for _, row := range slices.Concat(rows[:1], [][]string{rule}, rows[1:]) {
		fmt.Fprintf(&text, "| %-*s |", widths[0], row[0])
		for i := 1; i < len(row); i++ {
			fmt.Fprintf(&text, " %*s |", widths[i], row[i])
		}
		text.WriteByte('\n')
	}
	return text.String()
}
