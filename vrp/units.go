package vrp

import (
	"fmt"
	"strconv"
	"strings"
)

// FormatCost prints a cost exactly, in the user's units and with no trailing
// zeros: 16377 at ten steps a unit is "1637.7".
func (u Units) FormatCost(c Cost) string { return FormatSteps(int64(c), u.Cost) }

// FormatDistance prints a distance as FormatCost prints a cost.
func (u Units) FormatDistance(d Distance) string { return FormatSteps(int64(d), u.Distance) }

// FormatTime prints a time as FormatCost prints a cost.
func (u Units) FormatTime(t Time) string { return FormatSteps(int64(t), u.Time) }

// moment prints a point in time for a message: under Clock as 08:30, with
// seconds where it has any.
func (u Units) moment(t Time) string {
	if !u.Clock || t < 0 {
		return u.FormatTime(t)
	}
	minutes, rest := int64(t)/u.Time, int64(t)%u.Time
	text := fmt.Sprintf("%02d:%02d", minutes/60, minutes%60)
	if rest > 0 {
		text += fmt.Sprintf(":%02d", int(60*float64(rest)/float64(u.Time)))
	}
	return text
}

// FormatLoad prints a load as FormatCost prints a cost.
func (u Units) FormatLoad(l Load) string { return FormatSteps(int64(l), u.Load) }

// CostValue returns the float nearest to a cost in the user's units.
func (u Units) CostValue(c Cost) float64 { return float64(c) / float64(u.Cost) }

// FormatSteps prints steps/scale as an exact decimal with no trailing zeros.
// The scale is a power of ten.
func FormatSteps(steps, scale int64) string {
	digits := strconv.FormatInt(steps, 10)
	if scale <= 1 {
		return digits
	}
	sign := ""
	if steps < 0 {
		sign, digits = "-", digits[1:]
	}
	decimals := len(strconv.FormatInt(scale, 10)) - 1
	digits = strings.Repeat("0", max(0, decimals+1-len(digits))) + digits
	point := len(digits) - decimals
	fraction := strings.TrimRight(digits[point:], "0")
	if fraction == "" {
		return sign + digits[:point]
	}
	return sign + digits[:point] + "." + fraction
}
