package hardcore

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/graph/peel"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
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

// A folder is the peel.Rules that do their arithmetic at once, in floating point.
type folder struct {
	Model     // with the weights as they change
	peeler    peel.Peeler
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
	f := &folder{
		Model:     in.Model(),
		component: traversal.Labels(),
		factors:   slices.Repeat([]num.Float{num.NewFloat(1)}, len(traversal.Ends)),
	}
	// Breadth-first order keeps neighbours close in memory, and components together.
	if err := f.peeler.Reset(j, &f.Rows, traversal.Order); err != nil {
		return nil, err
	}
	present, err := f.peeler.Run(j, f)
	if err != nil {
		return nil, err
	}
	return f.finish(j, present)
}

// Leaf implements peel.Rules. A vertex of weight w gives the factor 1 + w, which its
// neighbour, if it has one, takes back by being in the set.
func (f *folder) Leaf(v, neighbor int32) bool {
	factor := onePlus(f.Weights[v])
	f.factors[f.component[v]] = f.factors[f.component[v]].Mul(factor)
	share := f.Weights[v].Quo(factor).Float64() // its chance, when the neighbour is out
	step := fold{kind: isolated, vertex: v, into: neighbor, share: share}
	if neighbor != peel.None {
		step.kind = pendant
		f.Weights[neighbor] = f.Weights[neighbor].Quo(factor)
	}
	f.folds = append(f.folds, step)
	return true
}

// Settle implements peel.Rules. It pins v into the set if it so outweighs its neighbours
// that the chance of its being out is lost in the rounding. A chain would take an age to
// find that out.
func (f *folder) Settle(v int32) {
	if f.Weights[v].Exp() <= pinBits { // no neighbour need be read
		return
	}
	// With v out, its neighbours can bring at most the weight of all their subsets.
	rivals := num.Pow2(pinBits)
	for _, u := range f.Neighbors(v) {
		if f.peeler.Present(u) {
			rivals = rivals.Mul(onePlus(f.Weights[u]))
		}
	}
	if f.Weights[v].Less(rivals) {
		return
	}
	f.factors[f.component[v]] = f.factors[f.component[v]].Mul(f.Weights[v])
	f.peeler.Remove(v)
	f.folds = append(f.folds, fold{kind: pinned, vertex: v, share: 1})
	for _, u := range f.Neighbors(v) {
		if f.peeler.Present(u) {
			f.peeler.Remove(u)
			f.folds = append(f.folds, fold{kind: pinned, vertex: u})
		}
	}
}

// Twins implements peel.Rules.
func (f *folder) Twins(class []int32) {
	for _, v := range class[1:] {
		f.merge(v, class[0])
	}
}

// merge joins v to its twin, which then stands for either or both being in the set.
func (f *folder) merge(v, into int32) {
	a, b := f.Weights[v], f.Weights[into]
	both := a.Add(b).Add(a.Mul(b)) // not (1 + a)(1 + b) - 1, which loses small weights
	f.Weights[into] = both
	f.peeler.Remove(v)
	share, remain := a.Mul(onePlus(b)).Quo(both), b.Mul(onePlus(a)).Quo(both)
	f.folds = append(f.folds, fold{twin, v, into, share.Float64(), remain.Float64()})
}

// finish gathers the vertices that are left, listed component by component, into cores.
func (f *folder) finish(j *job.Job, present []int32) (*Folding, error) {
	// Z is linear in each weight, so the errors of the folds add up and never compound.
	folds := make([]float64, len(f.factors))
	for _, step := range f.folds {
		folds[f.component[step.vertex]]++
	}
	factor := func(component int32) num.Interval {
		return num.Point(f.factors[component]).Widened(folds[component] * foldError)
	}
	result := &Folding{Trees: num.Point(num.NewFloat(1)), folds: f.folds}
	const gone = -1 // the core of a component that has folded away
	coreOf := slices.Repeat([]int{gone}, len(f.factors))
	var groups [][]int32
	for _, left := range []bool{true, false} { // a graph numbers its left class first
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
	for v, component := range f.component { // by number, so each list ascends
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
	// Backwards, so that the vertex that a step was folded into is known already.
	for _, step := range slices.Backward(f.folds) {
		switch step.kind {
		case isolated, pinned:
			marginals[step.vertex] = step.share
		case pendant:
			marginals[step.vertex] = step.share * (1 - marginals[step.into])
		case twin: // rounding may carry a share just above 1
			marginals[step.vertex] = min(1, step.share*marginals[step.into])
			marginals[step.into] = min(1, step.remain*marginals[step.into])
		}
	}
}

// UnfoldError bounds what folding and Unfold add to the error of a marginal.
func (f *Folding) UnfoldError() float64 { return float64(2 * foldError * float64(len(f.folds))) }
