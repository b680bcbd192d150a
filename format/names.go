package format

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/colonnade-vrp/colonnade/internal/text"
)

// namedType is a vehicle type that still refers to its depots by name.
type namedType struct {
	vehicleType
	label, startDepot, endDepot text.Line
}

// namesakes is the index of a name that several things share.
const namesakes = -1

func enrol(indexes map[string]int, name string, index int) {
	if _, taken := indexes[name]; taken {
		index = namesakes
	}
	indexes[name] = index
}

// claim returns a label's name, or else a number, and refuses one already taken:
// plans refer to sites and vehicle types by name.
func (n *numbers) claim(taken map[string]int, label text.Line, number int) string {
	name := cmp.Or(label.Text, strconv.Itoa(number))
	if first, twice := taken[name]; twice {
		n.fail(label.Number, "the name %s is already used on line %d", quote(name), first)
	}
	taken[name] = label.Number
	return name
}

// lookUp returns the index of a name.
func (n *numbers) lookUp(what string, names []string, name text.Line) int {
	i := slices.Index(names, name.Text)
	if i < 0 {
		n.fail(name.Number, "there is no %s named %s", what, quote(name.Text))
	}
	return i
}

// resolveType takes the number of depots, and a lookup of their names.
func (n *numbers) resolveType(v namedType, depots int, depot func(text.Line) int) vehicleType {
	v.name = v.label.Text
	if v.startDepot.Text != "" {
		v.start = depot(v.startDepot)
	} else if depots > 1 {
		n.fail(v.label.Number, "with several depots, each vehicle type needs a start_depot")
	}
	if v.end = v.start; v.endDepot.Text != "" {
		v.end = depot(v.endDepot)
	}
	if v.open && v.end != v.start {
		n.fail(v.endDepot.Number, "an open route can have no end depot")
	}
	return v.vehicleType
}

// barredBy returns the vehicle types that a list of allowed ones leaves out. An
// empty list allows all.
func (n *numbers) barredBy(allowed []text.Line, types []string) (barred []int) {
	if len(allowed) == 0 {
		return nil
	}
	var indexes []int
	for _, name := range allowed {
		indexes = append(indexes, n.lookUp("vehicle type", types, name))
	}
	for k := range types {
		if !slices.Contains(indexes, k) {
			barred = append(barred, k)
		}
	}
	return barred
}
