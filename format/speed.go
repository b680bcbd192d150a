package format

import (
	"math"

	"github.com/colonnade-vrp/colonnade/internal/decimal"
)

const minutesPerHour = 60

// completeTravel turns distances into minutes, if there is a speed.
func (in *instance) completeTravel() error {
	speed := in.options.Speed
	if speed == 0 {
		return nil
	}
	minutes, scale := square[decimal.Number](len(in.sites)), float64(decimal.Scale(exactPlaces))
	var longest float64
	in.eachRoad(func(from, to int, length, _ decimal.Number) {
		way := length.Float() / speed * minutesPerHour
		longest = max(longest, way)
		minutes[from][to] = decimal.FromSteps(int64(math.Round(min(way, unlimited)*scale)), exactPlaces)
	})
	if longest >= unlimited {
		return errorAt(0, "at the speed %v, a travel time passes the limit of %d minutes", speed, unlimited-1)
	}
	in.travel = minutes
	return nil
}
