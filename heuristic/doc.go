// Package heuristic finds good plans quickly and proves nothing about them.
//
// Greedy and Savings are the classical constructions. Search is the strong
// method: ruin and recreate under simulated annealing, which also recombines
// the routes of the good plans that it meets.
//
// Every function takes a problem that passes Validate, aims at its objective,
// and returns either a plan that keeps every rule or nil. Nil does not mean
// that no plan exists, and a plan that skips everyone has no routes.
// The package offers no bound, and knows no LP solver and no clock.
package heuristic
