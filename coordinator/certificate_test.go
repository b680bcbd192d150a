package coordinator_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"

	"github.com/colonnade-vrp/colonnade/coordinator"
	"github.com/colonnade-vrp/colonnade/internal/testing/clustertest"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

func download(t testing.TB, api colonnadev1.SolverServiceClient, id string) (proof []byte, err error) {
	stream, err := api.GetCertificate(t.Context(), &colonnadev1.GetCertificateRequest{Id: id, Gzip: len(id)%2 == 0}, grpc.WaitForReady(true))
	for err == nil {
		var part *colonnadev1.GetCertificateResponse
		if part, err = stream.Recv(); errors.Is(err, io.EOF) {
			return proof, nil
		}
		proof = append(proof, part.GetChunk()...)
	}
	return nil, err
}

// wantCertified verifies a job's certificate. If the job has ended, that must claim just its result.
func wantCertified(t testing.TB, api colonnadev1.SolverServiceClient, job *colonnadev1.Job) {
	t.Helper()
	proof, err := download(t, api, job.Id)
	if err != nil {
		t.Fatalf("job %s: %v", job.Id, err)
	}
	proven, err := verifier.Verify(bytes.NewReader(proof), verifier.Options{Threads: 2, Memory: 4 << 30, Progress: io.Discard})
	want := fmt.Sprintf("no plan costs less than %v", job.Result.GetLowerBound())
	switch job.Result.Status {
	case "optimal":
		want = fmt.Sprintf("the plan costs %v, and no", job.Result.GetCost())
	case "infeasible":
		want = "the problem has no plan"
	}
	if err != nil || (job.EndTime != nil && !strings.Contains(want, "e+") && !strings.HasPrefix(proven, want)) {
		t.Fatalf("job %s: got %q and %v, want %q", job.Id, proven, err, want)
	}
}

func certifiedSample(t testing.TB) sample {
	z := smallSample(t, 2)
	z.request.Options.Certificate, z.request.Options.Without = true, append(z.request.Options.Without, "strong-branching", "fixing")
	return z
}

func TestACertificateSurvivesKillsAndResume(t *testing.T) {
	c, z := clustertest.New(t, clustertest.Options{}), certifiedSample(t)
	api, workers := c.Client(clustertest.Admin), []*clustertest.Process{c.Worker(), c.Worker()}
	id, nodes := c.Submit(clustertest.Admin, z.request), int64(0)
	finish := func() {
		job := c.AwaitEnd(id)
		wantOptimal(t, job, z.optimum)
		wantCertified(t, api, job)
	}
	pause := func() {
		job := must(api.CancelJob(t.Context(), &colonnadev1.CancelJobRequest{Id: id})).Job
		if wantCertified(t, api, job); job.Resumable {
			must(api.ResumeJob(t.Context(), &colonnadev1.ResumeJobRequest{Id: id}))
		}
	}
	for _, fault := range []func(){func() { workers[0].Restart() }, c.Restart, func() { workers[1].Restart() }, pause, c.Restart} {
		// Each fault comes after some progress, to a new job if the last was too quick.
		job := c.AwaitJob(id, func(job *colonnadev1.Job) bool { return job.Nodes > nodes || job.EndTime != nil })
		if nodes = job.Nodes; job.EndTime != nil {
			finish()
			id, nodes = c.Submit(clustertest.Admin, z.request), 0
		}
		fault()
	}
	finish()
}

func TestTheCertificateOfAJobInItsRootHasItsBound(t *testing.T) {
	s := serve(t, coordinator.Options{})
	id := s.submit(hardRequest(t, &colonnadev1.Options{Certificate: true})).Id
	wantCertified(t, s, s.job(id))
	s.hire(2)
	s.watch(id, func(job *colonnadev1.Job) bool { return job.Result.GetLowerBound() > 0.9*job.Result.GetCost() })
	wantCertified(t, s, s.cancel(id))
}

func TestAJobIsSolvedWithoutACertificateThatIsTooLarge(t *testing.T) {
	s, z := serve(t, coordinator.Options{MaxCertificate: 20_000}), certifiedSample(t)
	s.hire(1)
	job := s.await(s.submit(z.request).Id)
	if wantOptimal(t, job, z.optimum); !strings.Contains(job.CertificateError, "--max-certificate") {
		t.Errorf("the job says %q", job.CertificateError)
	}
	_, err := download(t, s, job.Id)
	wantError(t, err, codes.FailedPrecondition, "limit of 20 KiB")
}

func TestAFullDiskCostsAJobItsCertificateAndNotItsProof(t *testing.T) {
	c, z := clustertest.New(t, clustertest.Options{}), certifiedSample(t)
	id := c.Submit(clustertest.Admin, z.request)
	limitFileSize(t, c.Coordinator.PID(), 128<<10)
	c.Worker()
	c.Coordinator.AwaitLog("certificate given up")
	limitFileSize(t, c.Coordinator.PID(), 1<<40)
	job := c.AwaitEnd(id)
	if wantOptimal(t, job, z.optimum); job.CertificateError != "the disk of the store was full" {
		t.Errorf("the job says %q", job.CertificateError)
	}
}

func TestACertificateIsRefusedBeforeSolvingOrWhereItWasNotKept(t *testing.T) {
	s := serve(t, coordinator.Options{})
	_, err := s.SubmitJob(s.ctx, textRequest(tiny, &colonnadev1.Options{Certificate: true, Objective: "vehicles"}))
	wantError(t, err, codes.InvalidArgument, "fewest vehicles first")

	request := textRequest(tiny, &colonnadev1.Options{})
	request.RequestId = "monday"
	_, err = download(t, s, s.submit(request).Id)
	wantError(t, err, codes.FailedPrecondition, "not submitted with a certificate")
	request.Options.Certificate = true
	_, err = s.SubmitJob(s.ctx, request)
	wantError(t, err, codes.AlreadyExists, "has no certificate")
}
