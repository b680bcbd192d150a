package wire

import (
	"google.golang.org/protobuf/proto"

	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

func fromCopy(c *task.Copy) *workerpb.Copy {
	return &workerpb.Copy{
		State: fromState(&c.Node), Columns: fromRoutes(c.Node.Columns), Bound: int64(c.Node.Bound), Depth: int32(c.Node.Depth),
		Penalty: c.Penalty, Eager: c.Eager, Work: c.Work,
	}
}

func (d *decoder) copy(m *workerpb.Copy) *task.Copy {
	c := &task.Copy{Node: d.state(m.GetState(), nil), Penalty: m.GetPenalty(), Eager: m.GetEager(), Work: m.GetWork()}
	c.Node.Columns, c.Node.Bound, c.Node.Depth = d.routes(m.GetColumns()), vrp.Cost(m.GetBound()), int(m.GetDepth())
	d.need(!c.Node.Fresh())
	return c
}

func fromProved(p *task.Proved) *workerpb.Proved {
	if p == nil {
		return nil
	}
	return &workerpb.Proved{
		Incumbent: int64(p.Incumbent), Bound: int64(p.Bound), Finished: p.Finished, Columns: fromRoutes(p.Columns),
		Networks: each(p.Networks, fromNetwork), Enumerated: p.Enumerated, Pool: fromRoutes(p.Pool),
		Work: p.Work, Wasted: p.Wasted, PricingWork: p.PricingWork, FixingPaidAt: p.FixingPaidAt,
		Backing: p.Backing, Reduction: FromStep(p.Reduction),
	}
}

func (d *decoder) proved(m *workerpb.Proved) *task.Proved {
	if m == nil {
		return nil
	}
	return &task.Proved{
		Incumbent: vrp.Cost(m.Incumbent), Bound: vrp.Cost(m.Bound), Finished: m.Finished, Columns: d.routes(m.Columns),
		Networks: each(m.Networks, d.network), Enumerated: m.Enumerated, Pool: d.routes(m.Pool),
		Work: m.Work, Wasted: m.Wasted, PricingWork: m.PricingWork, FixingPaidAt: m.FixingPaidAt,
		Backing: m.Backing, Reduction: ToStep(m.Reduction),
	}
}

// EncodeFindings makes an entry for a job's pool.
func EncodeFindings(f *task.Findings) []byte {
	return marshal(&workerpb.Findings{Columns: fromRoutes(f.Columns), Hint: FromPlan(f.Hint), Cuts: each(f.Cuts, fromRow)})
}

// DecodeFindings is the inverse of EncodeFindings.
func DecodeFindings(encoded []byte) (*task.Findings, error) {
	var m workerpb.Findings
	if err := proto.Unmarshal(encoded, &m); err != nil {
		return nil, err
	}
	d := &decoder{}
	f := &task.Findings{Columns: d.routes(m.Columns), Hint: ToPlan(m.Hint), Cuts: each(m.Cuts, d.row)}
	return f, d.err
}
