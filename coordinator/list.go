package coordinator

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/colonnade-vrp/colonnade/coordinator/internal/dispatch"
	"github.com/colonnade-vrp/colonnade/coordinator/internal/store"
	"github.com/colonnade-vrp/colonnade/internal/task"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

const (
	usualPage   = 100
	largestPage = 1000
)

// readPage returns a page's size, and the ID of the last item before it or zero.
func readPage(size int32, token string) (int, int64, error) {
	last, err := strconv.ParseInt(cmp.Or(token, "0"), 10, 64)
	switch {
	case size < 0:
		return 0, 0, status.Error(codes.InvalidArgument, "the page size is negative")
	case err != nil || last < 0:
		return 0, 0, status.Errorf(codes.InvalidArgument, "the page token %.40q is not one that a list gave", token)
	}
	return min(cmp.Or(int(size), usualPage), largestPage), last, nil
}

func (s *solverService) ListJobs(ctx context.Context, r *colonnadev1.ListJobsRequest) (*colonnadev1.ListJobsResponse, error) {
	size, last, err := readPage(r.PageSize, r.PageToken)
	if err != nil {
		return nil, err
	}
	page := &colonnadev1.ListJobsResponse{}
	return page, s.store.Jobs(cmp.Or(dispatch.JobID(last), store.Newest), func(j *store.Job) bool {
		switch {
		case (r.Owner != "" && r.Owner != j.Submission.Owner) || (r.Active && j.State.Final()):
		case len(page.Jobs) == size:
			page.NextPageToken = page.Jobs[size-1].Id
		case mayRead(ctx, j):
			page.Jobs = append(page.Jobs, s.summary(j))
		default:
			page.Jobs = append(page.Jobs, placeOf(j))
		}
		return page.NextPageToken == ""
	})
}

func (s *solverService) ListWorkers(_ context.Context, r *colonnadev1.ListWorkersRequest) (*colonnadev1.ListWorkersResponse, error) {
	size, last, err := readPage(r.PageSize, r.PageToken)
	if err != nil {
		return nil, err
	}
	var workers []dispatch.WorkerView
	s.do(func(c *dispatch.Core) { workers = c.Workers() })
	page := &colonnadev1.ListWorkersResponse{}
	for _, w := range workers {
		if len(page.Workers) == size {
			page.NextPageToken = page.Workers[size-1].Id
			break
		}
		if int64(w.ID) > last {
			page.Workers = append(page.Workers, workerOf(&w))
		}
	}
	return page, nil
}

func workerOf(w *dispatch.WorkerView) *colonnadev1.Worker {
	m := &colonnadev1.Worker{
		Id: formatID(w.ID), Name: w.Name, Threads: int32(w.Threads), JoinTime: timestamppb.New(time.Now().Add(-w.Age)), Completed: map[string]int64{},
	}
	for _, t := range w.Tasks {
		m.Tasks = append(m.Tasks, &colonnadev1.Task{
			Kind: t.Kind.String(), JobId: formatID(t.Job), Owner: t.Owner, Depth: int32(t.Depth), Elapsed: durationpb.New(t.Age),
		})
	}
	for kind, count := range w.Completed {
		m.Completed[task.Kind(kind).String()] = count
	}
	return m
}
