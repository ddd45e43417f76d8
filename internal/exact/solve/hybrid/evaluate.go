package hybrid

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/dense"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// A result is the sum over a graph, and for Marginalizing each vertex's part of it.
type result struct {
	sum       algebra.Value
	marginals []algebra.Value
}

// A node is a part with its weights, in one run.
type node struct {
	*part
	weights  []algebra.Weight
	branches []branch // by the hub's state, once it is opened
	result
	solved bool
	leaf   leafSampler
}

// A branch is a side with its weights.
type branch struct {
	side
	factor  algebra.Value    // of the fixed vertices
	weights []algebra.Weight // by the kinds of the side
	nodes   []*node
	product algebra.Product // of the side's factors, for Sampling
}

// A worker evaluates subtrees for one goroutine.
type worker struct {
	*Solver
	semiring *algebra.Semiring // the solver's, bound to the job
	job      *job.Job
	dense    dense.Workspace
	planner  planner
}

func (s *Solver) newWorker(j *job.Job, scope *memory.Scope) *worker {
	// The team reports the progress, and has shared out the cores already.
	alone := j.Part(0, 0)
	alone.Workers = 1
	w := &worker{Solver: s, semiring: s.semiring.For(j), job: alone}
	w.dense.Scope = scope
	return w
}

// open gives a node its branches.
func (w *worker) open(n *node) error {
	sides, err := w.split(w.job, &w.planner, n.part)
	if err != nil {
		return err
	}
	n.branches = make([]branch, len(sides))
	for state, side := range sides {
		n.branches[state], err = w.weigh(n, side)
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) weigh(n *node, s side) (branch, error) {
	weights, err := s.reduced.Weights(w.job, w.semiring, n.weights, w.purpose)
	b := branch{side: s, factor: n.graph.Factor(w.semiring, n.weights, s.fixed), weights: weights}
	for _, p := range s.parts { // the cores of a side share its kinds
		b.nodes = append(b.nodes, &node{part: p, weights: weights})
	}
	return b, err
}

// solve evaluates the subtree of a node, depth first.
func (w *worker) solve(n *node) (err error) {
	if n.isLeaf {
		n.result, err = w.solveLeaf(n.part, n.weights)
		n.solved = err == nil
		return err
	}
	if err := w.open(n); err != nil {
		return err
	}
	for _, b := range n.branches {
		for _, below := range b.nodes {
			if err := w.solve(below); err != nil {
				return err
			}
		}
	}
	return w.close(n)
}

// close adds up the branches of a node, whose own nodes are solved.
func (w *worker) close(n *node) error {
	// The order of the sums is that of the tree, so rounding does not depend on the workers.
	for state := range n.branches {
		r, err := w.sumBranch(&n.branches[state])
		if err != nil {
			return err
		}
		n.sum = w.semiring.Add(n.sum, r.sum)
		if state == algebra.Out { // the first side, whose slice is fresh and can hold the sums
			n.marginals = r.marginals
			continue
		}
		for v, within := range r.marginals {
			n.marginals[v] = w.semiring.Add(n.marginals[v], within)
		}
	}
	n.solved = true
	// Only a draw walks down again. Otherwise a worker holds no more than its path.
	if w.purpose != problem.Sampling {
		n.branches = nil
		n.weights = nil
	}
	return w.job.Err() // the semiring gives up in silence when its job ends
}

func (w *worker) sumBranch(b *branch) (r result, err error) {
	a := w.semiring
	sums, marginals := make([]algebra.Value, len(b.nodes)), make([][]algebra.Value, len(b.nodes))
	for i, n := range b.nodes {
		sums[i] = n.sum
		marginals[i] = n.marginals
	}
	switch w.purpose {
	case problem.Marginalizing:
		r.sum, r.marginals, err = b.reduced.Marginals(
			w.job, a, b.weights, b.factor, sums, marginals)
		if err != nil {
			return result{}, err
		}
		for v, state := range b.fixed.Fixed {
			if state == algebra.In { // the hub, and whatever it implies
				r.marginals[v] = r.sum
			}
		}
	case problem.Sampling: // a draw shares out its degree along the tree of this product
		b.product = a.Product(b.reduced.Factors(a, b.weights, sums))
		r.sum = a.Mul(b.factor, b.product.Value())
	default: // the short factors first, so that a long sum is multiplied once
		short := a.Mul(b.factor, a.MulAll(b.reduced.Factors(a, b.weights, nil)))
		r.sum = a.Mul(short, a.MulAll(sums))
	}
	return r, nil
}
