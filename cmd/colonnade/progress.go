package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"text/tabwriter"
	"time"

	"golang.org/x/term"

	"github.com/colonnade-vrp/colonnade"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const (
	redrawEvery = 100 * time.Millisecond
	// A log gets a line each logEvery while the figures change, and each
	// heartbeatEvery while they do not.
	logEvery       = time.Second
	heartbeatEvery = 30 * time.Second

	clearLine = "\r\x1b[K"
)

// progressMeter shows a search on standard error. It prints from a goroutine of
// its own, so that the clock runs on and a slow reader never holds up the search.
type progressMeter struct {
	units    vrp.Units
	terminal bool
	latest   atomic.Pointer[colonnade.Progress]
	stopping chan struct{}
	stopped  chan struct{}
}

func startProgressMeter(units vrp.Units) *progressMeter {
	m := &progressMeter{
		units:    units,
		terminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb",
		stopping: make(chan struct{}),
		stopped:  make(chan struct{}),
	}
	m.update(colonnade.Progress{})
	go m.run()
	return m
}

func (m *progressMeter) update(p colonnade.Progress) { m.latest.Store(&p) }

// finish leaves a last line with the figures of the result.
func (m *progressMeter) finish(r colonnade.Result) {
	close(m.stopping)
	<-m.stopped
	if m.terminal {
		fmt.Fprint(os.Stderr, clearLine)
	}
	if r.Status != vrp.Infeasible {
		last := colonnade.Progress{HasPlan: r.Plan != nil, Cost: r.Cost, Bound: r.Bound, Nodes: r.Stats.Nodes}
		fmt.Fprintln(os.Stderr, progressLine(time.Since(started), last, m.units))
	}
}

func (m *progressMeter) run() {
	defer close(m.stopped)
	period, show := logEvery, m.logger()
	if m.terminal {
		period, show = redrawEvery, m.redraw
	}
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-m.stopping:
			return
		case <-ticker.C:
			show(time.Since(started), *m.latest.Load())
		}
	}
}

func (m *progressMeter) redraw(elapsed time.Duration, p colonnade.Progress) {
	line := progressLine(elapsed, p, m.units)
	// A line that wraps could not be redrawn.
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		line = line[:min(len(line), width-1)]
	}
	fmt.Fprint(os.Stderr, clearLine+line)
}

func (m *progressMeter) logger() func(time.Duration, colonnade.Progress) {
	var logged colonnade.Progress
	var loggedAt time.Duration
	return func(elapsed time.Duration, p colonnade.Progress) {
		if p != logged || elapsed-loggedAt >= heartbeatEvery {
			logged, loggedAt = p, elapsed
			fmt.Fprintln(os.Stderr, progressLine(elapsed, p, m.units))
		}
	}
}

func progressLine(elapsed time.Duration, p colonnade.Progress, units vrp.Units) string {
	cost, gap := "-", "-"
	if p.HasPlan {
		cost = units.FormatCost(p.Cost)
		gap = fmt.Sprintf("%.2f%%", 100*float64(p.Cost-p.Bound)/float64(max(1, p.Cost)))
	}
	line := fmt.Sprintf("%6.1fs  cost %s  bound %s  gap %s  nodes %d",
		elapsed.Seconds(), cost, units.FormatCost(p.Bound), gap, p.Nodes)
	if p.Open > 0 {
		line += fmt.Sprintf(" (%d open)", p.Open)
	}
	return line
}

// printStats shows where the time went. The phases of all threads add up, so
// they can pass the time on the clock.
func printStats(w io.Writer, stats colonnade.Stats) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "phase\t%10s\t%9s\n", "calls", "seconds")
	for _, phase := range stats.Phases {
		fmt.Fprintf(table, "%s\t%10d\t%9.3f\n", phase.Name, phase.Calls, phase.Time.Seconds())
	}
	fmt.Fprintf(table, "wall clock\t\t%9.3f\n", time.Since(started).Seconds())
	fmt.Fprintf(table, "nodes\t%10d\n", stats.Nodes)
	for _, count := range stats.Counts {
		fmt.Fprintf(table, "%s\t%10d\n", count.Name, count.Value)
	}
	table.Flush()
}
