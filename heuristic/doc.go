// Package heuristic finds good plans quickly and proves nothing about them.
//
// Greedy and Savings are the classical constructions. Search is the strong
// method: ruin and recreate under simulated annealing.
//
// Every function takes a problem that passes Validate, and returns either a
// plan that keeps every rule or nil. Nil does not mean that no plan exists.
// The package knows no bound, no LP and no clock.
package heuristic
