package matching

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// The vertices that are in no block.
const (
	Always int32 = -1 // in every maximum set
	Never  int32 = -2 // in none
)

// A Decomposition describes all the maximum independent sets of a graph, after
// Dulmage and Mendelsohn.
//
// Fix a maximum matching. A maximum set holds every unmatched vertex and one end
// of each matched pair. If it takes the left end of a pair, it cannot take the
// right end of any pair adjacent to that, and so must take that pair's left end.
// Pairs that the unmatched vertices force drop out, and pairs that force one
// another merge into a block. What is left is a partial order on the blocks, and
// the maximum sets are its downsets: they take the left vertices of the blocks in
// a downset, and the right vertices of the others.
type Decomposition struct {
	// Block holds the block of each vertex, or Always, or Never.
	Block []int32

	// Kernel has a left and a right vertex for each block, and as many maximum
	// sets as the graph. Left vertex b is joined to right vertex b, and to those of
	// the blocks that b forces directly, which all have higher numbers. A
	// connected regular graph shrinks to a single edge.
	Kernel *adjacency.Graph
}

// Decompose takes the time of a matching.
func Decompose(j *job.Job, g *adjacency.Graph) (*Decomposition, error) {
	mate, err := Maximum(j, g)
	if err != nil {
		return nil, err
	}
	s := search{poller: j.Poller(), graph: g, mate: mate, done: make([]bool, g.Len())}
	block := make([]int32, g.Len())
	s.placeForced(block)
	blocks := s.placeStrongComponents(block)
	if err := s.poller.Err(); err != nil {
		return nil, err
	}
	var edges []csr.Pair
	for v := range int32(g.Left) {
		for _, w := range g.Neighbors(v) {
			if block[v] >= 0 && block[w] >= 0 && (block[w] != block[v] || w == mate[v]) {
				edges = append(edges, csr.Pair{block[v], block[w]})
			}
		}
	}
	return &Decomposition{Block: block, Kernel: adjacency.Join(csr.Build(blocks, blocks, edges))}, nil
}

// MaxSetKernel returns the Kernel of g's Decomposition.
func MaxSetKernel(j *job.Job, g *adjacency.Graph) (*adjacency.Graph, error) {
	d, err := Decompose(j, g)
	if err != nil {
		return nil, err
	}
	return d.Kernel, nil
}

// A search follows the implications depth first: taking a vertex means taking
// the mate of each neighbour.
type search struct {
	poller   job.Poller
	graph    *adjacency.Graph
	mate     []int32
	done     []bool // set for both ends of a pair
	finished []int32
	stack    []frame
}

type frame struct{ vertex, next int32 }

// placeForced marks the unmatched vertices, and the pairs that they force.
func (s *search) placeForced(block []int32) {
	for v, mate := range s.mate {
		if mate == none {
			s.from(int32(v))
		}
	}
	for _, v := range s.finished {
		block[v] = Always
		if mate := s.mate[v]; mate != none {
			block[mate] = Never
		}
	}
}

// placeStrongComponents numbers the blocks in topological order, and counts them,
// by Kosaraju's two searches: from left ends the implications run forwards, and
// from right ends back.
func (s *search) placeStrongComponents(block []int32) (blocks int) {
	forced := slices.Clone(s.done)
	s.finished = nil
	for v := range int32(s.graph.Left) {
		s.from(v)
	}
	order := s.finished
	s.done = forced
	s.finished = nil
	for _, v := range slices.Backward(order) {
		s.finished = s.finished[:0]
		s.from(s.mate[v])
		for _, w := range s.finished {
			block[w] = int32(blocks)
			block[s.mate[w]] = int32(blocks)
		}
		if len(s.finished) > 0 {
			blocks++
		}
	}
	return blocks
}

// from appends to finished what root implies and no earlier search has reached.
// It gives up once the job has ended.
func (s *search) from(root int32) {
	s.enter(root)
	for len(s.stack) > 0 && !s.poller.Stopped(1) {
		top := &s.stack[len(s.stack)-1]
		if top.next == s.graph.Start[top.vertex+1] {
			s.finished = append(s.finished, top.vertex)
			s.stack = s.stack[:len(s.stack)-1]
			continue
		}
		neighbor := s.graph.Adjacent[top.next]
		top.next++
		s.enter(s.mate[neighbor]) // matched, or the matching could grow
	}
}

func (s *search) enter(v int32) {
	if s.done[v] || s.poller.Err() != nil {
		return
	}
	s.done[v] = true
	if mate := s.mate[v]; mate != none {
		s.done[mate] = true
	}
	s.stack = append(s.stack, frame{v, s.graph.Start[v]})
}
