package format

import (
	"regexp"
	"slices"

	"github.com/colonnade-vrp/colonnade/internal/text"
)

// The format shows within this many lines, and this many bytes of each.
const headLines, headWidth = 100, 1000

const (
	notSolomon = "these are not Solomon's columns, and a table needs commas, semicolons or tabs between its cells"
	noPickups  = "pickup and delivery problems are not supported"
)

var (
	jsonMark    = regexp.MustCompile(`^(\{\s*("|$)|\[\s*([{[]|$))`)
	vrplibMark  = regexp.MustCompile(`(?i)^(dimension\b|\w+_section\b)`)
	solomonMark = regexp.MustCompile(`(?i)^(vehicle|customer)$`)
	tableMark   = regexp.MustCompile(`[,;\t|].*[,;\t|]`)
)

// head is the top of a file.
type head []text.Line

func headOf(file text.Block) head {
	var h head
	for line := range file.Lines() {
		line.Text = line.Text[:min(len(line.Text), headWidth)]
		if h = append(h, line); len(h) == headLines {
			break
		}
	}
	return h
}

func (h head) has(mark *regexp.Regexp) bool {
	return slices.ContainsFunc(h, func(l text.Line) bool { return mark.MatchString(l.Text) })
}

// startsWithRows reports whether the first lines hold just so many numbers each.
func (h head) startsWithRows(widths ...int) bool {
	if len(h) < len(widths) {
		return false
	}
	for i, width := range widths {
		if fields := h[i].Fields(); len(fields) != width || countNumbers(fields) != width {
			return false
		}
	}
	return true
}

// isJSON looks past a comment or a code fence, for the decoder to point at it.
func (h head) isJSON() bool { return h[0].Text[0] == '{' || h.has(jsonMark) }

func (h head) isPickupAndDelivery() bool { return h.startsWithRows(3, pickupColumns, pickupColumns) }

// parse reads a file in whichever format it has, or names the one it refuses.
func (in *instance) parse(file source) error {
	o := &in.options
	if file.book != nil {
		return in.parseWorkbook(file.book)
	}
	if o.Sheet != "" {
		return errorAt(0, "--sheet is for a workbook, and this file is none")
	}
	h := headOf(file.Block)
	if !h.isJSON() && !h.has(vrplibMark) {
		if separator := tableSeparator(file.Block, h); separator != 0 {
			return in.parseTable(file.Block, separator)
		}
	}
	if len(o.Distances.Content)+len(o.Times.Content) > 0 {
		return errorAt(0, "--distances and --times are for a table of stops with a header, such as name, demand")
	}
	return in.parseText(file.Block, h)
}

func (in *instance) parseText(file text.Block, h head) error {
	refuse := func(cause string) error { return errorAt(h[0].Number, "%s", cause) }
	switch {
	case h.isJSON():
		return in.parseJSON(file)
	case h.has(vrplibMark):
		return in.parseVRPLIB(file)
	case h.isPickupAndDelivery():
		return refuse(noPickups)
	case h.startsWithRows(4, 2):
		return in.parseCordeau(file)
	case h.startsWithRows(1, 4):
		return in.parseGolden(file)
	case h.startsWithRows(3) && !h.startsWithRows(3, solomonColumns):
		return refuse("this looks like a pricing problem in Beasley's format: use the price command, with no duals")
	case h.has(routeLine):
		return refuse("this is a plan, not a problem")
	case h.has(solomonMark), slices.ContainsFunc(h, isSolomonRow):
		return in.parseSolomon(file)
	case h.has(tableMark):
		return refuse(noHeader)
	}
	return refuse("the format is not known: expected a table, JSON, VRPLIB, or the format of Solomon, Cordeau or Golden")
}
