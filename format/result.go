package format

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// resultFormat is one way to write a result.
type resultFormat struct {
	kind  string
	write func(io.Writer, *vrp.Problem, vrp.Result) error
	// check, if set, says why the format cannot show a problem.
	check func(*vrp.Problem) error
}

var resultFormats = []resultFormat{
	{"sol", WriteSol, nil},
	{"json", WriteResultJSON, nil},
	{"csv", writeSchedule, nil},
	{"svg", writeMap, checkPositions},
	{"geojson", writeGeoJSON, checkDegrees},
}

// ResultFormats returns the kinds of file that WriteResult writes. Each is
// also the file's usual extension.
func ResultFormats() []string {
	var kinds []string
	for _, f := range resultFormats {
		kinds = append(kinds, f.kind)
	}
	return kinds
}

// CheckResultFormat says, before any solving, why WriteResult would refuse a
// kind of file for a problem.
func CheckResultFormat(kind string, p *vrp.Problem) error {
	_, err := findResultFormat(kind, p)
	return err
}

// WriteResult writes a result, with or without a plan, as one of ResultFormats.
func WriteResult(w io.Writer, kind string, p *vrp.Problem, r vrp.Result) error {
	f, err := findResultFormat(kind, p)
	if err != nil {
		return err
	}
	return f.write(w, p, r)
}

func findResultFormat(kind string, p *vrp.Problem) (resultFormat, error) {
	kinds := ResultFormats()
	i := slices.Index(kinds, kind)
	if i < 0 {
		return resultFormat{}, fmt.Errorf("the result format %q is none of %s", kind, strings.Join(kinds, ", "))
	}
	f := resultFormats[i]
	if f.check == nil {
		return f, nil
	}
	return f, f.check(p)
}
