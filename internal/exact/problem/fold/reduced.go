// Package fold folds pendant vertices and twins into their neighbours, and
// splits what is left into connected cores. Before that, it makes one vertex of each
// cycle of implications, and drops those that follow from others.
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
// the arithmetic; and cycles.go, covers.go and refine.go last. Package peel finds what
// to fold.
package fold

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/peel"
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
//
// The implications of g may have cycles; those of a core have none. A core of
// exclusions with no odd cycle has sides even if g has none, so a vertex's side need
// not be the one in its Mass. The kinds of g keep their numbers.
func Reduce(j *job.Job, g *problem.Graph) (*Reduced, error) {
	var scope memory.Scope
	defer scope.Close()
	r := &Reduced{
		kindOf:    slices.Clone(g.Kind),
		recipes:   slices.Clip(g.Recipes), // so that appending leaves g as it is
		inherited: adjacency.Vertices(0, len(g.Recipes)),
	}
	f := folder{
		reduced: r,
		poller:  j.Poller(),
		peeler:  peel.Peeler{Space: memory.Scratch[int32](&scope, peel.Arrays*g.Len())},
		hanging: memory.Scratch[int32](&scope, g.Len()),
		next:    memory.Scratch[int32](&scope, g.Len()),
	}
	shape, err := f.tieCycles(j, g.Shape)
	if err != nil {
		return nil, err
	}
	shape, err = f.covers(j, shape)
	if err != nil {
		return nil, err
	}
	// Every merge so far is a tie. What it merged away must not count as loose.
	tied := make([]int32, len(r.merges))
	for i, m := range r.merges {
		tied[i] = m.gone
	}
	if err := f.fold(j, shape, tied, problem.BreadthFirst); err != nil {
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

// Refold folds the vertices of a core that an assignment leaves free. The new cores
// keep the order of g, and have sides only if it has. It takes some tens of
// nanoseconds an edge.
func (f *Folder) Refold(j *job.Job, g *problem.Graph, s problem.Assignment) (*Reduced, error) {
	r := &Reduced{kindOf: make([]int32, g.Len())}
	// Only the kinds in use are inherited, or a search would carry those of every
	// level above.
	ownKind := slices.Repeat([]int32{none}, len(g.Recipes))
	f.fixed = f.fixed[:0]
	for v, kind := range g.Kind {
		if !s.Free(int32(v)) {
			f.fixed = append(f.fixed, int32(v))
			continue
		}
		if ownKind[kind] == none {
			ownKind[kind] = int32(len(r.inherited))
			r.inherited = append(r.inherited, kind)
			r.recipes = append(r.recipes, g.Recipes[kind])
		}
		r.kindOf[v] = ownKind[kind]
	}
	f.folder.reduced = r
	f.folder.poller = j.Poller()
	clear(f.folder.known) // its kinds were those of the last graph
	return r, f.folder.fold(j, g.Shape, f.fixed, problem.Inherited)
}

// Whole returns g as a single core with nothing folded, for a graph so small
// that folding would take longer than counting. It sets g.Vertex. The core is g as it
// is, so its implications must have no cycle, and it gets no sides that it had not.
func Whole(g *problem.Graph) *Reduced {
	numbers := adjacency.Vertices(0, max(g.Len(), len(g.Recipes)))
	g.Vertex = numbers[:g.Len()]
	return &Reduced{
		Cores: []*problem.Graph{g}, kindOf: g.Kind,
		recipes: g.Recipes, inherited: numbers[:len(g.Recipes)],
	}
}

// partsOf returns the two kinds that a merged kind was made of.
func (r *Reduced) partsOf(kind int32) (first, second int32) {
	parts := r.parts[int(kind)-len(r.inherited)]
	return parts[0], parts[1]
}
