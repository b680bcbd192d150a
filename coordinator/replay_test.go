package coordinator_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// recording is the tasks of a job as they really went.
type recording struct {
	took  time.Duration
	spans []span
}

// span is a line of the coordinator's log.
type span struct {
	Msg, Kind, Worker   string
	Task, Cause         int64
	Depth               int
	Ready, Began, Ended time.Duration
}

func (s *span) kind() (kind task.Kind) {
	for kind.String() != s.Kind {
		kind++
	}
	return kind
}

// readRecording scales all times by a pace.
func readRecording(t testing.TB, log string, took time.Duration, pace float64) *recording {
	r := &recording{}
	scale := func(d time.Duration) time.Duration { return time.Duration(pace * float64(d)) }
	for line := range strings.Lines(log) {
		var s span
		if json.Unmarshal([]byte(line), &s) == nil && s.Msg == "task ended" {
			s.Ready, s.Began, s.Ended = scale(s.Ready), scale(s.Began), scale(s.Ended)
			r.spans = append(r.spans, s)
		}
	}
	if r.took = scale(took); len(r.nodes()) == 0 {
		t.Fatal("the log tells of no node")
	}
	return r
}

func (r *recording) nodes() []span {
	return slices.DeleteFunc(slices.Clone(r.spans), func(s span) bool { return s.kind() != task.NodeTask })
}

// replay returns how long the nodes would take on some workers. Each takes as long as it did, with
// the help that it had, and can begin as soon as it could after the start of the task that made it.
func (r *recording) replay(workers int) (took time.Duration) {
	type ready struct {
		span
		at time.Duration
	}
	nodes, free := r.nodes(), make([]time.Duration, workers)
	var queue []ready
	follow := func(cause span, began time.Duration) {
		for _, s := range nodes {
			if s.Cause == cause.Task {
				queue = append(queue, ready{s, began + s.Ready - cause.Began})
			}
		}
	}
	for follow(span{Began: r.root().Ready}, 0); len(queue) > 0; {
		// Of the nodes that are ready for the first free worker, the one that really went first does.
		worker := slices.Index(free, slices.Min(free))
		next := slices.MinFunc(queue, func(a, b ready) int {
			return cmp.Or(cmp.Compare(max(a.at, free[worker]), max(b.at, free[worker])), cmp.Compare(a.Began, b.Began))
		})
		queue = slices.DeleteFunc(queue, func(other ready) bool { return other == next })
		began := max(next.at, free[worker])
		free[worker] = began + next.Ended - next.Began
		follow(next.span, began)
	}
	return slices.Max(free)
}

func (r *recording) root() span {
	return slices.MinFunc(r.nodes(), func(a, b span) int { return cmp.Compare(a.Began, b.Began) })
}

func TestAReplayKeepsToItsWorkersAndToTheChainOfNodes(t *testing.T) {
	node := func(id, cause int64, ready, began, ended time.Duration) span {
		return span{Kind: "node", Task: id, Cause: cause, Ready: ready, Began: began, Ended: ended}
	}
	// One worker solved a root, its children, and a grandchild.
	r := &recording{spans: []span{node(1, 0, 5, 5, 15), node(2, 1, 15, 15, 18), node(3, 1, 15, 18, 22), node(4, 2, 18, 22, 24)}}
	for workers, want := range map[int]time.Duration{1: 19, 2: 15, 64: 15} {
		if got := r.replay(workers); got != want {
			t.Errorf("%d workers took %v, want %v", workers, got, want)
		}
	}
}

// BenchmarkReplay records jobs in slow motion, and gives their speed-ups on more workers.
func BenchmarkReplay(b *testing.B) {
	for _, file := range strings.Fields(*panel) {
		z := hardSample(b, file)
		alone := sync.OnceValue(func() time.Duration { return timeAlone(b, z) })
		for _, crowd := range strings.Fields(*crowds) {
			b.Run(path.Base(file)+"/"+crowd, func(b *testing.B) {
				r, line := inSlowMotion(b, z, must(strconv.Atoi(crowd))), "replayed:"
				for workers := 8; workers <= 1024; workers *= 2 {
					line += fmt.Sprintf(" %d:%.1f", workers, alone().Seconds()/r.replay(workers).Seconds())
				}
				b.Log(line)
				b.ReportMetric(alone().Seconds(), "s-alone")
				b.ReportMetric(alone().Seconds()/r.took.Seconds(), "speed-up")
				b.ReportMetric(float64(len(r.nodes())), "nodes")
				b.ReportMetric((r.root().Ended - r.root().Began).Seconds(), "s-root")
				b.ReportMetric(r.replay(len(r.spans)).Seconds(), "s-chain")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}
