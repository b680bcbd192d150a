package format

import (
	"cmp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/text"
)

// resolve fills in the instance, once all members are known.
func (r *jsonReader) resolve() error {
	in := r.in
	switch {
	case len(r.depots) == 0:
		return errorAt(0, "the problem has no depots")
	case r.speed.given && !r.speed.nonzero():
		return errorAt(r.speed.line, "the speed must be above 0")
	case r.speed.given && r.travel.rows != nil:
		return errorAt(r.speed.line, "speed and travel_times cannot both be given")
	}
	in.name, in.depots, in.speed = r.name.Text, len(r.depots), r.speed.Float()
	in.rounding, in.objective = Rounding(r.rounding.Text), r.objective.Text
	in.degrees = slices.ContainsFunc(slices.Concat(r.depots, r.customers), func(s jsonSite) bool { return s.lat.given || s.lon.given })
	depots := r.resolveSites("depots", r.depots)
	r.resolveSites("customers", r.customers)
	r.resolveAllowed(r.resolveTypes(depots))
	r.resolveArcs()
	in.distances, in.travel = r.resolveMatrix(r.distances), r.resolveMatrix(r.travel)
	return cmp.Or(r.err, in.rounding.validate(r.rounding.Number), validateObjective(r.objective.Number, in.objective))
}

// revisit walks the elements of a member again, so that errors have their path.
func revisit[T any](r *jsonReader, key string, elements []T, visit func(int, T)) {
	r.within(key, func() {
		for i, element := range elements {
			r.within(i, func() { visit(i, element) })
		}
	})
}

func (r *jsonReader) resolveSites(key string, sites []jsonSite) (names []string) {
	taken := map[string]int{}
	revisit(r, key, sites, func(_ int, s jsonSite) {
		s.name = r.claim(taken, s.label, len(r.in.sites))
		pair := "x and y"
		if r.in.degrees {
			if s.x.given || s.y.given {
				r.fail(s.label.Number, "%s has x or y, but the problem also uses lat and lon", quote(s.name))
			}
			s.x, s.y, pair = s.lon, s.lat, "lat and lon"
		}
		if s.x.given != s.y.given || !s.x.given && r.distances.rows == nil {
			r.fail(s.label.Number, "%s needs both %s, or the problem needs distances", quote(s.name), pair)
		}
		if key == "depots" && s.allowed != nil {
			r.fail(s.allowed[0].Number, "%s is a depot, which can have no vehicle_types", quote(s.name))
		}
		names, r.in.sites = append(names, s.name), append(r.in.sites, s.site)
	})
	return names
}

func (r *jsonReader) resolveTypes(depots []string) (names []string) {
	if len(r.types) == 0 {
		r.types = []namedType{{vehicleType: vehicleType{count: anyNumber}}}
	}
	taken := map[string]int{}
	depot := func(name text.Line) int { return r.lookUp("depot", depots, name) }
	revisit(r, "vehicle_types", r.types, func(k int, v namedType) {
		names = append(names, r.claim(taken, v.label, k+1))
		r.in.fleet = append(r.in.fleet, r.resolveType(v, len(depots), depot))
	})
	return names
}

func (r *jsonReader) resolveAllowed(types []string) {
	revisit(r, "customers", r.customers, func(i int, s jsonSite) {
		r.in.sites[r.in.depots+i].barred = r.barredBy(s.allowed, types)
	})
}

func (r *jsonReader) resolveArcs() {
	indexes := map[string]int{}
	for i, s := range r.in.sites {
		enrol(indexes, s.name, i)
	}
	site := func(name text.Line) int {
		i, found := indexes[name.Text]
		if !found {
			r.fail(name.Number, "there is no site named %s", quote(name.Text))
		} else if i == namesakes {
			r.fail(name.Number, "%s names both a depot and a customer", quote(name.Text))
		}
		return i
	}
	revisit(r, "forbidden_arcs", r.forbidden, func(_ int, a jsonArc) {
		r.in.forbidden = append(r.in.forbidden, arc{site(a.from), site(a.to)})
	})
}
