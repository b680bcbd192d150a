package coordinator

import (
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/colonnade-vrp/colonnade/coordinator/internal/dispatch"
	"github.com/colonnade-vrp/colonnade/coordinator/internal/store"
	"github.com/colonnade-vrp/colonnade/internal/goal"
	"github.com/colonnade-vrp/colonnade/internal/wire"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// problemsKept is how many problems stay in memory. The largest take 100 MB each.
const problemsKept = 8

// problems reads the problems of jobs, and keeps the latest few.
type problems struct {
	store *store.Store
	cache *lru.Cache[dispatch.JobID, func() (*problem, error)]
}

type problem struct {
	encoded []byte
	// plain is as the user gave it, and weighed as the search sees it.
	plain, weighed *vrp.Problem
}

func newProblems(s *store.Store) *problems {
	cache, _ := lru.New[dispatch.JobID, func() (*problem, error)](problemsKept) // Only a size of zero fails.
	return &problems{s, cache}
}

func (p *problems) get(id dispatch.JobID) (*problem, error) {
	load := sync.OnceValues(func() (*problem, error) { return p.load(id) })
	p.cache.ContainsOrAdd(id, load)
	if kept, ok := p.cache.Get(id); ok {
		load = kept
	}
	return load()
}

func (p *problems) load(id dispatch.JobID) (*problem, error) {
	encoded, err := p.store.Problem(id)
	var plain *vrp.Problem
	if err == nil {
		plain, err = wire.DecodeProblem(encoded)
	}
	if err != nil {
		p.cache.Remove(id)
		return nil, err
	}
	return &problem{encoded, plain, goal.Weighed(plain)}, nil
}
