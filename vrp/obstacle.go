package vrp

import (
	"fmt"
	"math"
)

// Obstacle returns a simple cause for which the problem certainly has no plan,
// or "" if it finds none. Finding none does not mean that a plan exists.
//
// Each test relaxes the problem: a customer may be reached from the start of
// any vehicle type, through any other customers, and left for the end of any.
// So none assumes the triangle inequality, and all take quadratic time.
func (p *Problem) Obstacle() string {
	if p.Customers() == 0 {
		return ""
	}
	fleet := p.workingTypes()
	if len(fleet) == 0 {
		return "no vehicle is available while its depots are open"
	}
	for _, find := range []func([]int) string{p.loadObstacle, p.roadObstacle, p.windowObstacle} {
		if cause := find(fleet); cause != "" {
			return cause
		}
	}
	return ""
}

// workingTypes lists the vehicle types that can leave their depot at all.
func (p *Problem) workingTypes() (fleet []int) {
	for k, v := range p.Vehicles {
		if hours := p.Hours(k); v.Count > 0 && hours.Open <= hours.Close {
			fleet = append(fleet, k)
		}
	}
	return fleet
}

func (p *Problem) loadObstacle(fleet []int) string {
	var largest, room, demand Load
	vehicles := 0
	for _, k := range fleet {
		v := &p.Vehicles[k]
		count := min(v.Count, p.Customers()) // more cannot help, and could overflow
		largest, room, vehicles = max(largest, v.Capacity), room+Load(count)*v.Capacity, vehicles+count
	}
	u := p.Units
	for i, site := range p.Sites {
		if site.Demand > largest {
			return fmt.Sprintf("the demand %s of %s passes the largest vehicle capacity, %s",
				u.FormatLoad(site.Demand), p.siteLabel(i), u.FormatLoad(largest))
		}
		demand += site.Demand
	}
	if demand <= room {
		return ""
	}
	noun := "vehicles"
	if vehicles == 1 {
		noun = "vehicle"
	}
	return fmt.Sprintf("the total demand %s passes the fleet's capacity, %s in %d %s",
		u.FormatLoad(demand), u.FormatLoad(room), vehicles, noun)
}

func (p *Problem) roadObstacle(fleet []int) string {
	var starts, ends []int
	for _, k := range fleet {
		starts, ends = append(starts, p.Vehicles[k].Start), append(ends, p.Vehicles[k].End)
	}
	if site, found := p.cutOff(starts, p.Road); found {
		return "no road leads from a vehicle's depot to " + p.siteLabel(site)
	}
	if site, found := p.cutOff(ends, func(to, from int) bool { return p.Road(from, to) }); found {
		return "no road leads from " + p.siteLabel(site) + " back to a vehicle's depot"
	}
	return ""
}

// cutOff finds a customer that no chain of links through customers joins to
// one of the depots.
func (p *Problem) cutOff(depots []int, linked func(a, b int) bool) (site int, found bool) {
	reached := make([]bool, len(p.Sites))
	for queue := depots; len(queue) > 0; queue = queue[1:] {
		for next := p.Depots; next < len(p.Sites); next++ {
			if !reached[next] && linked(queue[0], next) {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	for site := p.Depots; site < len(p.Sites); site++ {
		if !reached[site] {
			return site, true
		}
	}
	return 0, false
}

func (p *Problem) windowObstacle(fleet []int) string {
	u := p.Units
	arrival := p.earliestArrivals(fleet)
	// A customer that is never reached lies behind one that is reached late,
	// and that one is the cause.
	for i := p.Depots; i < len(p.Sites); i++ {
		if latest := p.Sites[i].Window.Close; arrival[i] != never && arrival[i] > latest {
			return fmt.Sprintf("%s cannot be reached before %s, but its window closes at %s",
				p.siteLabel(i), u.FormatTime(arrival[i]), u.FormatTime(latest))
		}
	}
	mirrored := p.mirroredDepartures(fleet)
	for i := p.Depots; i < len(p.Sites); i++ {
		site := &p.Sites[i]
		if done := max(arrival[i], site.Window.Open) + site.Service; mirrored[i] != never && done > -mirrored[i] {
			return fmt.Sprintf("%s cannot be left before %s, too late to return within the depot's window and the shift",
				p.siteLabel(i), u.FormatTime(done))
		}
	}
	return ""
}

// never is the time at which an unreachable site is reached.
const never Time = math.MaxInt64

// earliestArrivals bounds the arrival at each customer from below.
func (p *Problem) earliestArrivals(fleet []int) []Time {
	times := p.unreached()
	for _, k := range fleet {
		start := p.Vehicles[k].Start
		times[start] = min(times[start], p.Hours(k).Open)
	}
	p.spread(times, false)
	return times
}

// mirroredDepartures bounds the departure from each customer from above. The
// times are negated, which turns "latest" into "earliest".
func (p *Problem) mirroredDepartures(fleet []int) []Time {
	times := p.unreached()
	for _, k := range fleet {
		end := p.Vehicles[k].End
		times[end] = min(times[end], -p.Hours(k).Close)
	}
	p.spread(times, true)
	return times
}

func (p *Problem) unreached() []Time {
	times := make([]Time, len(p.Sites))
	for i := range times {
		times[i] = never
	}
	return times
}

// spread is Dijkstra's algorithm from the depots' times to the customers',
// passing only through sites that are reached within their windows. Mirrored,
// it runs against the roads and against the clock.
func (p *Problem) spread(times []Time, mirrored bool) {
	settled := make([]bool, len(times))
	for at := soonest(times, settled); at >= 0; at = soonest(times, settled) {
		settled[at] = true
		site := &p.Sites[at]
		window := site.Window
		if mirrored {
			window = Window{-window.Close - site.Service, -window.Open - site.Service}
		}
		if times[at] > window.Close {
			continue
		}
		leave := max(times[at], window.Open) + site.Service
		for next := p.Depots; next < len(times); next++ {
			from, to := at, next
			if mirrored {
				from, to = next, at
			}
			if !settled[next] && p.Road(from, to) {
				times[next] = min(times[next], leave+p.Travel[from][to])
			}
		}
	}
}

// soonest returns the unsettled site that is reached first, or -1.
func soonest(times []Time, settled []bool) int {
	site, best := -1, never
	for i, t := range times {
		if t < best && !settled[i] {
			site, best = i, t
		}
	}
	return site
}
