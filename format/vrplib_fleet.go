package format

import (
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// vehicleTraits lists what PyVRP's files can say of vehicles: under the key for
// all of them, or in the key's section for each.
var vehicleTraits = []struct {
	key string
	set func(r *vrplibReader, v *vehicleType, field text.Line)
}{
	{"CAPACITY", func(r *vrplibReader, v *vehicleType, f text.Line) {
		v.capacity = r.amount("capacity", f)
	}},
	{"VEHICLES_FIXED_COST", func(r *vrplibReader, v *vehicleType, f text.Line) {
		v.fixedCost = r.amount("fixed cost", f)
	}},
	{"VEHICLES_UNIT_DISTANCE_COST", func(r *vrplibReader, v *vehicleType, f text.Line) {
		v.perDistance = r.amount("cost per distance", f)
	}},
	{"VEHICLES_DEPOT", func(r *vrplibReader, v *vehicleType, f text.Line) {
		v.start = slices.Index(r.depots, r.index("node", f, r.firstNode, r.dimension))
		if v.end = v.start; v.start < 0 {
			r.fail(f.Number, "node %s is not a depot", quote(f.Text))
		}
	}},
}

func (r *vrplibReader) readFleet() {
	if len(r.depots) > 1 && r.entries["VEHICLES_DEPOT_SECTION"] == nil {
		r.fail(r.entries["DEPOT_SECTION"].line(), "several depots need a VEHICLES_DEPOT_SECTION that says where each vehicle is based")
	}
	common := vehicleType{count: anyNumber}
	if e := r.entries["VEHICLES"]; e != nil {
		common.count = r.whole("number of VEHICLES", e.value)
	}
	var listing *entry
	for _, trait := range vehicleTraits {
		switch all, each := r.either(trait.key); {
		case all != nil:
			trait.set(r, &common, all.value)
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

func (r *vrplibReader) readVehicles(common vehicleType) []vehicleType {
	vehicles := slices.Repeat([]vehicleType{common}, common.count)
	for _, trait := range vehicleTraits {
		section := r.entries[trait.key+"_SECTION"]
		r.eachRow(section, numbering{"vehicle", "VEHICLES", firstNumber(section), len(vehicles)}, 1,
			func(i int, f []text.Line) { trait.set(r, &vehicles[i], f[0]) })
	}
	return vehicles
}

// groupVehicles makes one type of all vehicles that are alike, wherever they
// stand in the list. The roster remembers the places, which number the routes
// of a .sol file.
func (r *vrplibReader) groupVehicles(vehicles []vehicleType, line int) {
	in := r.in
	for _, v := range vehicles {
		k := slices.IndexFunc(in.fleet, func(t vehicleType) bool {
			return t.start == v.start && t.capacity.Number == v.capacity.Number &&
				t.fixedCost.Number == v.fixedCost.Number && t.perDistance.Number == v.perDistance.Number
		})
		if k < 0 {
			if k = len(in.fleet); k == vrp.MaxVehicleTypes {
				r.fail(line, "there are more vehicle types than the limit of %d", vrp.MaxVehicleTypes)
				return
			}
			v.count = 0
			in.fleet = append(in.fleet, v)
		}
		in.fleet[k].count++
		in.roster = append(in.roster, k)
	}
}
