package master

import (
	"context"
	"slices"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/master/internal/graph"
)

// Peers are the other threads that work on a job, in this process or others.
type Peers interface {
	// Idle returns about how many would take a subtask now.
	Idle() int
	// Send offers a subtask. The result waits for the reply, and returns nil if
	// nobody did the subtask or the context has ended.
	Send(context.Context, *task.Errand) (await func() *task.Reply)
}

// mostParts is the most workers that share one step.
const mostParts = 8

// Help does a subtask for another worker's node. Of the host it uses neither Save, Peers nor Exchange.
// The reply is empty if the subtask does not fit in memory.
func (s *Solver) Help(ctx context.Context, e *task.Errand, host Host) (reply task.Reply, err error) {
	if host.Spent == nil {
		host.Spent = func(*task.Stats) {}
	}
	if graphBytes(e) > host.Memory()/2 {
		return reply, nil
	}
	if e.Pricing != nil {
		return task.Reply{Priced: s.priceForPeer(ctx, e.Pricing, host)}, ctx.Err()
	}
	c := e.Copy()
	// The dives of this solver's own nodes keep their schedule.
	helper := *s
	helper.dives, host.Save, host.Peers, host.Exchange = diveSchedule{}, nil, nil, nil
	n := helper.newNode(&c.Node, host)
	n.loadCopy(c)
	defer func() { n.lp.Close() }()
	switch e.Kind() {
	case task.ProofTask:
		reply.Proved, err = n.prove(ctx, c)
	case task.DiveTask:
		err = n.diveForPeer(ctx, c)
	default:
		reply.Tried, err = n.tryForPeer(ctx, e.Trials)
	}
	host.Spent(n.stats)
	return reply, err
}

func graphBytes(e *task.Subtask) (bytes int64) {
	if e.Pricing != nil {
		for _, share := range e.Pricing.Shares {
			bytes += graph.Bytes(share.Network)
		}
		return bytes
	}
	for _, network := range e.Copy().Node.Networks {
		bytes += graph.Bytes(network)
	}
	return bytes
}

// outweighsGraphs reports whether some work is worth sending the node's graphs for.
func (n *node) outweighsGraphs(work int64) bool {
	for _, g := range n.graphs {
		work -= n.tuning.sentArcWork * int64(len(g.Arcs()))
	}
	return work >= 0 || n.settings.Split
}

func (s *Solver) priceForPeer(ctx context.Context, p *task.Pricing, host Host) (priced []task.Priced) {
	n, q, stats := &node{Solver: s, Model: s.model, host: host}, p.Query, &task.Stats{}
	defer host.Spent(stats)
	defer stats.Spent(task.PricingExactly, time.Now())
	q.Bytes = max(1, host.Memory()/2/int64(len(p.Shares)))
	for _, share := range p.Shares {
		share.Network.Arcs = slices.Clone(share.Network.Arcs)
		priced = append(priced, n.priceGraph(ctx, graph.Load(s.model, share.Vehicle, &s.engines[share.Vehicle], share.Network), q, share.Costs))
	}
	return priced
}

// parts returns how many workers should share a step of some work.
func (n *node) parts(work int64) int {
	if n.host.Peers == nil {
		return 1
	}
	parts := min(1+n.host.Peers.Idle(), mostParts)
	if n.settings.Split {
		return max(2, parts)
	}
	return int(max(1, min(int64(parts), work/n.tuning.subtaskWork)))
}

// priceShares prices every graph. Vehicle types go to other workers at no loss.
// Sets of first customers lose dominance across their borders, and each repeats
// the backward search, so they are used only on demand.
func (n *node) priceShares(ctx context.Context, at stage, q labeling.Query) (all []task.Priced) {
	parts := 1
	if at == exact {
		parts = n.parts(n.cost[exact])
	}
	sets := 1
	if n.settings.Split {
		sets = (parts + len(n.graphs) - 1) / len(n.graphs)
	}
	var shares []task.Share
	for _, g := range n.graphs {
		for set := range sets {
			shares = append(shares, task.Share{Vehicle: g.Vehicle, Costs: g.StartingIn(set, sets)})
		}
	}
	groups := deal(shares, parts)
	awaits := make([]func() *task.Reply, len(groups))
	for i, group := range groups[1:] {
		for k := range group {
			group[k].Network = n.graphs[group[k].Vehicle].Snapshot()
		}
		awaits[i+1] = n.host.Peers.Send(ctx, &task.Subtask{Pricing: &task.Pricing{Query: q, Shares: group}})
	}
	for i, group := range groups {
		if reply := replyOf(awaits[i]); reply != nil && finishes(reply.Priced, group) {
			all = append(all, reply.Priced...)
			continue
		}
		for _, share := range group {
			all = append(all, n.priceGraph(ctx, n.graphs[share.Vehicle], q, share.Costs))
		}
	}
	return all
}

// finishes reports whether a peer priced all its shares to the end. One with
// less memory than this worker may not have.
func finishes(priced []task.Priced, shares []task.Share) bool {
	return slices.EqualFunc(priced, shares, func(p task.Priced, s task.Share) bool { return p.Finished && p.Vehicle == s.Vehicle })
}

func replyOf(await func() *task.Reply) *task.Reply {
	if await == nil {
		return nil
	}
	return await()
}

// deal cuts items into at most so many runs of about one length.
func deal[T any](items []T, runs int) [][]T {
	return slices.Collect(slices.Chunk(items, (len(items)+runs-1)/runs))
}
