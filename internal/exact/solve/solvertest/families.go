package solvertest

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// A Family is a kind of core that a solver may accept.
type Family string

// The families.
const (
	TwoSided Family = "two-sided"
	Sideless Family = "sideless" // exclusions alone
	Ordered  Family = "ordered"  // implications alone
	Mixed    Family = "mixed"    // both kinds of edge, so that an assignment may be void
)

// All is for a solver that accepts any core.
var All = []Family{TwoSided, Sideless, Ordered, Mixed}

func orTwoSided(families []Family) []Family {
	if len(families) == 0 {
		return []Family{TwoSided}
	}
	return families
}

// Random returns a shape with n vertices, each pair of which is joined with the given
// chance. For TwoSided, that is each pair across the sides.
func (f Family) Random(rng *rand.Rand, n int, chance float64) problem.Shape {
	if f == TwoSided {
		return twoSided(testkit.Must(bipartite.Random(n/2, n-n/2, chance, rng)))
	}
	var edges []problem.Edge
	// Implications follow a hidden order, so they form no cycle, and point both up
	// and down in the numbering.
	name := rng.Perm(n)
	for u := range n {
		for v := range u {
			if rng.Float64() < chance {
				from, to := int32(name[u]), int32(name[v])
				edges = append(edges, problem.Edge{From: from, To: to, Link: f.link(rng)})
			}
		}
	}
	return problem.Linked(n, edges)
}

func (f Family) link(rng *rand.Rand) problem.Link {
	if f == Ordered || f == Mixed && rng.IntN(2) == 0 {
		return problem.Implies
	}
	return problem.Excludes
}

func twoSided(g *bipartite.Graph) problem.Shape {
	return problem.TwoSided(testkit.Must(convert.Graph(g)))
}

// input returns a shape whose cores are small enough for the definition, with up to
// extra pendants and twins to be folded into them.
func (f Family) input(rng *rand.Rand, extra int) problem.Shape {
	if f == TwoSided {
		g := testkit.Must(bipartite.Random(4+rng.IntN(5), 4+rng.IntN(5), 0.3+0.4*rng.Float64(), rng))
		return twoSided(testkit.Decorated(g, rng, extra))
	}
	return f.Decorated(f.Random(rng, 6+rng.IntN(7), 0.3+0.35*rng.Float64()), rng, extra)
}

// Decorated returns s with up to most new vertices, each a pendant on an earlier one, or
// a twin of one where folding can undo that. The result has no sides.
func (f Family) Decorated(s problem.Shape, rng *rand.Rand, most int) problem.Shape {
	for range rng.IntN(most + 1) {
		edges, fresh := slices.Collect(s.Edges), int32(s.Len())
		old := rng.Int32N(fresh)
		var actives [2]bool
		for place := range s.Degree(old) {
			actives[s.Link(old, place).Active()] = true
		}
		switch rng.IntN(4) {
		case 0:
			edges = append(edges, problem.Edge{From: old, To: fresh, Link: f.link(rng)})
		case 1:
			edges = append(edges, problem.Edge{From: fresh, To: old, Link: f.link(rng)})
		default:
			if actives[algebra.Out] && actives[algebra.In] { // its twin would stay in the core
				continue
			}
			for place, w := range s.Neighbors(old) {
				edges = append(edges, problem.Edge{From: fresh, To: w, Link: s.Link(old, place)})
			}
		}
		s = problem.Linked(s.Len()+1, edges)
	}
	return s
}

// Cores returns the cores of a shape and their weights.
func Cores(j *job.Job, s problem.Shape, a *algebra.Semiring) ([]*problem.Graph, []algebra.Weight) {
	reduced := testkit.Must(fold.Reduce(j, problem.Of(s, a)))
	return reduced.Cores, testkit.Must(reduced.Weights(j, a, a.BaseWeights(), problem.Sampling))
}
