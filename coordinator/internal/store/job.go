package store

import (
	"errors"
	"math"
	"time"

	"go.etcd.io/bbolt"

	"github.com/colonnade-vrp/colonnade/coordinator/internal/dispatch"
	"github.com/colonnade-vrp/colonnade/coordinator/internal/storepb"
)

var (
	submissionKey, progressKey = []byte("submission"), []byte("progress")
	problemBucket              = []byte("problem")
	nodesBucket, statesBucket  = []byte("nodes"), []byte("states")
	listsBucket, poolBucket    = []byte("lists"), []byte("pool")
)

// Job is a job as it was last committed.
type Job struct {
	ID         dispatch.JobID
	Submission *storepb.Submission
	dispatch.Status
	// Ended is when it reached its final state.
	Ended time.Time
	// Certificate is nil unless it has had steps.
	Certificate *storepb.Certificate
}

// Create stores a new job, and gives it its ID. Unless its state is final, it
// opens its root.
func (s *Store) Create(j *Job, problem []byte) error {
	return s.update(func(tx *bbolt.Tx) error {
		jobs := tx.Bucket(jobsBucket)
		id, err := jobs.NextSequence()
		if err != nil {
			return err
		}
		j.ID = dispatch.JobID(id)
		b, err := jobs.CreateBucket(keyOf(id))
		for _, name := range [][]byte{problemBucket, nodesBucket, statesBucket, listsBucket, poolBucket} {
			if err == nil {
				_, err = b.CreateBucket(name)
			}
		}
		if err == nil && !j.State.Final() {
			err = putNode(b.Bucket(nodesBucket), dispatch.Root())
		}
		if key := requestKey(j.Submission); err == nil && key != nil {
			err = tx.Bucket(requestsBucket).Put(key, seal(key, keyOf(id)))
		}
		if err != nil {
			return err
		}
		return errors.Join(put(b, submissionKey, j.Submission), putStatus(b, &j.Status), putChunks(b.Bucket(problemBucket), problemBucket, problem))
	})
}

// requestKey is nil for a submission without a request id. No owner's name has a NUL.
func requestKey(s *storepb.Submission) []byte {
	if s.RequestId == "" {
		return nil
	}
	return []byte(s.Owner + "\x00" + s.RequestId)
}

// Delete frees a job's pages, and its request id.
func (s *Store) Delete(j *Job) error {
	delete(s.pools, j.ID)
	return s.update(func(tx *bbolt.Tx) error {
		if _, err := bucketOf(tx, j.ID); err != nil {
			return err
		}
		if key := requestKey(j.Submission); key != nil {
			if err := tx.Bucket(requestsBucket).Delete(key); err != nil {
				return err
			}
		}
		return tx.Bucket(jobsBucket).DeleteBucket(keyOf(j.ID))
	})
}

// Job reads a job.
func (s *Store) Job(id dispatch.JobID) (j *Job, err error) {
	err = s.view(func(tx *bbolt.Tx) error {
		j, err = readJob(tx, id)
		return err
	})
	return j, err
}

// Twin reads the job that has a submission's owner and request id.
func (s *Store) Twin(submission *storepb.Submission) (j *Job, err error) {
	err = s.view(func(tx *bbolt.Tx) error {
		key := requestKey(submission)
		value := tx.Bucket(requestsBucket).Get(key)
		if value == nil {
			return ErrNotFound
		}
		id, err := unseal(key, value)
		if err == nil {
			j, err = readJob(tx, dispatch.JobID(numberOf(id)))
		}
		return err
	})
	return j, err
}

// Newest is above every job's ID.
const Newest dispatch.JobID = math.MaxInt64

// Jobs passes the jobs below an ID to visit, the newest first, for as long as
// that returns true. It holds a transaction meanwhile, so visit must be quick.
func (s *Store) Jobs(below dispatch.JobID, visit func(*Job) bool) error {
	return s.view(func(tx *bbolt.Tx) error {
		c := tx.Bucket(jobsBucket).Cursor()
		key, _ := c.Seek(keyOf(below))
		if key == nil {
			key, _ = c.Last()
		} else {
			key, _ = c.Prev()
		}
		for ; key != nil; key, _ = c.Prev() {
			if j, err := readJob(tx, dispatch.JobID(numberOf(key))); err != nil || !visit(j) {
				return err
			}
		}
		return nil
	})
}

// Problem reads a job's encoded problem.
func (s *Store) Problem(id dispatch.JobID) (encoded []byte, err error) {
	err = s.viewJob(id, func(b *bbolt.Bucket) error {
		encoded, err = getChunks(b.Bucket(problemBucket), problemBucket)
		return err
	})
	return encoded, err
}

func readJob(tx *bbolt.Tx, id dispatch.JobID) (*Job, error) {
	b, err := bucketOf(tx, id)
	if err != nil {
		return nil, err
	}
	j, progress := &Job{ID: id, Submission: &storepb.Submission{}}, &storepb.Progress{}
	if err := errors.Join(get(b, submissionKey, j.Submission), get(b, progressKey, progress)); err != nil {
		return nil, err
	}
	j.Status, j.Ended = toStatus(progress), progress.EndTime.AsTime()
	j.Certificate, err = readCertificate(b)
	return j, err
}

func bucketOf(tx *bbolt.Tx, id dispatch.JobID) (*bbolt.Bucket, error) {
	if b := tx.Bucket(jobsBucket).Bucket(keyOf(id)); b != nil {
		return b, nil
	}
	return nil, ErrNotFound
}

func (s *Store) viewJob(id dispatch.JobID, f func(*bbolt.Bucket) error) error {
	return s.view(func(tx *bbolt.Tx) error {
		b, err := bucketOf(tx, id)
		if err != nil {
			return err
		}
		return f(b)
	})
}
