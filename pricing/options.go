package pricing

import (
	"errors"

	"github.com/colonnade-vrp/colonnade/internal/choice"
)

// Options chooses the method. The zero value is the fastest on one thread;
// every choice finds a path of the same cost.
type Options struct {
	Labeling Labeling
	Halfway  Halfway
	Augment  Augment
	// Threads above one let the two directions run side by side.
	Threads int
	// Seed drives MRandom.
	Seed uint64
	// Memory, if positive, is the most bytes that labels may take. A search
	// that needs more ends as Stopped.
	Memory int64
}

// Labeling is the direction of the search.
type Labeling string

// The directions. The default is Bidirectional.
const (
	Bidirectional Labeling = "bidirectional"
	Forward       Labeling = "forward"
)

// Halfway is the rule that stops the two sides of a bidirectional search.
type Halfway string

// The halfway rules (Righini and Salani 2006). The default is ByResource.
const (
	// ByResource stops where the two sides meet on the first resource.
	ByResource Halfway = "resource"
	// ByArcs stops a path that has more arcs behind it than can lie ahead.
	ByArcs Halfway = "arcs"
)

// Augment is the way in which the search, which at first lets paths repeat
// vertices, comes to forbid that.
type Augment string

// The strategies. All but NG, the default, grow one set of vertices that no
// path may repeat (Boland, Dethridge and Dumitrescu 2006).
const (
	// NG adds a repeated vertex to the memory of just the vertices on its cycle.
	NG Augment = "ng"
	// HMO adds the first vertex of highest multiplicity on the best path.
	HMO Augment = "hmo"
	// HMOAll adds every vertex of highest multiplicity on the best path.
	HMOAll Augment = "hmo-all"
	// MOAll adds every repeated vertex of the best path.
	MOAll Augment = "mo-all"
	// MAll adds every repeated vertex of every path found.
	MAll Augment = "m-all"
	// MRandom adds the vertices of highest multiplicity on one random path
	// among those found that repeat a vertex.
	MRandom Augment = "m-random"
	// All forbids every repeat from the start.
	All Augment = "all"
)

// Augments lists the strategies, the default first.
func Augments() []Augment { return []Augment{NG, HMO, HMOAll, MOAll, MAll, MRandom, All} }

// Validate reports the choices that name no method.
func (o Options) Validate() error {
	return errors.Join(
		choice.Check("labeling", o.Labeling, Bidirectional, Forward),
		choice.Check("halfway", o.Halfway, ByResource, ByArcs),
		choice.Check("augment", o.Augment, Augments()...),
	)
}
