package vrptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// An everyday round lies in a town, and takes a working day. Times are minutes after
// midnight, and distances kilometres.
const (
	townSteps    = 10_000 // in a kilometre, a minute or a unit of money
	townSide     = 20
	minutesPerKm = 2
	hour         = 60 * townSteps
)

var workingDay = vrp.Window{Open: 8 * hour, Close: 17 * hour}

// Round is a kind of problem that a spreadsheet holds.
type Round struct {
	Name string
	// shape gives customers and vehicles to a town with some demand.
	shape func(d *draft, demand vrp.Load)
}

// Rounds lists the kinds.
func Rounds() []Round {
	return []Round{
		{"one-van", func(d *draft, demand vrp.Load) { d.addVan(demand, 1, 0) }},
		{"one-van-slots", func(d *draft, demand vrp.Load) {
			d.addVan(demand, 1, 0)
			d.drawSlots(vrp.Window{Open: 8 * hour, Close: 13 * hour}, vrp.Window{Open: 12 * hour, Close: 17 * hour}, workingDay)
		}},
		{"parcels", func(d *draft, demand vrp.Load) { d.addVan(demand*5/13, d.Customers(), 0) }},
		{"parcels-fixed", func(d *draft, demand vrp.Load) { d.addVan(demand*5/13, d.Customers(), 150) }},
		{"two-sizes", func(d *draft, demand vrp.Load) {
			d.addVan((demand+2)/4, 3, 60)
			d.addVan((demand+1)/2, 1, 110)
			d.Vehicles[1].PerDistance = 15
		}},
		{"engineers", func(d *draft, demand vrp.Load) {
			d.addVan(demand, d.Customers(), 200)
			d.drawSlots(vrp.Window{Open: 8 * hour, Close: 12 * hour}, vrp.Window{Open: 13 * hour, Close: 16 * hour}, workingDay)
			for c := range d.customers() {
				c.Service = vrp.Time(1+d.rng.IntN(3)) * 15 * townSteps
			}
		}},
		{"best-calls", func(d *draft, demand vrp.Load) {
			d.addVan(demand, 2, 100)
			for c := range d.customers() {
				c.Service, c.Optional, c.Penalty = 25*townSteps, true, vrp.Cost(5+d.rng.IntN(36))*vrp.Cost(d.Units.Cost)
			}
		}},
	}
}

// Draw returns a round with so many customers.
func (r Round) Draw(rng *rand.Rand, customers int) *vrp.Problem {
	d := newTown(rng, r.Name, customers, func() vrp.Point { return anywhere(rng) })
	d.Sites[0].Window = workingDay
	var demand vrp.Load
	for c := range d.customers() {
		c.Demand, c.Service = vrp.Load(1+rng.IntN(9)), 4*townSteps
		demand += c.Demand
	}
	r.shape(d, demand)
	return d.Problem
}

// Tour draws a travelling salesman problem. Its stops lie evenly or in clusters, and
// each road is up to a fifth longer than the straight line unless they are symmetric.
func Tour(rng *rand.Rand, stops int, clustered, symmetric bool) *vrp.Problem {
	var centres []vrp.Point
	for range 1 + stops/15 {
		centres = append(centres, anywhere(rng))
	}
	d := newTown(rng, "tour", stops, func() vrp.Point {
		if !clustered {
			return anywhere(rng)
		}
		centre := centres[rng.IntN(len(centres))]
		return vrp.Point{X: centre.X + rng.NormFloat64()*townSide/25, Y: centre.Y + rng.NormFloat64()*townSide/25}
	})
	for _, row := range d.Distance {
		for to := range row {
			if !symmetric {
				row[to] += vrp.Distance(rng.Int64N(1 + int64(row[to])/5))
			}
		}
	}
	d.addVan(0, 1, 0)
	return d.Problem
}

func anywhere(rng *rand.Rand) vrp.Point {
	return vrp.Point{X: townSide * rng.Float64(), Y: townSide * rng.Float64()}
}

func newTown(rng *rand.Rand, name string, customers int, place func() vrp.Point) *draft {
	units := vrp.Units{Cost: 10 * townSteps, Distance: townSteps, Time: townSteps, Load: 1, Rounding: "exact"}
	d := &draft{rng: rng, steps: townSteps, Problem: &vrp.Problem{Name: name, Depots: 1, Units: units}}
	for i := range 1 + customers {
		d.Sites = append(d.Sites, vrp.Site{Name: fmt.Sprint(i), Position: new(place()), Window: vrp.Always()})
	}
	d.measure(d.euclidean)
	for _, row := range d.Travel {
		for to := range row {
			row[to] *= minutesPerKm
		}
	}
	for _, site := range d.Sites {
		site.Position.X, site.Position.Y = math.Round(100*site.Position.X)/100, math.Round(100*site.Position.Y)/100
	}
	return d
}

// measure gives each road a length, and as much travel time.
func (d *draft) measure(length func(from, to int) int64) {
	for from := range d.Sites {
		distance, travel := make([]vrp.Distance, len(d.Sites)), make([]vrp.Time, len(d.Sites))
		for to := range d.Sites {
			if from != to {
				distance[to] = vrp.Distance(length(from, to))
				travel[to] = vrp.Time(distance[to])
			}
		}
		d.Distance, d.Travel = append(d.Distance, distance), append(d.Travel, travel)
	}
}

func (d *draft) customers() func(func(*vrp.Site) bool) {
	return func(yield func(*vrp.Site) bool) {
		for i := d.Depots; i < len(d.Sites) && yield(&d.Sites[i]); {
			i++
		}
	}
}

func (d *draft) addVan(capacity vrp.Load, count int, fixedCost vrp.Cost) {
	d.Vehicles = append(d.Vehicles, vrp.VehicleType{
		Name: fmt.Sprint("type", len(d.Vehicles)), Capacity: max(capacity, 9), Count: count, Shift: vrp.Always(),
		FixedCost: fixedCost * vrp.Cost(d.Units.Cost), PerDistance: vrp.Cost(d.Units.Cost / d.Units.Distance),
	})
}

func (d *draft) drawSlots(slots ...vrp.Window) {
	for c := range d.customers() {
		c.Window = slots[d.rng.IntN(len(slots))]
	}
}
