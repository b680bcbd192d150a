package wire

import (
	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// FromStep makes a message of a certificate's step.
func FromStep(s task.Step) *workerpb.Step {
	return &workerpb.Step{Node: s.Node, Kind: s.Kind, Body: s.Body, Bound: int64(s.Bound)}
}

// ToStep is the inverse of FromStep.
func ToStep(m *workerpb.Step) task.Step {
	return task.Step{Node: m.GetNode(), Kind: m.GetKind(), Body: m.GetBody(), Bound: vrp.Cost(m.GetBound())}
}
