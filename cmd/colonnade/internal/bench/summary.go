package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// Summary returns a Markdown list of the figures of a set of runs, of which
// there is at least one. Unless peerWithin is zero, each peer gets a second
// ratio, over the problems that it proved within that time.
func Summary(results []Result, peerWithin time.Duration) string {
	var gaps, bounds []float64
	var peak Result
	for _, r := range results {
		if gap, defined := r.gap(); defined {
			gaps = append(gaps, gap)
		}
		if share, defined := r.boundShare(); defined {
			bounds = append(bounds, share)
		}
		if r.PeakBytes >= peak.PeakBytes {
			peak = r
		}
	}

	var text strings.Builder
	fmt.Fprintf(&text, "- Proven: %d of %d\n", countSolved(results), len(results))
	fmt.Fprintf(&text, "- Time: %.3f s (geometric mean; an unproven run counts as %s s)\n",
		typicalSeconds(results), number(results[0].Limit.Seconds()))
	for _, name := range slices.Concat(peerNames(results)) {
		text.WriteString(peerLine(results, name))
		if peerWithin > 0 {
			text.WriteString(peerWithinLine(results, name, peerWithin))
		}
	}
	if gaps != nil {
		fmt.Fprintf(&text, "- Gap to the known cost: %.3f%% (mean of %d; at most %.3f%%)\n",
			100*mean(gaps), len(gaps), 100*slices.Max(gaps))
	}
	if bounds != nil && countSolved(results) < len(results) {
		fmt.Fprintf(&text, "- Lower bound over the known cost: %.2f%% (mean of %d; at least %.2f%%)\n",
			100*mean(bounds), len(bounds), 100*slices.Min(bounds))
	}
	fmt.Fprintf(&text, "- Peak memory: %s MiB (%s)\n", peak.memoryCell(), peak.Case.Name())
	if faults := countFaults(results); faults > 0 {
		fmt.Fprintf(&text, "- WRONG or FAILED: %d\n", faults)
	}
	return text.String()
}

func peerLine(results []Result, name string) string {
	var ratios []float64
	var proven, cutShort int
	for _, r := range results {
		peer, timed := r.Case.Peers[name]
		if !timed {
			continue
		}
		ratios = append(ratios, r.ratio(peer))
		switch {
		case peer.Stopped && peer.Seconds < r.Limit.Seconds():
			cutShort++
		case peer.provedWithin(r.Limit):
			proven++
		}
	}
	line := fmt.Sprintf("- Ratio to %s: %.3f (geometric mean of %d; it proved %d within the limit",
		name, geometricMean(ratios), len(ratios), proven)
	if cutShort > 0 {
		line += fmt.Sprintf("; %d of its runs were stopped earlier and count as ending then", cutShort)
	}
	return line + ")\n"
}

func peerWithinLine(results []Result, name string, within time.Duration) string {
	var ratios []float64
	var compared []Result
	for _, r := range results {
		if peer, timed := r.Case.Peers[name]; timed && peer.provedWithin(within) {
			ratios, compared = append(ratios, r.ratio(peer)), append(compared, r)
		}
	}
	label := fmt.Sprintf("- Ratio to %s on its proofs within %s s", name, number(within.Seconds()))
	if ratios == nil {
		return label + ": none\n"
	}
	return fmt.Sprintf("%s: %.3f (geometric mean of %d; we proved %d)\n",
		label, geometricMean(ratios), len(ratios), countSolved(compared))
}

// typicalSeconds is the geometric mean of the times charged.
func typicalSeconds(results []Result) float64 {
	seconds := make([]float64, len(results))
	for i, r := range results {
		seconds[i] = r.chargedSeconds()
	}
	return geometricMean(seconds)
}

func countSolved(results []Result) int { return count(results, Result.solved) }

func countFaults(results []Result) int {
	return count(results, func(r Result) bool { return r.Fault() != "" })
}

func count(results []Result, holds func(Result) bool) (n int) {
	for _, r := range results {
		if holds(r) {
			n++
		}
	}
	return n
}

func mean(values []float64) float64 {
	var sum float64
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

func geometricMean(values []float64) float64 {
	logs := make([]float64, len(values))
	for i, v := range values {
		logs[i] = math.Log(v)
	}
	return math.Exp(mean(logs))
}
