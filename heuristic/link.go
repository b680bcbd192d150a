package heuristic

import (
	"context"
	"math"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// unknownSaving is promised by a customer whose links are yet to be looked at.
const unknownSaving vrp.Cost = math.MaxInt64

// link is the best savings move from one customer. Once the tour of either
// end has changed, saving is only an upper bound. That is enough to put off
// looking for a new link until this one seems the best of all.
type link struct {
	to     int
	swap   bool // join the loose ends, rather than send them to the depot
	saving vrp.Cost
}

// findLink finds the best move from customer i.
func (s *savings) findLink(i int) {
	s.best[i] = link{}
	s.tryCuts(i)
	for j := s.net.depots; j < len(s.members); j++ {
		s.tryLink(i, j)
	}
}

// reviewLinks keeps every saving an upper bound after the tours of the given
// customers have changed.
func (s *savings) reviewLinks(ctx context.Context, changed []int) {
	for _, i := range changed {
		s.best[i].saving = unknownSaving
	}
	for i := s.net.depots; i < len(s.members) && ctx.Err() == nil; i++ {
		if s.best[i].saving == unknownSaving {
			continue
		}
		for _, j := range changed {
			s.tryLink(i, j)
		}
	}
}

// tryCuts tries the links from i to later customers of its own tour. The
// stretch in between becomes a tour.
func (s *savings) tryCuts(i int) {
	from := &s.members[i]
	var stretch segment
	for _, j := range from.tour.stops[from.index+1:] {
		to, self := &s.members[j], s.net.alone(j)
		if !stretch.empty() && s.net.follows(&from.head, &to.tail) {
			linked := s.net.join(&from.head, &to.tail)
			s.offer(i, link{j, false, s.fleet.saving([]hire{from.tour.hire}, &linked, &stretch)})
		}
		stretch = s.net.join(&stretch, &self)
	}
}

// tryLink tries both ways to link i to j, if they are on different tours.
func (s *savings) tryLink(i, j int) {
	from, to := &s.members[i], &s.members[j]
	if from.tour == to.tour || from.head.load+to.tail.load > s.fleet.largest || !s.net.follows(&from.head, &to.tail) {
		return
	}
	old := []hire{from.tour.hire, to.tour.hire}
	linked := s.net.join(&from.head, &to.tail)
	s.offer(i, link{j, false, s.fleet.saving(old, &linked, &to.before, &from.after)})
	if !to.before.empty() && !from.after.empty() && s.net.follows(&to.before, &from.after) {
		loose := s.net.join(&to.before, &from.after)
		s.offer(i, link{j, true, s.fleet.saving(old, &linked, &loose)})
	}
}

func (s *savings) offer(i int, l link) {
	if l.saving > s.best[i].saving {
		s.best[i] = l
	}
}
