package hardcore

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/graph/twins"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// gone is the degree of a vertex that has been summed out.
	gone = -1

	// Another search for twins is made while the last removed 1/worthwhile of the vertices.
	worthwhile = 16

	// A vertex is pinned if it weighs 2^pinBits times all subsets of its neighbours.
	pinBits = 55

	// foldError bounds what one fold changes: ln Z, and any marginal. It is twice
	// the roundings, of the new weight and of the factor.
	foldError = 8 * num.Roundoff
)

// A Folding writes the partition function of an input as a product.
type Folding struct {
	Trees num.Interval // the factor of the components that fold away whole
	Cores []Core       // what is left of the others, the smallest component first

	folds []fold
}

// A Core is what is left of one component. The component's partition function is
// Factor times that of the Model.
type Core struct {
	Model
	Factor    num.Interval
	Vertices  []int32 // the input's number for each vertex of the model
	Component []int32 // all the input's vertices in the component, ascending
}

type foldKind int8

const (
	isolated foldKind = iota
	pendant
	twin
	pinned // in the set, or out of it, as its share says
)

// A fold is one step, with what it takes to undo it for marginals.
type fold struct {
	kind          foldKind
	vertex, into  int32
	share, remain float64 // of the vertex, and for a twin of the one that it joined
}

type folder struct {
	Model             // with the weights as they change
	degree    []int32 // among the vertices that are left
	queue     []int32 // those whose degree has fallen below 2
	component []int32
	factors   []num.Float // by component
	folds     []fold
}

// Fold sums out isolated vertices, pendant vertices, twins and those that are all but
// certain to be in the set, in about linear time.
func Fold(j *job.Job, in Input) (*Folding, error) {
	traversal, err := in.Graph.Components(j)
	if err != nil {
		return nil, err
	}
	f := newFolder(in.Model(), traversal)
	// Breadth-first order keeps neighbours close in memory.
	present := traversal.Order
	var finder twins.Finder
	for searched := 0; ; {
		if err := f.peel(j); err != nil {
			return nil, err
		}
		for i, v := range present {
			if err := poll(j, i); err != nil {
				return nil, err
			}
			f.pin(v)
		}
		if err := f.peel(j); err != nil {
			return nil, err
		}
		present = slices.DeleteFunc(present, func(v int32) bool { return f.degree[v] == gone })
		if removed := searched - len(present); searched > 0 && removed*worthwhile < searched || len(present) == 0 {
			return f.finish(j, present)
		}
		searched = len(present)
		classes, err := finder.Classes(j, twins.Graph{Rows: &f.Rows, Present: f.degree}, present)
		if err != nil {
			return nil, err
		}
		for _, class := range classes {
			for _, v := range class[1:] {
				f.merge(v, class[0])
			}
		}
	}
}

func newFolder(m Model, t csr.Traversal) *folder {
	f := &folder{
		Model:     m,
		degree:    m.Degrees(),
		component: t.Labels(),
		factors:   slices.Repeat([]num.Float{num.NewFloat(1)}, len(t.Ends)),
	}
	for _, v := range t.Order {
		if f.degree[v] < 2 {
			f.queue = append(f.queue, v)
		}
	}
	return f
}

// remove deletes v, and returns one of its neighbours, or gone if it has none.
func (f *folder) remove(v int32) (neighbor int32) {
	f.degree[v] = gone
	neighbor = gone
	for _, u := range f.Neighbors(v) {
		if f.degree[u] == gone {
			continue
		}
		neighbor = u
		f.degree[u]--
		if f.degree[u] == 1 {
			f.queue = append(f.queue, u)
		}
	}
	return neighbor
}

// peel sums out the queue. A vertex of weight w gives the factor 1 + w, which its
// neighbour, if it has one, takes back by being in the set.
func (f *folder) peel(j *job.Job) error {
	for i := 0; i < len(f.queue); i++ {
		if err := poll(j, i); err != nil {
			return err
		}
		v := f.queue[i]
		if f.degree[v] == gone {
			continue
		}
		factor := onePlus(f.Weights[v])
		f.factors[f.component[v]] = f.factors[f.component[v]].Mul(factor)
		step := fold{kind: isolated, vertex: v, into: f.remove(v), share: f.Weights[v].Quo(factor).Float64()}
		if step.into != gone {
			step.kind = pendant
			f.Weights[step.into] = f.Weights[step.into].Quo(factor)
		}
		f.folds = append(f.folds, step)
	}
	f.queue = f.queue[:0]
	return nil
}

// pin puts v into the set if it so outweighs its neighbours that the chance of its being
// out is lost in the rounding. A chain would take an age to find that out.
func (f *folder) pin(v int32) {
	if f.degree[v] == gone || f.Weights[v].Exp() <= pinBits {
		return
	}
	rivals := num.Pow2(pinBits)
	for _, u := range f.Neighbors(v) {
		if f.degree[u] != gone {
			rivals = rivals.Mul(onePlus(f.Weights[u]))
		}
	}
	if f.Weights[v].Less(rivals) {
		return
	}
	f.factors[f.component[v]] = f.factors[f.component[v]].Mul(f.Weights[v])
	f.remove(v)
	f.folds = append(f.folds, fold{kind: pinned, vertex: v, share: 1})
	for _, u := range f.Neighbors(v) {
		if f.degree[u] != gone {
			f.remove(u)
			f.folds = append(f.folds, fold{kind: pinned, vertex: u})
		}
	}
}

// merge joins v to its twin, which then stands for either or both being in the set.
func (f *folder) merge(v, into int32) {
	a, b := f.Weights[v], f.Weights[into]
	both := a.Add(b).Add(a.Mul(b))
	f.Weights[into] = both
	f.remove(v)
	f.folds = append(f.folds, fold{twin, v, into, a.Mul(onePlus(b)).Quo(both).Float64(), b.Mul(onePlus(a)).Quo(both).Float64()})
}

// finish gathers the vertices that are left, listed component by component, into cores.
func (f *folder) finish(j *job.Job, present []int32) (*Folding, error) {
	folds := make([]float64, len(f.factors))
	for _, step := range f.folds {
		folds[f.component[step.vertex]]++
	}
	factor := func(component int32) num.Interval {
		return num.Point(f.factors[component]).Widened(folds[component] * foldError)
	}
	result := &Folding{Trees: num.Point(num.NewFloat(1)), folds: f.folds}
	coreOf := slices.Repeat([]int{gone}, len(f.factors))
	var groups [][]int32
	for _, left := range []bool{true, false} {
		for _, v := range present {
			component := f.component[v]
			if coreOf[component] == gone {
				coreOf[component] = len(groups)
				groups = append(groups, nil)
				result.Cores = append(result.Cores, Core{Factor: factor(component)})
			}
			if f.IsLeft(v) == left {
				groups[coreOf[component]] = append(groups[coreOf[component]], v)
			}
		}
	}
	for component, core := range coreOf {
		if core == gone {
			result.Trees = result.Trees.Mul(factor(int32(component)))
		}
	}
	for v, component := range f.component {
		if core := coreOf[component]; core != gone {
			result.Cores[core].Component = append(result.Cores[core].Component, int32(v))
		}
	}
	if err := j.Err(); err != nil {
		return nil, err
	}
	graphs, err := split(j, f.Graph, groups)
	for i, g := range graphs {
		result.Cores[i].Model = Model{g, pick(f.Weights, groups[i])}
		result.Cores[i].Vertices = groups[i]
	}
	slices.SortStableFunc(result.Cores, func(a, b Core) int { return cmp.Compare(len(a.Component), len(b.Component)) })
	return result, err
}

// Unfold completes marginals, by the input's numbers, that are filled in for the
// vertices of the cores. No error grows, but for the rounding that UnfoldError bounds.
func (f *Folding) Unfold(marginals []float64) {
	for _, step := range slices.Backward(f.folds) {
		switch step.kind {
		case isolated, pinned:
			marginals[step.vertex] = step.share
		case pendant:
			marginals[step.vertex] = step.share * (1 - marginals[step.into])
		case twin:
			marginals[step.vertex] = min(1, step.share*marginals[step.into])
			marginals[step.into] = min(1, step.remain*marginals[step.into])
		}
	}
}

// UnfoldError bounds what folding and Unfold add to the error of a marginal.
func (f *Folding) UnfoldError() float64 { return float64(2 * foldError * float64(len(f.folds))) }
