package fold

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/twins"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// maxDepth stops a long path from being folded end to end, at a cost that is
	// quadratic in its length. The sweep contracts the rest evenly.
	maxDepth = 1024

	// twinScans bounds the search for twins to this many passes over the graph.
	twinScans = 16

	pollEvery = 1 << 12
)

const gone, none = -1, -1

// A Folder folds graphs, and keeps its scratch space from one to the next. It is for
// one goroutine, and its zero value is ready.
type Folder struct {
	reduced *Reduced
	job     *job.Job
	graph   *problem.Graph
	degree  []int32 // among the vertices still there; gone once a vertex is not
	others  []int32 // the exclusive or of those neighbours, which names a pendant's last one
	hanging []int32 // by vertex, the first of the pendants that wait to be merged into it
	next    []int32 // the links of those lists
	queue   []int32 // vertices whose degree has fallen below 2
	known   map[ingredients]int32
	group   []int32
	space   []int32
	finder  twins.Finder
}

// ingredients are what a merged kind is made of.
type ingredients struct {
	how           problem.Relation
	first, second int32
}

// arrays is how many a Folder has with an entry for each vertex.
const arrays = 6

func (f *Folder) fold(j *job.Job, g *problem.Graph, s problem.Assignment, numbering problem.Numbering) (*Reduced, error) {
	n := g.Len()
	f.reduced = &Reduced{kindOf: make([]int32, n)}
	f.job = j
	f.graph = g
	f.space = slices.Grow(f.space[:0], arrays*n)
	array := func(i int) []int32 { return f.space[i*n : (i+1)*n : (i+1)*n] }
	f.degree = array(0)
	f.hanging = array(1)
	f.next = array(2)
	f.others = array(5)
	f.queue = array(3)[:0]
	clear(f.known)
	rest := f.start(s, array(4)[:0])
	for budget := twinScans * (int64(n) + int64(len(g.Adjacent))); ; {
		if err := f.peel(); err != nil {
			return nil, err
		}
		rest = slices.DeleteFunc(rest, func(v int32) bool { return f.degree[v] == gone })
		for _, v := range rest {
			f.absorbPendants(v)
			budget -= 1 + int64(g.Degree(v))
		}
		if budget < 0 {
			break
		}
		classes, err := f.finder.Classes(j, twins.Graph{Rows: &g.Rows, Present: f.degree}, rest)
		if err != nil {
			return nil, err
		}
		if len(classes) == 0 {
			break
		}
		for _, class := range classes {
			f.mergeTwins(class)
		}
	}
	f.sortByKind(f.reduced.Loose)
	folded := problem.Graph{Shape: g.Shape, Kind: f.reduced.kindOf, Recipes: f.reduced.recipes}
	cores, err := folded.Components(j, f.present, numbering)
	f.reduced.Cores = cores
	return f.reduced, cmp.Or(err, j.Err())
}

// start takes over the free vertices with their kinds, and appends them to free.
func (f *Folder) start(s problem.Assignment, free []int32) []int32 {
	g := f.graph
	ownKind := slices.Repeat([]int32{none}, len(g.Recipes))
	for v := range int32(g.Len()) {
		f.degree[v] = int32(g.Degree(v))
		f.hanging[v] = none
		if !s.Free(v) {
			f.degree[v] = gone
			continue
		}
		var others int32
		for _, w := range g.Neighbors(v) {
			others ^= w
		}
		f.others[v] = others
		kind := g.Kind[v]
		if ownKind[kind] == none {
			ownKind[kind] = int32(len(f.reduced.inherited))
			f.reduced.inherited = append(f.reduced.inherited, kind)
			f.reduced.recipes = append(f.reduced.recipes, g.Recipes[kind])
		}
		f.reduced.kindOf[v] = ownKind[kind]
		free = append(free, v)
		if f.degree[v] < 2 {
			f.queue = append(f.queue, v)
		}
	}
	for v := range s.Fixed {
		f.remove(v)
	}
	f.reduced.merges = make([]merge, 0, 2*len(f.queue)) // enough for most trees
	return free
}

// peel removes vertices of degree 0 and 1 until there are none.
func (f *Folder) peel() error {
	for i := 0; i < len(f.queue); i++ {
		if i%pollEvery == 0 && f.job.Err() != nil {
			break
		}
		v := f.queue[i]
		if f.degree[v] == gone {
			continue
		}
		f.absorbPendants(v)
		switch {
		case f.degree[v] == 0:
			f.reduced.Loose = append(f.reduced.Loose, v)
			f.degree[v] = gone
		case f.reduced.recipes[f.reduced.kindOf[v]].Depth < maxDepth:
			parent := f.others[v]
			f.next[v] = f.hanging[parent]
			f.hanging[parent] = v
			f.degree[v] = gone
			f.detach(parent, v)
		}
	}
	f.queue = f.queue[:0]
	return f.job.Err()
}

func (f *Folder) present(v int32) bool { return f.degree[v] != gone }

func (f *Folder) remove(v int32) {
	f.degree[v] = gone
	for _, w := range f.graph.Neighbors(v) {
		if f.present(w) {
			f.detach(w, v)
		}
	}
}

// detach tells v that a neighbour has gone.
func (f *Folder) detach(v, neighbor int32) {
	f.others[v] ^= neighbor
	f.degree[v]--
	if f.degree[v] < 2 {
		f.queue = append(f.queue, v)
	}
}

// absorbPendants merges into v the pendants that hang on it. They are twins of
// one another, which lets them be multiplied in a balanced tree.
func (f *Folder) absorbPendants(v int32) {
	f.group = f.group[:0]
	for w := f.hanging[v]; w != none; w = f.next[w] {
		f.group = append(f.group, w)
	}
	if len(f.group) > 0 {
		f.hanging[v] = none
		f.merge(v, f.mergeAll(f.group), problem.Pendant)
	}
}

// mergeTwins leaves one vertex of a class of twins.
func (f *Folder) mergeTwins(class []int32) {
	f.group = append(f.group[:0], class...)
	kept := f.mergeAll(f.group)
	for _, v := range class {
		if v != kept {
			f.remove(v)
		}
	}
}

// mergeAll merges twins into one, which it returns. It overwrites the slice.
func (f *Folder) mergeAll(group []int32) int32 {
	f.sortByKind(group)
	for len(group) > 1 {
		for i := 0; i < len(group); i += 2 {
			if i+1 < len(group) {
				f.merge(group[i], group[i+1], problem.Twin)
			}
			group[i/2] = group[i]
		}
		group = group[:(len(group)+1)/2]
	}
	return group[0]
}

func (f *Folder) sortByKind(vertices []int32) {
	slices.SortFunc(vertices, func(v, w int32) int { return cmp.Compare(f.reduced.kindOf[v], f.reduced.kindOf[w]) })
}

func (f *Folder) merge(keep, other int32, how problem.Relation) {
	made := ingredients{how, f.reduced.kindOf[keep], f.reduced.kindOf[other]}
	kind, ok := f.known[made]
	if !ok {
		if f.known == nil {
			f.known = make(map[ingredients]int32)
		}
		kind = int32(len(f.reduced.recipes))
		f.known[made] = kind
		f.reduced.recipes = append(f.reduced.recipes, problem.Merged(how, f.reduced.recipes[made.first], f.reduced.recipes[made.second]))
		f.reduced.parts = append(f.reduced.parts, [2]int32{made.first, made.second})
	}
	f.reduced.kindOf[keep] = kind
	f.reduced.merges = append(f.reduced.merges, merge{keep, other, kind})
}
