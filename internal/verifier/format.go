package verifier

// Version is the latest version of the format. Every earlier one is read as well.
const Version = 1

// The claims.
const (
	Optimal    = "optimal"    // the plan costs Bound, and none costs less
	Bounded    = "bound"      // no plan costs less than Bound
	Infeasible = "infeasible" // there is no plan
)

// The kinds of step.
const (
	Fix       = "fix"       // narrows the arcs to the routes that a cheaper plan could have
	Enumerate = "enumerate" // replaces the graphs by a pool of those routes
	Shrink    = "shrink"    // keeps just those routes of a pool
	Branch    = "branch"    // divides a node; the steps for "yes" follow, and then those for "no"
	Close     = "close"     // ends a node by the bound of its duals, or without any, by counting vehicles
)

// The questions.
const (
	AskArc      = "arc"      // does a route go straight from A to B? Zero is the depot at either end.
	AskEdge     = "edge"     // are the customers A and B next to each other?
	AskEntries  = "entries"  // is Set entered more than B times?
	AskFleet    = "fleet"    // do more than B routes count in row A of the fleet?
	AskType     = "type"     // does type B serve customer A?
	AskTogether = "together" // are the customers A and B on one route?
)

// Marks in a problem, and the resources.
const (
	NoRoad    = -1      // the distance of a forbidden arc
	Forever   = 1 << 60 // the close of a window that has no end
	Stops     = 0
	Time      = 1
	FirstLoad = 2 // the other loads follow
)

// Header is the first line of a certificate.
type Header struct {
	Version int     `json:"version"`
	Claim   string  `json:"claim"`
	Bound   int64   `json:"bound"`
	Plan    []Route `json:"plan"` // nil if none was found
	Problem Problem `json:"problem"`
}

// Route is the trip of one vehicle. Here and below, a customer is its index in Problem.Sites.
type Route struct {
	Vehicle int   `json:"vehicle"`
	Stops   []int `json:"stops"`
}

// Problem is a routing problem in integers.
type Problem struct {
	Depots   int       `json:"depots"`
	Sites    []Site    `json:"sites"` // the depots, and then the customers
	Vehicles []Vehicle `json:"vehicles"`
	Distance [][]int64 `json:"distance"`
	Travel   [][]int64 `json:"travel"`
	Decimals int       `json:"decimals"` // of a cost in the user's units, only for printing
}

// Site is a depot or a customer.
type Site struct {
	Demands  []int64 `json:"demands"`
	Service  int64   `json:"service"`
	Windows  []Span  `json:"windows"` // service starts within one of them
	Optional bool    `json:"optional"`
	Penalty  int64   `json:"penalty"` // for leaving it out
	Barred   []int   `json:"barred"`  // the vehicle types that may not serve it
}

// Span is a range that includes both its ends.
type Span struct {
	Min int64 `json:"min"`
	Max int64 `json:"max"`
}

// Vehicle is a type of vehicle.
type Vehicle struct {
	Count       int64   `json:"count"`
	Start       int     `json:"start"`
	End         int     `json:"end"`
	Open        bool    `json:"open"` // whether a route ends at its last customer
	Shift       Span    `json:"shift"`
	Capacities  []int64 `json:"capacities"`
	FixedCost   int64   `json:"fixed_cost"`
	PerDistance int64   `json:"per_distance"`
}

// Step is a line after the first.
type Step struct {
	Kind     string   `json:"step"`
	Duals    *Duals   `json:"duals"`
	Question Question `json:"question"`
}

// Question divides the plans of a node in two.
type Question struct {
	Ask string `json:"ask"`
	A   int    `json:"a"`
	B   int    `json:"b"`
	Set []int  `json:"set,omitempty"`
}

// Duals are multipliers of the rows that every plan of a node keeps, in steps of 1/Scale of a cost.
type Duals struct {
	Scale       int64         `json:"scale"`
	Floor       int64         `json:"floor"` // the bound that they are said to give
	Customers   []int64       `json:"customers"`
	Fleet       []int64       `json:"fleet"`              // for each type, the customers left out, and all vehicles
	Branches    []int64       `json:"branches,omitempty"` // for each answer that bounds the entries into a set
	Capacity    []CapacityCut `json:"capacity,omitempty"`
	Rank1       []Rank1Cut    `json:"rank1,omitempty"`
	Relaxations []Relaxation  `json:"relaxations,omitempty"` // for each type, unless the node has a pool
}

// CapacityCut says that at least so many routes visit a set.
type CapacityCut struct {
	Set    []int `json:"set"`
	Routes int64 `json:"routes"`
	Dual   int64 `json:"dual"`
}

// Rank1Cut adds up the rows of its members, each times its weight over the denominator, and rounds both sides down.
type Rank1Cut struct {
	Members     []int `json:"members"`
	Weights     []int `json:"weights"`
	Denominator int   `json:"denominator"`
	Dual        int64 `json:"dual"`
	Vertices    []int `json:"vertices,omitempty"` // labeling keeps a remainder on the arcs between these
	Arcs        []int `json:"arcs,omitempty"`     // and on these, each a tail and a head
}

// Relaxation says which rules labeling keeps. Any choice is sound.
type Relaxation struct {
	Resources []int   `json:"resources"`         // fixing narrows the first
	Ignored   int     `json:"ignored,omitempty"` // so many of the last count only in enumeration
	Memories  [][]int `json:"memories"`          // for each customer, those that a path still remembers there
}
