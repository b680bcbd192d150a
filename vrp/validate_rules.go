package vrp

import (
	"cmp"
	"errors"
	"fmt"
)

// validateRules checks what only a customer can have.
func (p *Problem) validateRules(i int) error {
	s, u := &p.Sites[i], p.Units
	if i < p.Depots {
		if len(s.ExtraDemand)+len(s.Windows)+len(s.Barred) > 0 || s.Optional || s.Penalty != 0 {
			return errors.New("a depot can have no demand, second window, penalty or barred vehicle type")
		}
		return nil
	}
	if s.Penalty != 0 && !s.Optional {
		return errors.New("it has a penalty but is not optional")
	}
	return cmp.Or(
		p.validateExtra("demand", s.ExtraDemand),
		checkAmount("penalty", s.Penalty, u.Cost),
		s.validateWindows(u),
		p.validateBarred(s.Barred),
	)
}

// validateExtra checks the amounts of the load dimensions after the first.
func (p *Problem) validateExtra(what string, amounts []Load) error {
	if 1+len(amounts) != p.Dimensions() {
		return fmt.Errorf("the number of load dimensions is %d in its %s, but %d in the capacity of %s",
			1+len(amounts), what, p.Dimensions(), p.typeLabel(0))
	}
	for d, amount := range amounts {
		if err := checkAmount(what, amount, p.Units.Load); err != nil {
			return fmt.Errorf("%w%s", err, p.inDimension(d+1))
		}
	}
	return nil
}

func (s *Site) validateWindows(u Units) error {
	switch n := len(s.Windows); {
	case n == 0:
		return nil
	case n > MaxWindows:
		return fmt.Errorf("%d windows pass the limit of %d", n, MaxWindows)
	case s.Window != Window{s.Windows[0].Open, s.Windows[n-1].Close}:
		return errors.New("the window does not span the list of windows")
	}
	for i, w := range s.Windows {
		if err := w.validate("window", u); err != nil {
			return err
		}
		if i > 0 && w.Open <= s.Windows[i-1].Close {
			return fmt.Errorf("the window that starts at %s does not come after the one before it", u.moment(w.Open))
		}
	}
	return nil
}

func (p *Problem) validateBarred(barred []int) error {
	for i, k := range barred {
		if !p.isVehicleType(k) {
			return fmt.Errorf("it bars vehicle type %d, but there are only %d", k+1, len(p.Vehicles))
		}
		if i > 0 && k <= barred[i-1] {
			return errors.New("the barred vehicle types are not in order")
		}
	}
	return nil
}

// maxRanking bounds the number of customers times the Ceiling where fewest
// vehicles come first, so that one integer can rank plans by both.
const maxRanking = 1 << 58

func (p *Problem) validateObjective() error {
	switch p.Objective {
	case LeastCost:
		return nil
	case FewestVehicles:
		if ceiling, limit := p.Ceiling(), maxRanking/Cost(p.Customers()+1); ceiling > limit {
			return fmt.Errorf("a plan could cost %s, which passes the limit of %s for fewest vehicles first",
				p.Units.FormatCost(ceiling), p.Units.FormatCost(limit))
		}
		return nil
	}
	return fmt.Errorf("there is no objective %d", p.Objective)
}
