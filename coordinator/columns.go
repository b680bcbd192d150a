package coordinator

import "github.com/colonnade-vrp/colonnade/internal/task"

// column names a route in the pool.
type column int32

// columnPool holds once each route that some open node starts from.
type columnPool struct {
	slots []slot
	byKey map[string]column
	free  []column
	bytes int64
}

type slot struct {
	route   task.Route
	holders int
}

func (s *slot) bytes() int64 { return 128 + 6*int64(len(s.route.Stops)) }

// hold adds a holder to each route.
func (p *columnPool) hold(routes []task.Route) []column {
	if p.byKey == nil {
		p.byKey = map[string]column{}
	}
	columns := make([]column, len(routes))
	for i, r := range routes {
		key := r.Key()
		c, ok := p.byKey[key]
		if !ok {
			c = p.vacancy()
			p.slots[c], p.byKey[key] = slot{route: r}, c
			p.bytes += p.slots[c].bytes()
		}
		p.slots[c].holders++
		columns[i] = c
	}
	return columns
}

func (p *columnPool) vacancy() column {
	if last := len(p.free) - 1; last >= 0 {
		c := p.free[last]
		p.free = p.free[:last]
		return c
	}
	p.slots = append(p.slots, slot{})
	return column(len(p.slots) - 1)
}

// release takes a holder from each column, and returns the routes.
func (p *columnPool) release(columns []column) []task.Route {
	routes := make([]task.Route, len(columns))
	for i, c := range columns {
		s := &p.slots[c]
		routes[i] = s.route
		if s.holders--; s.holders == 0 {
			delete(p.byKey, s.route.Key())
			p.bytes -= s.bytes()
			*s, p.free = slot{}, append(p.free, c)
		}
	}
	return routes
}
