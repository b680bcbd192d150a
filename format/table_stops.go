package format

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// resolve fills in the instance, once all rows are read. A workbook passes the
// matrices among its sheets.
func (r *tableReader) resolve(distances, times *matrixSource) error {
	steps := []func(){
		r.settle, func() { r.checkTimes(r.in.options.Speed > 0) },
		func() { r.enter(r.stopList.sheet) }, r.dropEndMarker, r.checkTotals, r.markDepots, r.nameStops,
		func() { r.readMatrices(distances, times) }, r.checkStops,
		r.resolveFleet, r.resolveAllowed, r.addSites,
	}
	if r.enter(""); r.stops == nil {
		r.fail(0, "the table has a header, but no stops")
	}
	for _, step := range steps {
		if r.err == nil {
			step()
		}
	}
	return r.err
}

var (
	depotName = regexp.MustCompile(`(?i)^d[eé]p[oô]t$`)
	totalName = regexp.MustCompile(`(?i)^((grand |sub-?)?totals?|sum|summe|gesamt|average|mean):?$`)
)

// dropEndMarker is for tables that were made from Solomon's files.
func (r *tableReader) dropEndMarker() {
	if last := len(r.stops) - 1; last > 0 && r.stops[last].isEndMarker(r.stops[last].id) {
		r.stops = r.stops[:last]
	}
}

// checkTotals looks for a row that sums up the others, and could pass for a stop.
func (r *tableReader) checkTotals() {
	var above float64
	for i, s := range r.stops {
		demand := cmp.Or(s.demands...).Float()
		called := totalName.MatchString(s.label) || totalName.MatchString(s.id)
		nameless := s.label+s.id == "" && r.stops[0].label+r.stops[0].id != ""
		const slack = 1e-9
		if sums := i > 1 && demand > 0 && math.Abs(demand-above) < slack*demand; sums && (called || nameless) {
			r.fail(s.line, "this is a row of totals, not a stop: remove it")
		} else if called {
			r.warnOnce("line %d looks like a row of totals, but is read as a stop", s.line)
		}
		above += demand
	}
}

// markDepots takes the marked rows, or else one that is called depot, or else the first.
func (r *tableReader) markDepots() {
	if !slices.ContainsFunc(r.stops, func(s stop) bool { return s.depot }) {
		called := slices.IndexFunc(r.stops, func(s stop) bool {
			return depotName.MatchString(cmp.Or(s.label, s.id)) && !slices.ContainsFunc(s.demands, value.nonzero)
		})
		s := &r.stops[max(0, called)]
		if s.depot = true; slices.ContainsFunc(s.demands, value.nonzero) {
			r.fail(s.line, `the first row is the depot, which can have no demand: put the depot first, or write "depot" for it in a type column`)
		}
	}
	r.in.depots = 0
	for _, s := range r.stops {
		if s.depot {
			r.in.depots++
			r.atMost(s.line, "depots", r.in.depots, vrp.MaxDepots)
		}
	}
	r.check(r.in.admit(0, len(r.stops)-r.in.depots))
}

// nameStops makes names unique, since plans refer to stops by name.
func (r *tableReader) nameStops() {
	ids, names := map[string]int{}, map[string]int{}
	for i := range r.stops {
		s := &r.stops[i]
		if first, twice := ids[s.id]; twice && s.id != "" {
			r.fail(s.line, "the id %s is already used on line %d", quote(s.id), first)
		}
		s.name = cmp.Or(s.label, s.id, strconv.Itoa(i))
		for name := s.name; names[s.name] > 0; {
			s.name = fmt.Sprintf("%s (line %d)", s.name, s.line)
			r.warnOnce("%s names more than one stop, so the later one is called %s", quote(name), quote(s.name))
		}
		ids[s.id], names[s.name] = s.line, s.line
	}
}

func (r *tableReader) checkStops() {
	h, in := r.stopList, r.in
	planar, spherical := h.count(xColumn, yColumn), h.count(latColumn, lonColumn)
	pair := "x and y"
	if in.degrees = spherical > 0; in.degrees {
		pair = "lat and lon"
	}
	switch {
	case planar > 0 && spherical > 0:
		r.fail(h.Line, "the table has both x or y and lat or lon: remove one pair")
	case planar+spherical < 2 && in.distances == nil:
		r.fail(h.Line, "the table needs the columns x and y, or lat and lon, or else pass --distances")
	}
	for _, s := range r.stops {
		switch {
		case s.x.given != s.y.given || !s.x.given && in.distances == nil:
			r.fail(s.line, "%s needs both %s", quote(s.name), pair)
		case s.depot && s.allowed.Text != "":
			r.fail(s.line, "%s is a depot, which can have no allowed vehicles", quote(s.name))
		case s.depot:
		case s.lacking != "":
			r.fail(s.line, "the %s of %s is missing: write 0 for none", s.lacking, quote(s.name))
		case s.penalty.given && !s.penalty.nonzero():
			r.warnOnce("%s has a penalty of 0, so skipping it is free: leave the cell empty if it must be served", quote(s.name))
		}
	}
}

func (r *tableReader) addSites() {
	var depots, customers []int
	for i, s := range r.stops {
		if r.in.sites = append(r.in.sites, s.site); s.depot {
			depots = append(depots, i)
		} else {
			customers = append(customers, i)
		}
	}
	if order := slices.Concat(depots, customers); !slices.IsSorted(order) {
		r.in.keep(order)
	}
	r.in.clock = r.clockMoment.Text != ""
}
