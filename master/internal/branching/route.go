package branching

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/task"
)

// wholeRoute asks whether a route of a pool is used. Only nodes in the store of an
// earlier release have been asked that.
var wholeRoute = kind{
	questions: []task.Question{task.UsesRoute},
	admits: func(d *task.Decision, r task.Route) bool {
		if r.Vehicle == d.B && slices.Equal(r.Stops, d.Set) {
			return d.Yes
		}
		return !d.Yes || !slices.ContainsFunc(r.Stops, func(v int32) bool { return slices.Contains(d.Set, v) })
	},
}
