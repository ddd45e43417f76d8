package moments

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

const root = 0 // the node of the empty path, and the empty itemset

// A trie holds the neighbourhoods of the left vertices as a prefix tree, as an
// FP-tree holds transactions. Its letters are the columns: the right vertices with
// two neighbours or more, numbered by falling degree. Any other neighbour of a left
// vertex is private to it, and is only counted.
//
// The nodes are numbered in the order of their last columns.
type trie struct {
	first  []int32 // the nodes that end in column v are first[v] to first[v+1]-1
	parent []int32
	depth  []int32
	last   []int32
	rows   []row
}

// A row is a left vertex.
type row struct{ node, private int32 }

func (t *trie) columns() int32 { return int32(len(t.first) - 1) }

// appendPath appends the columns of a node, ascending.
func (t *trie) appendPath(path []int32, node int32) []int32 {
	mark := len(path)
	for ; node != root; node = t.parent[node] {
		path = append(path, t.last[node])
	}
	slices.Reverse(path[mark:])
	return path
}

// preorder returns the nodes in the lexicographic order of their paths.
func (t *trie) preorder() []int32 {
	size := slices.Repeat([]int32{1}, len(t.parent)) // of each subtree
	// A child is numbered after its parent, so going backwards finishes it first.
	for node := len(size) - 1; node > root; node-- {
		size[t.parent[node]] += size[node]
	}
	order, next := make([]int32, len(size)), make([]int32, len(size)) // next is where a node's next child goes
	next[root] = 1
	for node := root + 1; node < len(size); node++ {
		place := next[t.parent[node]]
		next[t.parent[node]] += size[node]
		next[node] = place + 1
		order[place] = int32(node)
	}
	return order
}

// newTrie moves all the left vertices down the tree together, one column at a time.
func newTrie(j *job.Job, s subgraph) (*trie, error) {
	t := &trie{first: []int32{root + 1}, parent: []int32{root}, depth: []int32{0}, last: []int32{-1}}
	at := make([]int32, s.Left) // the node that each has reached
	child := []int32{root}      // of each node; the latest, if any
	poller := j.Poller()
	for _, v := range s.columns() {
		column := t.columns()
		if poller.Stopped(s.Degree(v)) {
			return nil, poller.Err()
		}
		for _, u := range s.Neighbors(v) {
			if s.degree[u] < 0 {
				continue
			}
			from := at[u]
			// Nodes are made column by column, so an older child belongs to another column,
			// and no node needs a list of children.
			if child[from] < t.first[column] {
				child[from] = int32(len(child))
				child = append(child, root)
				t.parent = append(t.parent, from)
				t.depth = append(t.depth, t.depth[from]+1)
				t.last = append(t.last, column)
			}
			at[u] = child[from]
		}
		t.first = append(t.first, int32(len(child)))
	}
	t.rows = make([]row, 0, s.Left)
	for u, node := range at {
		if s.degree[u] >= 0 {
			// Every column of a row is on its path, so the neighbours left over are private.
			t.rows = append(t.rows, row{node, s.degree[u] - t.depth[node]})
		}
	}
	return t, j.Err()
}

// columns returns the right vertices with two neighbours or more, by falling degree.
func (s subgraph) columns() []int32 {
	// With the heavy columns first, the rows share the longest prefixes.
	vertices := adjacency.ByFallingDegree(s.degree[s.Left:], 1)
	for i := range vertices {
		vertices[i] += int32(s.Left)
	}
	return vertices
}
