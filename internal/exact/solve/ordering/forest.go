package ordering

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// MaxSeparator is the most vertices that a table may range over, so that a step's
// vertices fit the bits of a word.
const MaxSeparator = 62

// None is the parent of a root.
const None = -1

// A Forest is what eliminating vertices in some order comes to. The subtree of
// a vertex is its component among the vertices eliminated so far, and its separator
// is the neighbourhood of that subtree. Vertices go by their place in Order.
type Forest struct {
	Order      []int32
	Parent     []int32
	start      []int32
	separators []int32
}

// Separator returns the separator of the vertex at place i, ascending.
func (f *Forest) Separator(i int32) []int32 { return f.separators[f.start[i]:f.start[i+1]] }

// NewForest eliminates the vertices of order, and ignores any others of g. It
// returns nil if a separator passes MaxSeparator, or if j has ended.
func NewForest(j *job.Job, g *csr.Rows, order []int32) *Forest {
	n := len(order)
	place := make([]int32, g.Len()) // 0, which is never later, for a vertex to ignore
	for i, v := range order {
		place[v] = int32(i)
	}
	f := &Forest{
		Order: order, Parent: make([]int32, n),
		start: make([]int32, 1, n+1), separators: make([]int32, 0, 4*n),
	}
	links := slices.Repeat([]int32{None}, 3*n)
	firstChild, sibling, seenBy := links[:n], links[n:2*n], links[2*n:]
	for i := range int32(n) {
		if j.StoppedAt(int(i)) {
			return nil
		}
		add := func(later int32) {
			if later > i && seenBy[later] != i {
				seenBy[later] = i
				f.separators = append(f.separators, later)
			}
		}
		for _, w := range g.Neighbors(order[i]) {
			add(place[w])
		}
		// The children's separators stand for all the edges that elimination has added.
		for child := firstChild[i]; child != None; child = sibling[child] {
			for _, later := range f.Separator(child) {
				add(later)
			}
		}
		f.start = append(f.start, int32(len(f.separators)))
		separator := f.Separator(i)
		if len(separator) > MaxSeparator {
			return nil
		}
		slices.Sort(separator)
		f.Parent[i] = None
		if len(separator) > 0 {
			// The first of the separator to go is the first to join this subtree to more.
			f.Parent[i] = separator[0]
			sibling[i] = firstChild[separator[0]]
			firstChild[separator[0]] = i
		}
	}
	return f
}

// sizes returns the number of vertices in each subtree.
func (f *Forest) sizes() []int32 {
	size := make([]int32, len(f.Order))
	for i, parent := range f.Parent { // a child comes before its parent, so its size is whole
		size[i]++
		if parent != None {
			size[parent] += size[i]
		}
	}
	return size
}

// heaviestChildren returns the child with the largest subtree, or None, for each place.
func (f *Forest) heaviestChildren(size []int32) []int32 {
	heavy := slices.Repeat([]int32{None}, len(f.Order))
	for i, parent := range f.Parent {
		if parent != None && (heavy[parent] == None || size[i] > size[heavy[parent]]) {
			heavy[parent] = int32(i)
		}
	}
	return heavy
}

// postorder returns an order with the same forest that finishes each subtree
// before it starts the next, the largest first, so that few tables wait at once.
func (f *Forest) postorder() []int32 {
	n, size := len(f.Order), f.sizes()
	heavy := f.heaviestChildren(size)
	order, begin, free := make([]int32, n), make([]int32, n), make([]int32, n)
	var rootsEnd int32
	// From the roots down, each subtree gets a stretch of its parent's, and ends it.
	for i := int32(n - 1); i >= 0; i-- {
		switch parent := f.Parent[i]; {
		case parent == None:
			begin[i] = rootsEnd
			rootsEnd += size[i]
		case heavy[parent] == i:
			begin[i] = begin[parent]
		default:
			begin[i] = free[parent]
			free[parent] += size[i]
		}
		free[i] = begin[i]
		if heavy[i] != None {
			free[i] += size[heavy[i]]
		}
		order[begin[i]+size[i]-1] = f.Order[i]
	}
	return order
}

// rerooted returns an order with the same separators that ends at the subtree on
// the heavy path that holds the given number of vertices. The path above it is
// then swept from the other end, and the two sweeps meet with numbers half as long.
func (f *Forest) rerooted(vertices int) []int32 {
	n, size := len(f.Order), f.sizes()
	heavy := f.heaviestChildren(size)
	onPath := make([]bool, n)
	lastNeeded := make([]int32, n) // how far down the path a vertex is still in separator
	var path []int32
	for i := int32(n - 1); i != None; i = heavy[i] {
		for _, above := range f.Separator(i) {
			lastNeeded[above] = int32(len(path))
		}
		if int(size[i]) <= vertices {
			break
		}
		onPath[i] = true
		lastNeeded[i] = int32(len(path))
		path = append(path, i)
	}
	order := make([]int32, 0, n)
	// What hangs off the path keeps its order, and so its separators.
	for i, v := range f.Order {
		if !onPath[i] {
			order = append(order, v)
		}
	}
	// From the top, a vertex can go as soon as no separator further down holds it.
	slices.SortStableFunc(path, func(a, b int32) int { return int(lastNeeded[a] - lastNeeded[b]) })
	for _, i := range path {
		order = append(order, f.Order[i])
	}
	return order
}

// Centered returns the order swept from both ends to its middle, or nil if it is
// too wide. Its numbers are half as long, which saves memory if not always time.
func Centered(j *job.Job, core *problem.Graph, order []int32) []int32 {
	f := NewForest(j, &core.Rows, order)
	if f != nil {
		f = NewForest(j, &core.Rows, f.rerooted(len(order)/2))
	}
	if f == nil {
		return nil
	}
	return f.postorder()
}

// Middle returns a separator that splits the vertices of an order about in half.
func Middle(j *job.Job, core *problem.Graph, order []int32) []int32 {
	f := NewForest(j, &core.Rows, order)
	if f == nil {
		return nil
	}
	size := f.sizes()
	heavy, at := f.heaviestChildren(size), int32(len(order)-1)
	// Down the heavy path, to the first subtree with at most half of the vertices.
	for 2*int(size[at]) > len(order) && heavy[at] != None {
		at = heavy[at]
	}
	var middle []int32
	for _, place := range f.Separator(at) {
		middle = append(middle, order[place])
	}
	return middle
}
