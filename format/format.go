// Package format reads and writes problems, plans and pricing problems. It is
// where a file's decimals become the model's integers, once. It knows no solver.
//
// A reader tells the format from the content; it takes a name only for its
// messages. It refuses whatever would change the problem and cannot be
// honoured, and all its errors are of type *Error.
package format

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// MaxBytes is the size of the largest input.
const MaxBytes = 128 << 20

// Rounding is a rule that turns a length between coordinates into a distance.
type Rounding string

// The rules that Options may ask for.
const (
	// Trunc1 cuts a length to one decimal.
	Trunc1 Rounding = "trunc1"
	// Round takes the nearest integer.
	Round Rounding = "round"
	// Exact keeps at least four decimals.
	Exact Rounding = "exact"
)

// WindowEnd says what must happen by the end of a customer's window.
type WindowEnd string

// The meanings of a window's end.
const (
	// Start means that service must have started.
	Start WindowEnd = "start"
	// Finish means that service must have finished.
	Finish WindowEnd = "finish"
)

// File is an input held in memory. Its name serves only in messages. A File
// with no content is absent.
type File struct {
	Name    string
	Content []byte
}

// Options supplies or overrides what a file says. The zero value reads the
// file as it is.
type Options struct {
	// Customers keeps only that many, from the top of the file.
	Customers int
	// Rounding does not apply to a given matrix.
	Rounding Rounding
	// WindowEnd is Start by default.
	WindowEnd WindowEnd
	// Capacity applies to every vehicle.
	Capacity float64
	// Vehicles limits a fleet of one type.
	Vehicles int
	// Speed, in units of distance an hour, makes travel times in minutes.
	Speed float64
	// Objective is "distance", for the least cost, or "vehicles".
	Objective string
	// Sheet names the sheet of a workbook that lists the stops.
	Sheet string
	// Distances and Times are matrices that come apart from a table of stops.
	Distances, Times File
	// Warn, if set, is told of what is legal but may not be what the user meant.
	Warn func(message string)
}

func (o *Options) validate() error {
	switch {
	case o.Customers < 0:
		return errorAt(0, "the number of customers to keep, %d, is negative", o.Customers)
	case o.Vehicles < 0:
		return errorAt(0, "the number of vehicles, %d, is negative", o.Vehicles)
	case o.Capacity < 0 || math.IsNaN(o.Capacity) || math.IsInf(o.Capacity, 0):
		return errorAt(0, "the capacity %v is not a positive number", o.Capacity)
	case o.Speed < 0 || math.IsNaN(o.Speed) || math.IsInf(o.Speed, 0):
		return errorAt(0, "the speed %v is not a positive number", o.Speed)
	case !slices.Contains([]WindowEnd{"", Start, Finish}, o.WindowEnd):
		return errorAt(0, "the window end %q is neither start nor finish", o.WindowEnd)
	}
	return cmp.Or(o.Rounding.validate(0), validateObjective(0, o.Objective))
}

var objectives = map[string]vrp.Objective{"": vrp.LeastCost, "distance": vrp.LeastCost, "vehicles": vrp.FewestVehicles}

func validateObjective(line int, name string) error {
	if _, known := objectives[name]; !known {
		return errorAt(line, "the objective %s is neither distance nor vehicles", quote(name))
	}
	return nil
}

func (r Rounding) validate(line int) error {
	if !slices.Contains([]Rounding{"", Trunc1, Round, Exact}, r) {
		return errorAt(line, "the rounding %s is none of trunc1, round and exact", quote(string(r)))
	}
	return nil
}

// ReadProblem reads a problem from a table (CSV, TSV or xlsx), from JSON or
// VRPLIB, or in the format of Solomon, of Cordeau, or of Golden and Taillard.
// The problem that it returns is valid.
func ReadProblem(name string, r io.Reader, o Options) (*vrp.Problem, error) {
	return readSource(name, r, func(file source) (*vrp.Problem, error) {
		in, err := parseInstance(name, file, o)
		if err != nil {
			return nil, err
		}
		if in.weighted {
			return nil, errorAt(0, "NODE_WEIGHT_SECTION makes this a pricing problem: use the price command")
		}
		return in.problem()
	})
}
