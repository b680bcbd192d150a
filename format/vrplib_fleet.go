package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

const allowedClients = "VEHICLES_ALLOWED_CLIENTS_SECTION"

// vehicle is a row of the sections that list vehicles.
type vehicle struct {
	vehicleType
	// allowed lists in order the nodes that it may serve, if the file says.
	allowed []int
}

// vehicleTraits lists what files can say of vehicles: under the key for all of
// them, or in the key's section for each. A trait sets one field, save the capacity.
var vehicleTraits = []struct {
	key string
	set func(r *vrplibReader, v *vehicleType, fields []text.Line)
}{
	{"CAPACITY", func(r *vrplibReader, v *vehicleType, f []text.Line) {
		v.capacities = r.amounts("capacity", f, r.amount)
	}},
	{"VEHICLES_FIXED_COST", func(r *vrplibReader, v *vehicleType, f []text.Line) {
		v.fixedCost = r.amount("fixed cost", f[0])
	}},
	{"VEHICLES_UNIT_DISTANCE_COST", func(r *vrplibReader, v *vehicleType, f []text.Line) {
		v.perDistance = r.amount("cost per distance", f[0])
	}},
	{"VEHICLES_DEPOT", func(r *vrplibReader, v *vehicleType, f []text.Line) {
		v.start = slices.Index(r.depots, r.index("node", f[0], r.firstNode, r.dimension))
		if v.end = v.start; v.start < 0 {
			r.fail(f[0].Number, "node %s is not a depot", quote(f[0].Text))
		}
	}},
	// CVRPLIB counts service towards its limit, and writes 0 for no limit.
	{"DISTANCE", func(r *vrplibReader, v *vehicleType, f []text.Line) {
		if length := r.limit("DISTANCE", f[0]); length.nonzero() {
			v.addLimit(routeLimit{value: length, name: "DISTANCE", inDistance: true})
		}
	}},
	{"VEHICLES_MAX_DISTANCE", func(r *vrplibReader, v *vehicleType, f []text.Line) {
		v.addLimit(routeLimit{value: r.limit("route length", f[0]), name: "VEHICLES_MAX_DISTANCE", inDistance: true, drivingOnly: true})
	}},
	{"VEHICLES_MAX_DURATION", func(r *vrplibReader, v *vehicleType, f []text.Line) {
		v.addLimit(routeLimit{value: r.limit("route duration", f[0]), name: "VEHICLES_MAX_DURATION"})
	}},
}

func (r *vrplibReader) readFleet() {
	if len(r.depots) > 1 && r.entries["VEHICLES_DEPOT_SECTION"] == nil {
		r.fail(r.entries["DEPOT_SECTION"].line(), "several depots need a VEHICLES_DEPOT_SECTION that says where each vehicle is based")
	}
	common := vehicleType{count: anyNumber, open: strings.Contains(r.word("TYPE").Text, "O")}
	if e := r.entries["VEHICLES"]; e != nil {
		common.count = r.whole("number of VEHICLES", e.value)
	}
	listing := r.entries[allowedClients]
	for _, trait := range vehicleTraits {
		switch all, each := r.either(trait.key); {
		case all != nil:
			trait.set(r, &common, r.keyFields(all))
		case each != nil:
			listing = each
		}
	}
	switch {
	case listing == nil:
		r.in.fleet = []vehicleType{common}
	case common.count < 1:
		r.fail(listing.line(), "%s needs VEHICLES to give the number of vehicles", listing.key)
	case common.count > maxListed:
		r.fail(listing.line(), "%s lists more vehicles than the limit of %d", listing.key, maxListed)
	default:
		r.groupVehicles(r.readVehicles(common), listing.line())
	}
}

// keyFields splits a capacity only where demands have several dimensions, since
// "1 000" is otherwise more likely a thousand.
func (r *vrplibReader) keyFields(e *entry) []text.Line {
	if fields := e.value.Fields(); e.key == "CAPACITY" && len(fields) > 1 && loadWidth(r.entries["DEMAND_SECTION"]) > 1 {
		return fields
	}
	return []text.Line{e.value}
}

func (r *vrplibReader) readVehicles(common vehicleType) []vehicle {
	vehicles := slices.Repeat([]vehicle{{vehicleType: common}}, common.count)
	each := func(section *entry, width int, visit func(*vehicle, []text.Line)) {
		r.eachRow(section, numbering{"vehicle", "VEHICLES", firstNumber(section), len(vehicles)}, width,
			func(i int, f []text.Line) { visit(&vehicles[i], f) })
	}
	for _, trait := range vehicleTraits {
		section, width := r.entries[trait.key+"_SECTION"], 1
		if trait.key == "CAPACITY" {
			width = loadWidth(section)
		}
		each(section, width, func(v *vehicle, f []text.Line) { trait.set(r, &v.vehicleType, f) })
	}
	each(r.entries[allowedClients], anyNumber, func(v *vehicle, f []text.Line) {
		for _, field := range f {
			v.allowed = append(v.allowed, r.index("node", field, r.firstNode, r.dimension))
		}
		slices.Sort(v.allowed)
	})
	return vehicles
}

// likeness is equal for vehicles that differ only in their lines.
func (v *vehicle) likeness() string {
	traits := []any{v.start, v.fixedCost.Number, v.perDistance.Number, v.allowed}
	for _, capacity := range v.capacities {
		traits = append(traits, capacity.Number)
	}
	for _, limit := range v.limits {
		traits = append(traits, limit.name, limit.Number)
	}
	return fmt.Sprint(traits)
}

// groupVehicles makes one type of all vehicles that are alike, wherever they
// stand in the list. The roster remembers the places, which number the routes
// of a .sol file.
func (r *vrplibReader) groupVehicles(vehicles []vehicle, line int) {
	in, types := r.in, map[string]int{}
	for _, v := range vehicles {
		likeness := v.likeness()
		k, known := types[likeness]
		if !known {
			k, v.count = len(in.fleet), 0
			types[likeness], in.fleet = k, append(in.fleet, v.vehicleType)
			if r.atMost(line, "vehicle types", len(in.fleet), vrp.MaxVehicleTypes); r.err != nil {
				return
			}
			r.bar(k, v.allowed)
		}
		in.fleet[k].count++
		in.roster = append(in.roster, k)
	}
}

// bar keeps a vehicle type from the nodes that it is not allowed.
func (r *vrplibReader) bar(vehicle int, allowed []int) {
	if r.entries[allowedClients] == nil {
		return
	}
	for node := range r.in.sites {
		if _, found := slices.BinarySearch(allowed, node); !found {
			r.in.sites[node].barred = append(r.in.sites[node].barred, vehicle)
		}
	}
}
