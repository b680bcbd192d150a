package wire

import (
	"google.golang.org/protobuf/proto"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
)

// EncodeSubtask leaves out those parts of a query that no exact pricing sets.
func EncodeSubtask(e *task.Subtask) []byte {
	switch t := e.Trials; {
	case t != nil:
		return marshal(&workerpb.Subtask{Kind: &workerpb.Subtask_Trials{Trials: &workerpb.Trials{
			Copy: fromCopy(&t.Copy), Decisions: each(t.Questions, fromDecision),
			Value: t.Value, Gap: t.Gap, Reach: t.Reach, Finalists: int32(t.Finalists),
		}}})
	case e.Proof != nil:
		return marshal(&workerpb.Subtask{Kind: &workerpb.Subtask_Proof{Proof: fromCopy(e.Proof)}})
	case e.Dive != nil:
		return marshal(&workerpb.Subtask{Kind: &workerpb.Subtask_Dive{Dive: fromCopy(e.Dive)}})
	}
	q := &e.Pricing.Query
	m := &workerpb.Pricing{
		Below: q.Below, Paths: int32(q.Paths), PerVertex: int32(q.PerVertex), ForwardOnly: q.ForwardOnly, ByArcs: q.ByArcs,
		Intervals: int32(q.Intervals), Work: q.Work,
		Shares: each(e.Pricing.Shares, func(s task.Share) *workerpb.Share {
			return &workerpb.Share{Vehicle: s.Vehicle, Network: fromNetwork(s.Network), Costs: s.Costs}
		}),
	}
	for _, p := range q.Penalties {
		m.Cuts, m.Penalties = append(m.Cuts, fromCut(p.Cut)), append(m.Penalties, p.Cost)
	}
	return marshal(&workerpb.Subtask{Kind: &workerpb.Subtask_Pricing{Pricing: m}})
}

// DecodeSubtask is the inverse of EncodeSubtask.
func DecodeSubtask(encoded []byte) (*task.Subtask, error) {
	var subtask workerpb.Subtask
	if err := proto.Unmarshal(encoded, &subtask); err != nil {
		return nil, err
	}
	d := &decoder{}
	switch m := subtask.GetTrials(); {
	case m != nil:
		t := &task.Trials{
			Copy: *d.copy(m.Copy), Questions: each(m.Decisions, toDecision),
			Value: m.Value, Gap: m.Gap, Reach: m.Reach, Finalists: int(m.Finalists),
		}
		return &task.Subtask{Trials: t}, d.err
	case subtask.GetProof() != nil:
		s := &task.Subtask{Proof: d.copy(subtask.GetProof())}
		return s, d.err
	case subtask.GetDive() != nil:
		s := &task.Subtask{Dive: d.copy(subtask.GetDive())}
		return s, d.err
	}
	m := subtask.GetPricing()
	if m == nil || len(m.Cuts) != len(m.Penalties) {
		return nil, errMalformed
	}
	p := &task.Pricing{
		Query: labeling.Query{
			Below: m.Below, Paths: int(m.Paths), PerVertex: int(m.PerVertex), ForwardOnly: m.ForwardOnly, ByArcs: m.ByArcs,
			Intervals: int(m.Intervals), Limits: labeling.Limits{Work: m.Work},
		},
		Shares: each(m.Shares, func(s *workerpb.Share) task.Share {
			return task.Share{Vehicle: s.Vehicle, Network: d.network(s.Network), Costs: s.Costs}
		}),
	}
	for i, cut := range m.Cuts {
		p.Query.Penalties = append(p.Query.Penalties, labeling.Penalty{Cut: d.cut(cut), Cost: m.Penalties[i]})
	}
	return &task.Subtask{Pricing: p}, d.err
}

// EncodeReply gives at least one byte to a reply that has an entry.
func EncodeReply(r *task.Reply) []byte {
	return marshal(&workerpb.Reply{
		Priced: each(r.Priced, func(p task.Priced) *workerpb.Priced {
			return &workerpb.Priced{
				Vehicle: p.Vehicle, Routes: fromRoutes(p.Routes), Least: p.Least, Finished: p.Finished,
				Work: p.Work, Labels: p.Labels,
			}
		}),
		Tried: each(r.Tried, func(t task.Tried) *workerpb.Tried {
			return &workerpb.Tried{Gain: t.Gain, FinalGain: t.FinalGain, Work: t.Work}
		}),
		Proved: fromProved(r.Proved),
	})
}

// DecodeReply is the inverse of EncodeReply.
func DecodeReply(encoded []byte) (*task.Reply, error) {
	var m workerpb.Reply
	if err := proto.Unmarshal(encoded, &m); err != nil {
		return nil, err
	}
	d := &decoder{}
	reply := &task.Reply{
		Priced: each(m.Priced, func(p *workerpb.Priced) task.Priced {
			return task.Priced{
				Vehicle: p.Vehicle, Routes: d.routes(p.Routes), Least: p.Least, Finished: p.Finished,
				Work: p.Work, Labels: p.Labels,
			}
		}),
		Tried: each(m.Tried, func(t *workerpb.Tried) task.Tried {
			return task.Tried{Gain: t.Gain, FinalGain: t.FinalGain, Work: t.Work}
		}),
		Proved: d.proved(m.Proved),
	}
	return reply, d.err
}
