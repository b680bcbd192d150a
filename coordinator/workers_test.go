package coordinator_test

import (
	"flag"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/testing/clustertest"
)

var (
	panel   = flag.String("panel", "hard/cvrp/X-n139-k10.vrp", "files of bench/hard.csv for BenchmarkWorkers and BenchmarkReplay")
	crowds  = flag.String("workers", "2 8", "numbers of workers for BenchmarkWorkers")
	cores   = flag.Int("cores", 2, "how many workers run at a time")
	runs    = flag.Int("runs", 1, "runs of which BenchmarkWorkers takes the median")
	without = flag.String("without", "", "techniques that those benchmarks switch off")
)

// inSlowMotion takes a job through workers of one thread, and returns what it would take if
// each had a core.
func inSlowMotion(b *testing.B, z sample, workers int) *recording {
	c := clustertest.New(b, clustertest.Options{Args: []string{"--log-level", "debug", "--log-format", "json", "--lease", "1m"}})
	var processes []*clustertest.Process
	for i := range workers {
		processes = append(processes, c.Worker("--name", fmt.Sprint(i+1)))
		defer processes[i].Kill()
	}
	c.AwaitWorkers(workers)
	stop := clustertest.SlowMotion(processes, *cores)
	took, _ := timeJob(b, c, clustertest.Alice, z)
	stop()
	c.Coordinator.Stop()
	return readRecording(b, c.Coordinator.Stderr(), took, min(1, float64(*cores)/float64(workers)))
}

// BenchmarkWorkers sets clusters against solve --threads 1, and says where their time went.
func BenchmarkWorkers(b *testing.B) {
	logs := map[int][]float64{}
	for _, file := range strings.Fields(*panel) {
		z, name, alone := hardSample(b, file), strings.TrimSuffix(path.Base(file), path.Ext(file)), time.Duration(0)
		b.Run(name+"/alone", func(b *testing.B) {
			alone = median(func() *recording { return &recording{took: timeAlone(b, z)} }).took
			b.ReportMetric(alone.Seconds(), "s")
			b.ReportMetric(0, "ns/op")
		})
		for _, crowd := range strings.Fields(*crowds) {
			workers := must(strconv.Atoi(crowd))
			b.Run(name+"/"+crowd, func(b *testing.B) {
				r := median(func() *recording { return inSlowMotion(b, z, workers) })
				r.report(b, workers)
				if speedUp := alone.Seconds() / r.took.Seconds(); alone > 0 {
					b.ReportMetric(speedUp, "speed-up")
					logs[workers] = append(logs[workers], math.Log(speedUp))
				}
			})
		}
	}
	for workers, all := range logs {
		mean := 0.0
		for _, x := range all {
			mean += x / float64(len(all))
		}
		fmt.Printf("%d workers: mean speed-up %.2f, least %.2f\n", workers, math.Exp(mean), math.Exp(slices.Min(all)))
	}
}

func median(run func() *recording) *recording {
	var all []*recording
	for range *runs {
		all = append(all, run())
	}
	slices.SortFunc(all, func(a, b *recording) int { return int(a.took - b.took) })
	return all[len(all)/2]
}

// report gives the share of all the workers' time that went to each kind of task, and logs each
// worker's.
func (r *recording) report(b *testing.B, workers int) {
	shares := make([][task.Kinds]float64, 1+workers)
	for _, s := range r.spans {
		share := 100 * (s.Ended - s.Began).Seconds() / r.took.Seconds()
		shares[must(strconv.Atoi(s.Worker))][s.kind()] += share
		shares[0][s.kind()] += share / float64(workers)
	}
	for kind, share := range shares[0] {
		b.ReportMetric(share, "%"+task.Kind(kind).String())
	}
	for worker, own := range shares[1:] {
		line, idle := "", 100.0
		for kind, share := range own {
			line, idle = line+fmt.Sprintf("%s %.0f%%, ", task.Kind(kind), share), idle-share
		}
		b.Logf("worker %d: %sidle %.0f%%", worker+1, line, max(0, idle))
	}
	b.ReportMetric(float64(len(r.nodes())), "nodes")
	b.ReportMetric(r.took.Seconds(), "s")
	b.ReportMetric(0, "ns/op")
}
