package labeling

// An arc is short if a path could take this many such arcs for each vertex of
// the network before a resource ran out.
const shortArcsPerVertex = 64

// ShortCycles returns the groups of vertices among which a path could circle
// while using next to nothing of the first few resources. Unless the members of
// each group remember one another, a search with negative costs may never end.
func (n *Network) ShortCycles(resources int) [][]int32 {
	vertices := n.Vertices()
	short := make([]int64, resources)
	for r := range short {
		span := n.span(r)
		short[r] = (span.Max - span.Min) / int64(shortArcsPerVertex*vertices)
	}
	out, in := make([][]int32, vertices), make([][]int32, vertices)
arcs:
	for a, arc := range n.Arcs {
		for r, limit := range short {
			if n.Use[a*n.Resources+r] > limit {
				continue arcs
			}
		}
		out[arc.From] = append(out[arc.From], arc.To)
		in[arc.To] = append(in[arc.To], arc.From)
	}

	// Kosaraju's two passes find the strongly connected components.
	var order []int32
	seen := make([]bool, vertices)
	for v := range int32(vertices) {
		order = postorder(out, v, seen, order)
	}
	clear(seen)
	var groups [][]int32
	for i := len(order) - 1; i >= 0; i-- {
		if group := postorder(in, order[i], seen, nil); len(group) > 1 {
			groups = append(groups, group)
		}
	}
	return groups
}

func postorder(next [][]int32, v int32, seen []bool, order []int32) []int32 {
	if seen[v] {
		return order
	}
	seen[v] = true
	for _, w := range next[v] {
		order = postorder(next, w, seen, order)
	}
	return append(order, v)
}
