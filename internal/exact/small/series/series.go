// Package series counts small independent sets in large sparse graphs, in time
// linear in the graph and single-exponential in the size of the sets.
//
// # The known methods
//
// Let Z be the polynomial that counts the independent sets by size. Its
// coefficients are global, but those of log Z are sums over small connected
// subgraphs: that is the cluster expansion. Patel and Regts compute them in that
// way, as power sums of the inverse roots of Z, and Newton's identities turn power
// sums back into coefficients.
//
// Deleting the vertices one by one writes Z as a telescoping product of ratios
// Z(G)/Z(G-v). Weitz showed that each ratio is that at the root of a tree, the tree
// of self-avoiding walks from v. Where a graph has no short cycle, that tree starts
// like the universal cover, on which belief propagation is exact.
//
// # What is changed here
//
// The power sums come from Weitz's recursion, run on power series with integer
// coefficients, and not from a list of subgraphs. Cutting the series at x^k cuts
// the tree at depth k with no error. Belief propagation runs on series too, and
// needs only half their order. The same is done for a second polynomial, which
// counts left sets by their neighbours (model.go). Vertices of very high degree,
// the hubs, are taken out by cutset conditioning.
//
// # Reading order
//
// Start with the example in docs/series.md, which also has the proofs. A call
//
//  1. chooses a plan, and with it the hubs (plan.go);
//  2. finds vertices that meet the short cycles of the rest (cycles.go);
//  3. deletes them one by one (telescope.go), and takes each ratio from its walk
//     tree (walk.go, closed.go) or from an equal ball (memo.go, slide.go);
//  4. runs belief propagation on what remains (forest.go, propagation.go), and
//     corrects for the cycles that are just short enough to matter;
//  5. puts the hubs back (condition.go), with the low orders of all branches from
//     one list of small clusters (clusters.go, table.go) or from a closed form
//     (tail.go), and applies Newton's identities (expansion.go).
//
// Steps 3 and 4 run on machine words (ring.go), modulo as many numbers as a proven
// bound asks for (bound.go). The plan's price starts in cost.go; no count depends
// on it. Callers admit that price before they run the plan.
package series

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// A Count is planned, and ready to run if its cost is admitted. Planning takes
// linear time at most; if the job ends first, the cost means nothing.
type Count struct {
	Cost job.Cost
	Run  func(*job.Job) ([]*big.Int, error)
}

// Sizes plans to count the independent sets of 0 to k vertices. It needs
// 0 ≤ k ≤ a.Len().
func Sizes(j *job.Job, a *adjacency.Graph, k int) Count {
	p := newPlan(j, a, model{order: k})
	return Count{p.cost, func(j *job.Job) ([]*big.Int, error) { return p.sizes(j, a) }}
}

// Neighborhoods plans to count, at index r, the sets of l left vertices that have
// r neighbours, with no trailing zeros. It needs l ≥ 0.
func Neighborhoods(j *job.Job, a *adjacency.Graph, l int) Count {
	if l > a.Left {
		return Count{Run: func(*job.Job) ([]*big.Int, error) { return nil, nil }}
	}
	p := newPlan(j, a, model{leftOnly: true, order: l})
	return Count{p.cost, func(j *job.Job) ([]*big.Int, error) { return p.neighborhoods(j, a) }}
}

func (p *plan) sizes(j *job.Job, g *adjacency.Graph) ([]*big.Int, error) {
	z, err := p.expand(j, g)
	if err != nil {
		return nil, err
	}
	counts := make([]*big.Int, len(z))
	for k := range z {
		// Zero is the empty polynomial.
		z[k].grow(1)
		counts[k] = &z[k][0]
	}
	return counts, nil
}

func (p *plan) neighborhoods(j *job.Job, g *adjacency.Graph) ([]*big.Int, error) {
	z, err := p.expand(j, g)
	if err != nil {
		return nil, err
	}
	return profile.Trimmed(z[p.order]), nil
}

// expand carries out the plan, and returns the polynomial of g.
func (p *plan) expand(j *job.Job, g *adjacency.Graph) (expansion, error) {
	if err := j.Err(); err != nil {
		return nil, err
	}
	if p.order == 0 {
		return expansion{constant(1)}, nil
	}
	// No WorkLimit admits such a plan, whose series may not even fit an int.
	if math.IsInf(p.cost.Work, 1) {
		return nil, j.Admit(p.cost, "a smaller size")
	}
	j = p.limitWorkers(j)
	var scope memory.Scope
	defer scope.Close()
	g, err := p.prepare(j.Part(0, 0), &scope, g)
	if err != nil {
		return nil, err
	}
	share := 1 - p.work.hubs/p.work.total()
	sums, err := p.powerSums(j.Part(0, share), g)
	if err != nil {
		return nil, err
	}
	if len(p.hubs) == 0 {
		return exponential(j, sums)
	}
	return condition(j.Part(share, 1), g, p, sums)
}

// limitWorkers returns j with no more workers than pay, and than fit into memory.
func (p *plan) limitWorkers(j *job.Job) *job.Job {
	j = j.Within(p.cost.Memory, p.workerMemory)
	if p.serial {
		j.Workers = 1
	}
	return j
}

// prepare returns g without its hubs, and renumbered, if the plan needs either. The
// result lasts as long as the scope.
func (p *plan) prepare(j *job.Job, scope *memory.Scope, g *adjacency.Graph) (*adjacency.Graph, error) {
	if len(p.hubs) == 0 && !p.renumber {
		return g, nil
	}
	n := newNumbering(j, scope, g, hubVertices(p.hubs), math.MaxInt, p.sortSiblings)
	if n.Err() != nil {
		return nil, n.Err()
	}
	// The hubs are not in the new graph, so only these lists tie them to it.
	for i := range p.hubs {
		if err := j.Err(); err != nil {
			return nil, err
		}
		p.hubs[i].neighbors = n.renamed(g.Neighbors(p.hubs[i].twins[0]))
	}
	h := n.draft()
	return h, inBatches(j, h.Len(), func(_, from, to int) error {
		finishRows(h, from, to)
		return nil
	})
}

// powerSums returns x Z'/Z for a graph that has no hubs to condition on.
func (p *plan) powerSums(j *job.Job, g *adjacency.Graph) (expansion, error) {
	stage := stages(j, p.work.search, p.work.heavy, p.work.light, p.work.messages)
	c, sums := newTelescope(g, p, j.Workers), make(expansion, p.order+1)
	roots, heavy := rootOrder(g, c.degrees(), p.lightDegree)
	var (
		tight []int32
		err   error
	)
	if p.messages {
		// Only the roots that meet a short cycle are kept, in the same order.
		roots, tight, err = p.sortRoots(stage[0], g, roots)
	} else if p.slide && heavy == 0 {
		c.slide, err = slides(j.Part(0, 0), g)
	}
	if err != nil {
		return nil, err
	}
	heavy = 0 // again, as some may have been dropped
	for heavy < len(roots) && g.Degree(roots[heavy]) > p.lightDegree {
		heavy++
	}
	// Each stage is sized for the graph that it meets. With the heavy vertices gone, there
	// are fewer powers of y and fewer moduli.
	for i, group := range [][]int32{roots[:heavy], roots[heavy:]} {
		if len(group) == 0 {
			continue
		}
		lost, err := c.deleteAll(stage[1+i], group, p.model, boundOf(g, c.degrees(), p.model))
		if err != nil {
			return nil, err
		}
		sums.add(lost)
	}
	cycles, err := tightSums(j.Part(0, 0), c, tight, p.model)
	if err != nil {
		return nil, err
	}
	sums.add(cycles)
	// Without messages no edge is left by now, and this only adds the isolated vertices.
	f, err := newForest(j, g, c.degrees(), p.bulkRadius)
	if err != nil {
		return nil, err
	}
	rest, err := forestSums(stage[3], f, p.model, boundOf(g, c.degrees(), p.model))
	if err != nil {
		return nil, err
	}
	sums.add(rest)
	return sums, nil
}

// stages splits the progress of j in proportion to the given amounts of work.
func stages(j *job.Job, work ...float64) []*job.Job {
	total, done := 1.0, 0.0 // from 1, as all the amounts may be 0
	for _, w := range work {
		total += w
	}
	parts := make([]*job.Job, len(work))
	for i, w := range work {
		parts[i] = j.Part(done/total, (done+w)/total)
		done += w
	}
	return parts
}
