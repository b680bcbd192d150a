package coordinator_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/colonnade-vrp/colonnade/internal/testing/clustertest"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

// timeAlone runs solve --threads 1.
func timeAlone(b *testing.B, z sample) time.Duration {
	command := clustertest.Command(b, "solve", "-", "--threads", "1", "--quiet", "--without="+strings.Join(z.request.Options.GetWithout(), ","))
	command.Stdin = strings.NewReader(z.request.GetInstanceText())
	began := time.Now()
	if output, err := command.Output(); err != nil || !strings.Contains(string(output), "Status optimal") {
		b.Fatalf("got %s, %v", output, err)
	}
	return time.Since(began)
}

// timeCluster runs from a submission to its result, on workers of one thread.
func timeCluster(b *testing.B, z sample, workers int) (time.Duration, *colonnadev1.Job) {
	c := clustertest.New(b, clustertest.Options{TLS: true, Tokens: true})
	defer c.Coordinator.Kill()
	for range workers {
		defer c.Worker().Kill()
	}
	c.AwaitWorkers(workers)
	return timeJob(b, c, clustertest.Alice, z)
}

func timeJob(b *testing.B, c *clustertest.Cluster, owner clustertest.Caller, z sample) (time.Duration, *colonnadev1.Job) {
	s, began := &service{SolverServiceClient: c.Client(owner), t: b, ctx: b.Context()}, time.Now()
	job := s.await(s.submit(z.request).Id)
	took := time.Since(began)
	if z.request.Options.GetTimeLimit() == nil {
		wantOptimal(b, job, z.optimum)
	}
	return took, job
}

// BenchmarkThousandCustomers passes a large job through two workers.
func BenchmarkThousandCustomers(b *testing.B) {
	z := publicSample(b, "homberger/R1_10_1.txt", &colonnadev1.Options{TimeLimit: durationpb.New(30 * time.Second)})
	took, job := timeCluster(b, z, 2)
	if r := job.Result; job.State != stopped || r.GetLowerBound() > z.optimum || len(r.Routes) == 0 {
		b.Fatalf("got %v", job)
	}
	b.ReportMetric(took.Seconds(), "s")
	b.ReportMetric(job.Result.GetCost(), "cost")
	b.ReportMetric(job.Result.GetLowerBound(), "bound")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkNewcomer times C101 while another owner's R208 fills every worker: as one job with its
// subtasks, or as three.
func BenchmarkNewcomer(b *testing.B) {
	for _, jobs := range []int{1, 3} {
		b.Run(fmt.Sprint(jobs), func(b *testing.B) {
			c, _ := fillWithHardJobs(b, publicSample(b, "solomon/R208.txt", nil).request, jobs)
			var slowest time.Duration
			for range 10 {
				time.Sleep(time.Second)
				took, _ := timeJob(b, c, clustertest.Bob, publicSample(b, "solomon/C101.txt", nil))
				slowest = max(slowest, took)
			}
			b.ReportMetric(slowest.Seconds(), "s-slowest-of-10")
			b.ReportMetric(0, "ns/op")
		})
	}
}
