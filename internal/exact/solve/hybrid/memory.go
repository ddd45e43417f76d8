package hybrid

import "github.com/sharpbis/bis/internal/exact/problem"

// nodeBytes estimates the node of a graph.
func (s *Solver) nodeBytes(g *problem.Graph) float64 {
	sums := 2.0 // its result, and as much again in its weights
	if s.purpose == problem.Marginalizing {
		sums += float64(g.Len())
	}
	return partBytes(g) + float64(sums*s.semiring.Bytes(g.TotalMass()))
}

// someNodes estimates up to n nodes of the usual size.
func (c *census) someNodes(n int) float64 {
	return float64(c.bytes * min(1, float64(n)/max(1, c.parts)))
}

// nodesPerTask counts the task and an opened node above it.
const nodesPerTask = 2

// topBytes estimates the nodes that are held throughout.
func (s *Solver) topBytes() float64 {
	c := &s.census
	if s.purpose == problem.Sampling { // the whole tree, and the tables of some leaves
		return c.bytes + min(s.tuning.leafBytes, float64(c.parts*c.leafBytes))
	}
	return s.keptBytes + s.nodeBytes(s.root.graph) + c.someNodes(nodesPerTask*s.tuning.tasks)
}

// workerBytes estimates a worker's leaf, path and draft.
func (s *Solver) workerBytes() float64 {
	c := &s.census
	// Each level of the path holds the nodes of both sides.
	return c.leafBytes + c.someNodes(2*c.depth) + draftBytes(s.root.graph)
}

// partBytes estimates a part with its node and its share of a side, less the numbers.
func partBytes(g *problem.Graph) float64 {
	const bytesPerEntry = 40
	return float64(bytesPerEntry * float64(g.Len()+g.NumEdges()))
}

// draftBytes estimates the two matrices of bits in the draft of a graph.
func draftBytes(g *problem.Graph) float64 {
	const pairsPerByte = 4
	return float64(float64(g.Len())*float64(g.Len())) / pairsPerByte
}
