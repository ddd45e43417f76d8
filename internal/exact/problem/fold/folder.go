package fold

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/peel"
	"github.com/sharpbis/bis/internal/job"
)

// tuning holds the cut-offs. Only BenchmarkCutOffs changes them.
type tuning struct {
	// maxDepth stops a long path from being folded end to end, at a cost that is
	// quadratic in its length. The sweep contracts the rest evenly.
	maxDepth int32

	// A core outside these sizes keeps its breadth-first numbering: a small one
	// is cheap in any order, and a large one is planned greedily.
	minOrdered, maxOrdered int
}

var tuned = tuning{maxDepth: 1024, minOrdered: 24, maxOrdered: 4096}

const none = peel.None

// A Folder folds graphs, and keeps its scratch space from one to the next. It is for
// one goroutine, and its zero value is ready.
type Folder struct {
	folder folder
	fixed  []int32
}

// A folder is the peel.Rules that record recipes.
type folder struct {
	reduced *Reduced
	shape   problem.Shape
	poller  job.Poller
	peeler  peel.Peeler
	hanging []int32 // by vertex, the first of the pendants that wait to be merged into it
	next    []int32 // the links of those lists
	known   map[ingredients]int32
	groups  [3][]int32 // of the pendants on one vertex, by their link to it
}

// ingredients are what a merged kind is made of.
type ingredients struct {
	how           problem.Relation
	first, second int32
}

// fold goes on from a Reduced that has a kind for each vertex. It leaves out the
// absent vertices.
func (f *folder) fold(j *job.Job, shape problem.Shape, absent []int32,
	numbering problem.Numbering) error {
	r, n := f.reduced, shape.Len()
	f.shape = shape
	if err := f.peeler.Reset(j, &f.shape.Rows, nil); err != nil {
		return err
	}
	f.next = slices.Grow(f.next[:0], n)[:n]
	f.hanging = slices.Grow(f.hanging[:0], n)[:n]
	for v := range f.hanging {
		f.hanging[v] = none
	}
	for _, v := range absent {
		if f.poller.Stopped(1 + shape.Degree(v)) {
			return j.Err()
		}
		f.peeler.Remove(v)
	}
	r.merges = slices.Grow(r.merges, min(n, 2*f.peeler.Leaves())) // enough for most trees
	if _, err := f.peeler.Run(j, f); err != nil {
		return err
	}
	f.sortByKind(r.Loose) // so that a run of equal factors is one power
	folded := problem.Graph{Shape: shape, Kind: r.kindOf, Recipes: r.recipes}
	cores, err := folded.Components(j, f.peeler.Present, numbering)
	r.Cores = cores
	return cmp.Or(err, j.Err())
}

// Leaf implements peel.Rules. A pendant only joins a list, so that all those on one
// vertex can be merged together.
func (f *folder) Leaf(v, neighbor int32) bool {
	f.Settle(v) // its own pendants first, since they count towards its depth
	r := f.reduced
	switch {
	case neighbor == none:
		r.Loose = append(r.Loose, v)
	case r.recipes[r.kindOf[v]].Depth >= tuned.maxDepth:
		return false // it stays in a core, unless its neighbour is folded into it
	default:
		f.next[v] = f.hanging[neighbor]
		f.hanging[neighbor] = v
	}
	return true
}

// Settle implements peel.Rules. It merges into v the pendants that hang on it. Those
// with one link are twins, which lets them be multiplied in a balanced tree.
func (f *folder) Settle(v int32) {
	if f.hanging[v] == none {
		return
	}
	for w := f.hanging[v]; w != none; w = f.next[w] {
		link := f.shape.LinkTo(w, v)
		f.groups[link] = append(f.groups[link], w)
	}
	f.hanging[v] = none
	for i := range f.groups {
		if group, link := f.groups[i], problem.Link(i); len(group) > 0 {
			pendant := f.mergeAll(group, problem.TwinsActive(link.Active()))
			f.merge(v, pendant, problem.PendantBy(link.Reversed()))
			f.groups[i] = group[:0]
		}
	}
}

// Twins implements peel.Rules. Of vertices with the same neighbours, it merges those
// with the same links too.
func (f *folder) Twins(class []int32) {
	if f.shape.Links == nil {
		f.mergeTwins(class, algebra.In)
		return
	}
	// The groups keep the order of the class, which ranging over the map would not.
	var alike [][]int32
	var actives []int
	places := make(map[string]int)
	for _, v := range class {
		links, active, ok := f.linksOf(v)
		if !ok {
			continue
		}
		if _, seen := places[links]; !seen {
			places[links] = len(alike)
			alike = append(alike, nil)
			actives = append(actives, active)
		}
		alike[places[links]] = append(alike[places[links]], v)
	}
	for i, group := range alike {
		f.mergeTwins(group, actives[i])
	}
}

// linksOf lists the links of v to the vertices that are left, and returns the state
// in which they are all active, if there is one.
func (f *folder) linksOf(v int32) (links string, active int, ok bool) {
	var list []byte
	for place, w := range f.shape.Neighbors(v) {
		if !f.peeler.Present(w) {
			continue
		}
		link := f.shape.Link(v, place)
		if len(list) > 0 && link.Active() != active {
			// Twins that bind in both states would make a vertex of three: both Out,
			// both In, and one of each.
			return "", 0, false
		}
		active = link.Active()
		list = append(list, byte(link))
	}
	return string(list), active, true
}

// mergeTwins leaves one vertex of a class of twins.
func (f *folder) mergeTwins(class []int32, active int) {
	kept := f.mergeAll(class, problem.TwinsActive(active))
	for _, v := range class {
		if v != kept && !f.poller.Stopped(1+f.shape.Degree(v)) {
			f.peeler.Remove(v)
		}
	}
}

// mergeAll merges vertices into one, which it returns. It reorders the slice, and stops
// short if the job ends.
func (f *folder) mergeAll(group []int32, how problem.Relation) int32 {
	const mergeSteps = 50 // for the look-up of its kind
	// With equal kinds side by side, each level of the tree has few new ones.
	f.sortByKind(group)
	for stride := 1; stride < len(group); stride *= 2 {
		for i := 0; i+stride < len(group) && !f.poller.Stopped(mergeSteps); i += 2 * stride {
			f.merge(group[i], group[i+stride], how)
		}
	}
	return group[0]
}

func (f *folder) sortByKind(vertices []int32) {
	kindOf := f.reduced.kindOf
	slices.SortFunc(vertices, func(v, w int32) int { return cmp.Compare(kindOf[v], kindOf[w]) })
}

func (f *folder) merge(keep, other int32, how problem.Relation) {
	r := f.reduced
	made := ingredients{how, r.kindOf[keep], r.kindOf[other]}
	// Vertices that were built alike share a kind, and so one weight.
	kind, ok := f.known[made]
	if !ok {
		if f.known == nil { // many a graph has nothing to fold
			f.known = make(map[ingredients]int32)
		}
		kind = int32(len(r.recipes))
		f.known[made] = kind
		recipe := problem.Merged(how, r.recipes[made.first], r.recipes[made.second])
		r.recipes = append(r.recipes, recipe)
		r.parts = append(r.parts, [2]int32{made.first, made.second})
	}
	r.kindOf[keep] = kind
	r.merges = append(r.merges, merge{keep, other, kind})
}
