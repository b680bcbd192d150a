package format

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/colonnade-vrp/colonnade/vrp"
)

// WriteVRPLIB writes a problem as a .vrp file, with PyVRP's sections for a
// mixed fleet. Sites lose their names. It writes nothing if VRPLIB cannot
// express the problem.
func WriteVRPLIB(w io.Writer, p *vrp.Problem) error {
	if err := vrplibObstacle(p); err != nil {
		return fmt.Errorf("VRPLIB cannot express %w: write JSON instead", err)
	}
	out := vrplibWriter{bufio.NewWriter(w), p, roster(p)}
	derived := followsFromPositions(p, vrplibRounding(p.Timed()))
	out.header(derived)
	out.distances(derived)
	out.nodes()
	out.fleet()
	fmt.Fprint(out, "DEPOT_SECTION\n")
	for depot := range p.Depots {
		fmt.Fprintln(out, depot+1)
	}
	fmt.Fprint(out, "-1\nEOF\n")
	return out.Flush()
}

func vrplibObstacle(p *vrp.Problem) error {
	if p.Timed() && !travelIsDistance(p) {
		return errors.New("travel times that differ from the distances")
	}
	for k, v := range p.Vehicles {
		if v.Start != v.End {
			return errors.New("a vehicle that ends at another depot than it starts from")
		}
		if p.Timed() && p.Hours(k) != p.Sites[v.Start].Window {
			return errors.New("a shift that is shorter than its depot's window")
		}
	}
	if len(roster(p)) == 0 && (len(p.Vehicles) > 1 || p.Depots > 1) {
		return errors.New("a mixed fleet with no vehicles")
	}
	return nil
}

type vrplibWriter struct {
	*bufio.Writer
	p      *vrp.Problem
	roster []int
}

// listsVehicles reports whether the fleet takes a row for each vehicle.
func (w vrplibWriter) listsVehicles() bool { return len(w.p.Vehicles) > 1 || w.p.Depots > 1 }

func (w vrplibWriter) header(derived bool) {
	p, kind := w.p, "CVRP"
	if p.Timed() {
		kind = "VRPTW"
	}
	name := cmp.Or(strings.Join(strings.Fields(p.Name), " "), "unnamed")
	fmt.Fprintf(w, "NAME : %s\nTYPE : %s\nDIMENSION : %d\n", name, kind, len(p.Sites))
	if w.listsVehicles() {
		fmt.Fprintln(w, "VEHICLES :", len(w.roster))
	} else {
		v := &p.Vehicles[0]
		fmt.Fprintf(w, "VEHICLES : %d\nCAPACITY : %s\n", v.Count, p.Units.FormatLoad(v.Capacity))
		if v.FixedCost != 0 {
			fmt.Fprintln(w, "VEHICLES_FIXED_COST :", p.Units.FormatCost(v.FixedCost))
		}
		if rate := costPerDistance(v, p.Units); rate != "1" {
			fmt.Fprintln(w, "VEHICLES_UNIT_DISTANCE_COST :", rate)
		}
	}
	if derived {
		fmt.Fprint(w, "EDGE_WEIGHT_TYPE : EUC_2D\n")
	} else {
		fmt.Fprint(w, "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n")
	}
}

func (w vrplibWriter) section(name string, rows int, row func(int) string) {
	fmt.Fprintln(w, name)
	for i := range rows {
		fmt.Fprintln(w, i+1, row(i))
	}
}

func (w vrplibWriter) distances(derived bool) {
	p := w.p
	if !slices.ContainsFunc(p.Sites, func(s vrp.Site) bool { return s.Position == nil }) {
		w.section("NODE_COORD_SECTION", len(p.Sites), func(i int) string {
			at := p.Sites[i].Position
			return strconv.FormatFloat(at.X, 'f', -1, 64) + " " + strconv.FormatFloat(at.Y, 'f', -1, 64)
		})
	}
	if derived {
		return
	}
	fmt.Fprint(w, "EDGE_WEIGHT_SECTION\n")
	for from := range p.Sites {
		separator := ""
		for _, entry := range matrixRow(p, from, p.Distance, p.Units.Distance) {
			fmt.Fprint(w, separator+entry.String())
			separator = " "
		}
		fmt.Fprint(w, "\n")
	}
}

func (w vrplibWriter) nodes() {
	sites, u := w.p.Sites, w.p.Units
	w.section("DEMAND_SECTION", len(sites), func(i int) string { return u.FormatLoad(sites[i].Demand) })
	if w.p.Timed() {
		never := max(unlimited, int64(w.p.Horizon())/u.Time+1)
		w.section("TIME_WINDOW_SECTION", len(sites), func(i int) string {
			if sites[i].Window.Close == vrp.Forever {
				return fmt.Sprint(u.FormatTime(sites[i].Window.Open), " ", never)
			}
			return u.FormatTime(sites[i].Window.Open) + " " + u.FormatTime(sites[i].Window.Close)
		})
	}
	if slices.ContainsFunc(sites, func(s vrp.Site) bool { return s.Service != 0 }) {
		w.section("SERVICE_TIME_SECTION", len(sites), func(i int) string { return u.FormatTime(sites[i].Service) })
	}
}

func (w vrplibWriter) fleet() {
	if !w.listsVehicles() {
		return
	}
	u := w.p.Units
	section := func(name string, row func(*vrp.VehicleType) string) {
		w.section(name, len(w.roster), func(i int) string { return row(&w.p.Vehicles[w.roster[i]]) })
	}
	section("CAPACITY_SECTION", func(v *vrp.VehicleType) string { return u.FormatLoad(v.Capacity) })
	section("VEHICLES_DEPOT_SECTION", func(v *vrp.VehicleType) string { return strconv.Itoa(v.Start + 1) })
	section("VEHICLES_FIXED_COST_SECTION", func(v *vrp.VehicleType) string { return u.FormatCost(v.FixedCost) })
	section("VEHICLES_UNIT_DISTANCE_COST_SECTION", func(v *vrp.VehicleType) string { return costPerDistance(v, u).String() })
}
