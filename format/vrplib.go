package format

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// problemTypes matches the values of TYPE that the model covers: capacitated,
// asymmetric, multi-depot and mixed-fleet, with or without time windows.
var problemTypes = regexp.MustCompile(`^((A|C|D|H|HF|MD|FSM)*VRP-?(TW)?|SPPCC|)$`)

// vrplibReader interprets the entries of a VRPLIB file.
type vrplibReader struct {
	numbers
	in      *instance
	entries map[string]*entry
	// The nodes have the dimension numbers from firstNode on.
	dimension, firstNode int
	// depots lists nodes by their place in the file.
	depots []int
}

func (in *instance) parseVRPLIB(file text.Block) error {
	entries, err := splitKeywords(file)
	if err != nil {
		return err
	}
	r := &vrplibReader{in: in, entries: entries}
	steps := []func(){r.readHeader, r.readDepots, r.readNodes, r.readNodeWeights, r.readDistances, r.readFleet, r.putDepotsFirst}
	for _, step := range steps {
		if step(); r.err != nil {
			return r.err
		}
	}
	return nil
}

// word returns a key's value in upper case, or nothing if the key is absent.
func (r *vrplibReader) word(key string) text.Line {
	if e := r.entries[key]; e != nil {
		return text.Line{Text: strings.ToUpper(e.value.Text), Number: e.line()}
	}
	return text.Line{}
}

// either returns a quantity given as one key for all or as a section, and
// refuses both at once.
func (r *vrplibReader) either(key string) (all, each *entry) {
	all, each = r.entries[key], r.entries[key+"_SECTION"]
	if all != nil && each != nil {
		r.fail(all.line(), "%s and %s cannot both be given", all.key, each.key)
	}
	return all, each
}

func (r *vrplibReader) readHeader() {
	if e := r.entries["NAME"]; e != nil {
		r.in.name = e.value.Text
	}
	kind, timed := r.word("TYPE"), r.entries["TIME_WINDOW_SECTION"] != nil
	switch {
	case !problemTypes.MatchString(kind.Text):
		r.fail(kind.Number, "problems of TYPE %s are not supported", quote(kind.Text))
	case r.entries["DIMENSION"] == nil:
		r.fail(0, "DIMENSION is missing")
	case strings.HasSuffix(kind.Text, "TW") && !timed:
		r.fail(kind.Number, "TYPE %s needs a TIME_WINDOW_SECTION", kind.Text)
	case kind.Text == "SPPCC" && r.entries["NODE_WEIGHT_SECTION"] == nil:
		r.fail(kind.Number, "TYPE SPPCC needs a NODE_WEIGHT_SECTION")
	default:
		dimension := r.entries["DIMENSION"].value
		if r.dimension = r.whole("DIMENSION", dimension); r.dimension == 0 {
			r.fail(dimension.Number, "DIMENSION must count at least a depot")
		}
	}
	r.firstNode = firstNumber(cmp.Or(r.entries["NODE_COORD_SECTION"], r.entries["DEMAND_SECTION"], r.entries["TIME_WINDOW_SECTION"]))
}

// firstNumber tells whether a section numbers its rows from 0 or from 1.
func firstNumber(section *entry) int {
	if section != nil {
		for row := range section.rows.Lines() {
			if row.Text[0] == '0' && row.Fields()[0].Text == "0" {
				return 0
			}
		}
	}
	return 1
}

// index turns one of the count numbers from first on into an index.
func (r *vrplibReader) index(what string, field text.Line, first, count int) int {
	number := r.whole(what, field)
	if number < first || number >= first+count {
		r.fail(field.Number, "there is no %s %d: they run from %d to %d", what, number, first, first+count-1)
		return 0
	}
	return number - first
}

func (r *vrplibReader) readDepots() {
	if e := r.entries["DEPOT_SECTION"]; e != nil {
		ended := false
		for word := range e.rows.Words() {
			if ended {
				r.fail(word.Number, "DEPOT_SECTION goes on after the -1 that ends it")
			}
			if ended = word.Text == "-1"; !ended {
				r.addDepot(word)
			}
			if r.err != nil {
				return
			}
		}
	}
	if len(r.depots) == 0 {
		r.depots = []int{0}
	}
	r.err = r.in.admit(r.entries["DIMENSION"].line(), r.dimension-len(r.depots))
}

func (r *vrplibReader) addDepot(word text.Line) {
	node := r.index("node", word, r.firstNode, r.dimension)
	if slices.Contains(r.depots, node) {
		r.fail(word.Number, "DEPOT_SECTION lists node %d twice", node+r.firstNode)
	}
	if r.depots = append(r.depots, node); len(r.depots) > vrp.MaxDepots {
		r.fail(word.Number, "there are more depots than the limit of %d", vrp.MaxDepots)
	}
}

// numbering describes what the rows of a section stand for.
type numbering struct {
	noun, countKey string
	first, count   int
}

// eachRow checks that a section has one row for each node or vehicle, with its
// number and then width values. A section that is nil has no rows.
func (r *vrplibReader) eachRow(section *entry, n numbering, width int, visit func(index int, values []text.Line)) {
	if section == nil || r.err != nil {
		return
	}
	if rows := text.Count(section.rows.Lines()); rows != n.count {
		r.fail(section.line(), "%s has %d rows, but %s is %d", section.key, rows, n.countKey, n.count)
		return
	}
	seen := make([]bool, n.count)
	for row := range section.rows.Lines() {
		fields := row.Fields()
		if len(fields) != 1+width {
			r.fail(row.Number, "a row of %s must have %d columns, not %d", section.key, 1+width, len(fields))
			return
		}
		i := r.index(n.noun, fields[0], n.first, n.count)
		if seen[i] {
			r.fail(row.Number, "%s lists %s %d twice", section.key, n.noun, i+n.first)
		}
		seen[i] = true
		if visit(i, fields[1:]); r.err != nil {
			return
		}
	}
}

func (r *vrplibReader) readNodes() {
	sites := make([]site, r.dimension)
	allService, eachService := r.either("SERVICE_TIME")
	for i := range sites {
		sites[i].name = strconv.Itoa(r.firstNode + i)
		if allService != nil && !slices.Contains(r.depots, i) {
			sites[i].service = r.amount("SERVICE_TIME", allService.value)
		}
	}
	nodes := numbering{"node", "DIMENSION", r.firstNode, r.dimension}
	demands, windows := r.entries["DEMAND_SECTION"], r.entries["TIME_WINDOW_SECTION"]
	r.eachRow(r.entries["NODE_COORD_SECTION"], nodes, 2, func(i int, f []text.Line) {
		sites[i].x, sites[i].y = r.signed("x coordinate", f[0]), r.signed("y coordinate", f[1])
	})
	r.eachRow(demands, nodes, 1, func(i int, f []text.Line) {
		sites[i].demand = r.amount("demand", f[0])
	})
	r.eachRow(windows, nodes, 2, func(i int, f []text.Line) {
		sites[i].window = window{r.amount("start of the window", f[0]), r.limit("end of the window", f[1])}
	})
	r.eachRow(eachService, nodes, 1, func(i int, f []text.Line) {
		sites[i].service = r.amount("service time", f[0])
	})
	// A file that was cut short must not pass for one without loads.
	if demands == nil && (windows == nil || cmp.Or(r.either("CAPACITY")) != nil) {
		r.fail(0, "DEMAND_SECTION is missing")
	}
	r.in.sites = sites
}

// readNodeWeights reads the one section whose rows have no numbers.
func (r *vrplibReader) readNodeWeights() {
	e := r.entries["NODE_WEIGHT_SECTION"]
	if e == nil {
		return
	}
	if count := text.Count(e.rows.Words()); count != r.dimension {
		r.fail(e.line(), "%s has %d numbers, but DIMENSION is %d", e.key, count, r.dimension)
		return
	}
	for i, word := range slices.Collect(e.rows.Words()) {
		r.in.sites[i].weight = r.signed("node weight", word)
	}
	r.in.weighted = true
}

func (r *vrplibReader) putDepotsFirst() {
	order := slices.Clone(r.depots)
	for node := range r.dimension {
		if !slices.Contains(r.depots, node) {
			order = append(order, node)
		}
	}
	if r.in.depots = len(r.depots); !slices.IsSorted(order) {
		r.in.keep(order)
	}
}
