// Package fold folds pendant vertices and twins into their neighbours, and
// splits what is left into connected cores.
//
// These are the leaf and twin reduction rules of independent-set algorithms, in
// weighted form: a vertex that has swallowed others weighs the sum over them.
// Folding a pendant is one step of variable elimination with a separator of one
// vertex. What is ours is that folding does no arithmetic. It records recipes,
// and vertices that were built alike share one kind, so a million clones cost
// twenty multiplications when [Reduced.Weights] follows the recipes. The log of
// merges lets marginals and random sets be traced back to the graph given.
//
// Read reduced.go and folder.go; then weights.go and unfold.go, which do
// the arithmetic; and refine.go last.
package fold

import (
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// Reduced is a graph after folding. It has kinds of its own: first those that it
// inherits from the graph, and then those that merges made.
type Reduced struct {
	Cores []*problem.Graph
	Loose []int32 // the vertices that were left with no neighbour, by kind

	kindOf    []int32           // by vertex of the graph given
	recipes   []*problem.Recipe // by kind
	inherited []int32           // the graph's kind for each of the first kinds
	parts     [][2]int32        // the kinds that each later kind was made of
	merges    []merge
}

// A merge records that keep swallowed gone, and so became of this kind.
type merge struct{ keep, gone, kind int32 }

// Reduce folds g in time nearly linear in its size, and numbers each core by its
// shape, so that plans do not depend on how g was numbered.
func Reduce(j *job.Job, g *problem.Graph) (*Reduced, error) {
	var scope memory.Scope
	defer scope.Close()
	f := Folder{space: memory.Scratch[int32](&scope, arrays*g.Len())}
	r, err := f.fold(j, g, problem.Assignment{}, problem.BreadthFirst)
	if err != nil {
		return nil, err
	}
	for i, core := range r.Cores {
		if order := intrinsicOrder(core); order != nil {
			r.Cores[i], err = core.Renumbered(j, order)
			if err != nil {
				return nil, err
			}
		}
	}
	return r, j.Err()
}

// Refold folds the vertices of g that an assignment leaves free. The cores keep
// the order of g, and it takes some tens of nanoseconds an edge.
func (f *Folder) Refold(j *job.Job, g *problem.Graph, s problem.Assignment) (*Reduced, error) {
	return f.fold(j, g, s, problem.Inherited)
}

// Whole returns g as a single core with nothing folded, for a graph so small
// that folding would take longer than counting. It sets g.Vertex.
func Whole(g *problem.Graph) *Reduced {
	numbers := adjacency.Vertices(0, max(g.Len(), len(g.Recipes)))
	g.Vertex = numbers[:g.Len()]
	return &Reduced{Cores: []*problem.Graph{g}, kindOf: g.Kind, recipes: g.Recipes, inherited: numbers[:len(g.Recipes)]}
}

// partsOf returns the two kinds that a merged kind was made of.
func (r *Reduced) partsOf(kind int32) (first, second int32) {
	parts := r.parts[int(kind)-len(r.inherited)]
	return parts[0], parts[1]
}
