package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

func (r *tableReader) resolveFleet() {
	depots := slices.DeleteFunc(slices.Clone(r.stops), func(s stop) bool { return !s.depot })
	if r.checkLoads(); r.types == nil {
		r.impliedFleet(depots)
		return
	}
	r.enter(r.fleetList.sheet)
	r.checkCounts()
	var names []string
	for _, s := range depots {
		names = append(names, s.name)
	}
	depot := func(name text.Line) int {
		if i := slices.IndexFunc(depots, func(s stop) bool { return s.id == name.Text }); i >= 0 && !slices.Contains(names, name.Text) {
			return i
		}
		return r.lookUp("depot", names, name)
	}
	taken, columns := map[string]int{}, r.pairLoads()
	for k, v := range r.types {
		r.typeNames = append(r.typeNames, r.claim(taken, v.label, k+1))
		written := v.capacities
		v.capacities = nil
		for _, c := range columns {
			v.capacities = append(v.capacities, written[c])
		}
		r.in.fleet = append(r.in.fleet, r.resolveType(v, len(depots), depot))
	}
}

// impliedFleet bases one kind of vehicle at each depot.
func (r *tableReader) impliedFleet(depots []stop) {
	r.atMost(0, "depots with vehicles", len(depots), vrp.MaxVehicleTypes)
	for i, s := range depots {
		v := vehicleType{start: i, end: i, count: anyNumber}
		if r.capacity.given {
			v.capacities = []value{r.capacity}
		}
		if len(depots) > 1 {
			v.name, r.typeNames = s.name, append(r.typeNames, s.name)
		}
		r.in.fleet = append(r.in.fleet, v)
	}
}

func (r *tableReader) checkLoads() {
	h := r.stopList
	limited := r.in.options.Capacity > 0 || r.types != nil && r.fleetList.count(loadColumn) > 0
	switch loads := h.all(loadColumn); {
	case loads == nil && (r.capacity.given || limited && h.count(unknownColumn) > 0):
		r.fail(h.Line, "there is a capacity, but no column is known as the demand: call it demand")
	case r.capacity.given && r.types != nil:
		r.fail(h.Line, "both the stops and the vehicles have a capacity column: remove the former")
	case len(loads) > 1 && r.types == nil:
		r.fail(h.Line, "%s and %s are both loads, so a list of vehicles must give a capacity for each", quote(loads[0].heading), quote(loads[1].heading))
	case r.capacity.given && !sameUnit(loads[0], h.all(capacityColumn)[0]):
		r.fail(h.Line, "the demand and the capacity are in different units")
	}
}

func (r *tableReader) checkCounts() {
	counts := r.fleetList.all(countColumn)
	numbered := len(r.types) > 1
	for k, v := range r.types {
		numbered = numbered && v.count == k+1
	}
	switch {
	case counts == nil && r.in.options.Vehicles == 0:
		r.warn("the vehicles have no count column, so any number of each may be used")
	case numbered && strings.HasSuffix(counts[0].key, "number"):
		r.fail(r.fleetList.Line, "the column %s could count the vehicles or number them: call it count or id", quote(counts[0].heading))
	}
}

func sameUnit(a, b column) bool { return a.unit == "" || b.unit == "" || a.unit == b.unit }

// pairLoads returns, for each demand column, its place among the capacity columns.
func (r *tableReader) pairLoads() (places []int) {
	demands, capacities := r.stopList.all(loadColumn), r.fleetList.all(loadColumn)
	if capacities == nil {
		return nil
	}
	only := len(demands) == 1 && len(capacities) == 1
	for _, d := range demands {
		var fitting []int
		for i, c := range capacities {
			unnamed := d.which == "" || c.which == ""
			if sameUnit(d, c) && (d.which == c.which || unnamed && (only || d.unit != "" && d.unit == c.unit)) {
				fitting = append(fitting, i)
			}
		}
		if len(fitting) != 1 || slices.Contains(places, fitting[0]) {
			r.fail(r.fleetList.Line, `no one capacity column has the name and unit of the load %s: pair them as "demand 2" and "capacity 2", or "weight" and "max weight"`,
				quote(d.heading))
			return nil
		}
		places = append(places, fitting[0])
	}
	for i, c := range capacities {
		if !slices.Contains(places, i) {
			r.warn("the stops have no demand for the column %s, so it limits nothing", quote(c.heading))
		}
	}
	return places
}

var (
	anyType      = regexp.MustCompile(`(?i)^(|any|all|\*)$`)
	betweenTypes = regexp.MustCompile(`\s*[;,|/+\n]\s*`)
)

func (r *tableReader) resolveAllowed() {
	r.enter(r.stopList.sheet)
	for i := range r.stops {
		s := &r.stops[i]
		names := []string{s.allowed.Text}
		if !slices.Contains(r.typeNames, s.allowed.Text) {
			if anyType.MatchString(s.allowed.Text) {
				continue
			}
			names = betweenTypes.Split(s.allowed.Text, vrp.MaxVehicleTypes+1)
		}
		var allowed []text.Line
		for _, name := range names {
			allowed = append(allowed, text.Line{Text: name, Number: s.line})
		}
		s.barred = r.barredBy(allowed, r.typeNames)
	}
}
