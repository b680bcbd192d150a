package vrp_test

import (
	"errors"
	"testing"

	"github.com/colonnade-vrp/colonnade/vrp"
)

func message(errs ...error) string {
	if err := errors.Join(errs...); err != nil {
		return err.Error()
	}
	return ""
}

// The plan meets a capacity and a window exactly, so that one step less breaks them.
func TestCheckNamesTheRuleThatAProblemAdds(t *testing.T) {
	changes{
		"": func(*vrp.Problem) {},
		"route 1: the load 9 passes the capacity 8": func(p *vrp.Problem) {
			p.Vehicles[0].Capacity--
		},
		`route 1: customer "b c" is reached at 27, after its window closes at 26`: func(p *vrp.Problem) {
			p.Sites[2].Window.Close--
		},
		"route 3: the vehicle returns to depot hub at 60, after its time window closes at 59": func(p *vrp.Problem) {
			p.Vehicles[0].Shift.Close = 59
		},
		"route 3: there is no road from customer 3 to depot hub": func(p *vrp.Problem) {
			p.Distance[3][0] = vrp.NoRoad
		},
		"too many vehicles: the plan uses 2, but the fleet has 1": func(p *vrp.Problem) {
			p.Vehicles[0].Count--
		},
	}.run(t, func(p *vrp.Problem) string { return message(p.Check(plan([]int{1, 2}, nil, []int{3}))...) })
}

func TestCheckTakesAnyPlan(t *testing.T) {
	wrongType := plan([]int{1, 2}, []int{3})
	wrongType.Routes[1].Vehicle = 4
	for want, broken := range map[string]*vrp.Plan{
		"there is no plan":                                         nil,
		"customer 3 is missing: no route visits it":                plan([]int{1, 2}),
		"route 2: the stop 0 is not a customer: those are 1 to 3":  plan([]int{1, 2}, []int{3, 0}),
		"route 2: the stop 99 is not a customer: those are 1 to 3": plan([]int{1, 2}, []int{3, 99}),
		"route 2: there is no vehicle type 5":                      wrongType,
		"customer a is visited 2 times, more than once\n" +
			"too many vehicles: the plan uses 3, but the fleet has 2": plan([]int{1, 2}, []int{3}, []int{1}),
	} {
		if got := message(street().Check(broken)...); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}
