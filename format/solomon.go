package format

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/colonnade-vrp/colonnade/internal/text"
)

const (
	solomonColumns = 7
	// Li and Lim's pickup and delivery files add two columns to Solomon's.
	pickupColumns = 9
	// A line with this many numbers is a row, even if a cell is damaged.
	// Skipping it as a title would make the first customer the depot.
	rowNumbers = 4
	// endMarker numbers the row of zeros that ends some files.
	endMarker = "999"
)

var (
	columnHeading = regexp.MustCompile(`(?i)demand|coord`)
	solomonOrder  = regexp.MustCompile(`(?i)x.*y.*demand.*(ready|open|earl|start).*(due|close|late|end).*serv`)
	fleetHeading  = regexp.MustCompile(`(?i)^((vehicles?|number|capacity|customers?|[-+]?[\d.][^\s:=]*)([\s:=]+|$))+$`)
)

func isSolomonRow(line text.Line) bool { return countNumbers(line.Fields()) >= rowNumbers }

func (in *instance) parseSolomon(file text.Block) error {
	h := solomonHeader{fleet: vehicleType{count: anyNumber}}
	for rest := file; ; file = rest {
		line, ok := rest.Next()
		if !ok {
			return errorAt(rest.Above, "the file ends before the first row of sites")
		}
		if isSolomonRow(line) {
			break
		}
		if len(line.Text) > headWidth {
			return errorAt(line.Number, "%s is not part of Solomon's format", quote(line.Text))
		}
		if h.read(line); h.err != nil {
			return h.err
		}
	}
	// Columns under other names, or in another order, would be misread.
	if len(h.last.Fields()) >= solomonColumns && !solomonOrder.MatchString(h.last.Text) {
		return errorAt(h.last.Number, "%s", notSolomon)
	}
	in.name, in.fleet, in.rounding = h.title, []vehicleType{h.fleet}, Trunc1
	return in.parseSolomonRows(file)
}

// solomonHeader gathers the lines above the rows. Any of them may be missing.
type solomonHeader struct {
	numbers
	title string
	fleet vehicleType
	// awaited lists the headings whose numbers are yet to come.
	awaited   []string
	pastTitle bool
	last      text.Line
}

func (h *solomonHeader) read(line text.Line) {
	fields := line.Fields()
	plain := strings.Join(strings.Fields(line.Text), " ")
	numeric := countNumbers(fields)
	switch {
	case len(fields) > 2 && columnHeading.MatchString(plain) && (h.pastTitle || solomonOrder.MatchString(plain)):
		if h.pastTitle = true; !solomonOrder.MatchString(plain) {
			h.fail(line.Number, "%s", notSolomon)
		}
	case !h.pastTitle && len(fields) == 2 && numeric == 2:
		h.awaited = []string{"number", "capacity"}
		h.readFleet(line)
	case fleetHeading.MatchString(plain) && (h.pastTitle || numeric < len(fields)):
		h.readFleet(line)
	case !h.pastTitle && (numeric < len(fields) || numeric == 1):
		h.title = plain
	case strings.Trim(plain, "-=_* ") != "":
		h.fail(line.Number, "%s is not part of Solomon's format", quote(plain))
	}
	h.last = line
}

// readFleet pairs numbers with their headings, above them or on their left.
func (h *solomonHeader) readFleet(line text.Line) {
	h.pastTitle = true
	line.Text = strings.NewReplacer(":", " ", "=", " ").Replace(strings.ToLower(line.Text))
	for _, field := range line.Fields() {
		switch {
		case field.Text == "number" || field.Text == "capacity":
			h.awaited = append(h.awaited, field.Text)
		case strings.HasPrefix(field.Text, "vehicle"):
		case strings.HasPrefix(field.Text, "customer"):
			if len(h.awaited) > 0 {
				h.fail(line.Number, "the vehicle %s is missing above this line", h.awaited[0])
			}
		case len(h.awaited) == 0:
			h.fail(line.Number, "%s has no heading: expected NUMBER or CAPACITY", quote(field.Text))
		case h.awaited[0] == "number" && h.fleet.count == anyNumber:
			h.fleet.count, h.awaited = h.whole("number of vehicles", field), h.awaited[1:]
		case h.awaited[0] == "capacity" && h.fleet.capacities == nil:
			h.fleet.capacities, h.awaited = []value{h.amount("capacity", field)}, h.awaited[1:]
		default:
			h.fail(line.Number, "the vehicle %s is given twice", h.awaited[0])
		}
	}
}

func (in *instance) parseSolomonRows(rows text.Block) error {
	seen := map[string]int{}
	ended := false
	for line := range rows.Lines() {
		if strings.EqualFold(line.Text, "EOF") {
			ended = true
			continue
		}
		if ended {
			return errorAt(line.Number, "a row follows the mark that ends the file")
		}
		s, err := parseSolomonRow(line)
		if err != nil {
			return err
		}
		if ended = len(in.sites) > 0 && s.isEndMarker(s.name); ended {
			continue
		}
		if first, twice := seen[s.name]; twice {
			return errorAt(line.Number, "the customer number %s is already used on line %d", s.name, first)
		}
		if err := in.admit(line.Number, len(in.sites)); err != nil {
			return err
		}
		seen[s.name], in.sites = line.Number, append(in.sites, s)
	}
	return nil
}

func parseSolomonRow(line text.Line) (site, error) {
	f := line.Fields()
	if len(f) == pickupColumns && countNumbers(f) == len(f) {
		return site{}, errorAt(line.Number, "the row has %d columns: %s", len(f), noPickups)
	}
	if len(f) != solomonColumns {
		return site{}, errorAt(line.Number, "the row has %d columns, not %d (number, x, y, demand, ready time, due date, service time)",
			len(f), solomonColumns)
	}
	var n numbers
	s := site{
		name:    strconv.Itoa(n.whole("customer number", f[0])),
		x:       n.signed("x coordinate", f[1]),
		y:       n.signed("y coordinate", f[2]),
		demands: []value{n.amount("demand", f[3])},
		windows: []window{{n.amount("ready time", f[4]), n.limit("due date", f[5])}},
		service: n.amount("service time", f[6]),
	}
	return s, n.err
}

// isEndMarker looks at all cells, since large files have a real customer 999.
func (s *site) isEndMarker(number string) bool {
	return number == endMarker && len(s.demands) == 1 && len(s.windows) == 1 &&
		s.x.Digits|s.y.Digits|s.demands[0].Digits|s.windows[0].open.Digits|s.windows[0].close.Digits|s.service.Digits == 0
}
