package task

import "github.com/colonnade-vrp/colonnade/vrp"

// Step is a step of a certificate, as a node hands it over. It holds for the node's plans that
// beat the incumbent of that moment, and so for those that beat any later one.
//
// Of a node's steps of kind verifier.Close, each has a higher bound than the one before. Any of them
// can be checked after all its other steps, so only the latest need be kept.
type Step struct {
	// Node is the Path of its node.
	Node string
	// Kind is one of package verifier's, and Body the JSON of its duals or its question, if any.
	Kind string
	Body []byte
	// Bound is the cost up to which it could close the node.
	Bound vrp.Cost
}

// Path names a node of a certificate by the answers that lead to it from the root.
func (n *Node) Path() string {
	if n.Decision.Question == Nothing {
		return n.Answers
	}
	return Child(n.Answers, n.Decision.Yes)
}

// Child returns the Path of a node's child.
func Child(path string, yes bool) string {
	if yes {
		return path + "y"
	}
	return path + "n"
}
