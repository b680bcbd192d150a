package format

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// exactly prints steps as a decimal, without passing through a float.
func exactly[T ~int64](steps T, scale int64) json.Number {
	return json.Number(vrp.FormatSteps(int64(steps), scale))
}

func siteName(p *vrp.Problem, site int) string { return cmp.Or(p.Sites[site].Name, strconv.Itoa(site)) }

func typeName(p *vrp.Problem, vehicle int) string {
	return cmp.Or(p.Vehicles[vehicle].Name, strconv.Itoa(vehicle+1))
}

// timeOfDay prints a time for people. A clock shows the minute that has begun,
// and runs on past 24:00 so that times still sort and subtract.
func timeOfDay(u vrp.Units, t vrp.Time) string {
	if !u.Clock {
		return u.FormatTime(t)
	}
	minutes := int64(t) / u.Time
	return fmt.Sprintf("%02d:%02d", minutes/minutesPerHour, minutes%minutesPerHour)
}
