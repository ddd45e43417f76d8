package hybrid

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A sampler keeps the tree with its sums, and draws a set by walking down it. Only
// the leaves that it reaches need their tables, which it keeps while there is room.
type sampler struct {
	*Solver
	root  *node
	spare atomic.Int64 // bytes
}

// A leafSampler holds the tables of a leaf, if they were kept.
type leafSampler = atomic.Pointer[problem.Sampler]

// NewSampler runs the search, which must be planned for Sampling.
func (s *Solver) NewSampler(j *job.Job, weights []algebra.Weight) (problem.Sampler, error) {
	made := &sampler{Solver: s, root: &node{part: s.root, weights: weights}}
	made.spare.Store(int64(s.tuning.leafBytes))
	return made, s.newTeam(j).solve([]*node{made.root})
}

func (s *sampler) Sum() algebra.Value { return s.root.sum }

func (s *sampler) Draw(j *job.Job, rng *rand.Rand, degree int, choices []problem.Choice) error {
	return s.draw(j, rng, s.root, degree, choices)
}

func (s *sampler) draw(
	j *job.Job, rng *rand.Rand, n *node, degree int, choices []problem.Choice,
) error {
	if n.isLeaf {
		leaf, err := s.tablesOf(j, n)
		if err != nil {
			return err
		}
		return leaf.Draw(j, rng, degree, choices)
	}
	// A void side has a factor of 0, and so is never chosen.
	var terms [2]algebra.Term
	for state, b := range n.branches {
		terms[state] = algebra.Term{X: b.factor, Y: b.product.Value()}
	}
	state, fixedDegree, freeDegree := algebra.Choose(rng, degree, terms[:]...)
	b := &n.branches[state]
	if err := s.drawFixed(j, rng, n, b.fixed, fixedDegree, choices); err != nil {
		return err
	}
	drawCore := func(core, degree int, within []problem.Choice) error {
		return s.draw(j, rng, b.nodes[core], degree, within)
	}
	return b.reduced.Draw(j, rng, b.weights, b.product, freeDegree, drawCore, choices)
}

// drawFixed shares a degree among the vertices that an assignment fixes.
func (s *sampler) drawFixed(
	j *job.Job, rng *rand.Rand, n *node, fixed problem.Assignment,
	degree int, choices []problem.Choice,
) error {
	var vertices []int32
	var factors []algebra.Value
	for v, state := range fixed.Fixed {
		choices[v] = problem.Choice{State: state}
		vertices = append(vertices, v)
		factors = append(factors, n.weights[n.graph.Kind[v]][state])
	}
	if degree == 0 { // every share is 0, and no product is needed
		return nil
	}
	product := s.semiring.For(j).Product(factors)
	if err := j.Err(); err != nil {
		return err
	}
	for i, share := range product.Split(rng, degree) {
		choices[vertices[i]].Degree = share
	}
	return nil
}

func (s *sampler) tablesOf(j *job.Job, n *node) (problem.Sampler, error) {
	if kept := n.leaf.Load(); kept != nil {
		return *kept, nil
	}
	// Package dense overwrites its tables, and holds only residues, so it cannot draw.
	sweep := s.sweep(j, n.part, problem.Sampling)
	leaf, err := sweep.NewSampler(j.Part(0, 0), n.weights)
	if err != nil {
		return nil, err
	}
	// Two draws may make one leaf at once. Their tables are equal, so either will do.
	bytes := int64(sweep.Cost().Memory)
	left := s.spare.Add(-bytes)
	if left >= 0 {
		n.leaf.Store(&leaf)
	} else {
		s.spare.Add(bytes)
	}
	return leaf, nil
}
