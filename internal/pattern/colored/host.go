package colored

import "github.com/sharpbis/bis/internal/job"

// A Host is a graph numbered for searching: by rising degree, and then breadth first,
// which keeps neighbours close in memory.
type Host struct {
	*Graph
	Bipartite bool
	Old       []int32 // the number that each vertex had before
}

// NewHost renumbers g, in linear time.
func NewHost(j *job.Job, g *Graph) (*Host, error) {
	t, err := g.Rows.Components(j)
	if err != nil {
		return nil, err
	}
	next := make([]int32, g.MaxDegree()+2) // a counting sort: the next place for each degree
	for v := range int32(g.Len()) {
		next[g.Degree(v)+1]++
	}
	for d := 1; d < len(next); d++ {
		next[d] += next[d-1]
	}
	h := &Host{Bipartite: t.Bipartite, Old: make([]int32, g.Len())}
	for i, v := range t.Order {
		if j.StoppedAt(i) {
			return nil, j.Err()
		}
		h.Old[next[g.Degree(v)]] = v
		next[g.Degree(v)]++
	}
	h.Graph, err = g.Induced(j, h.Old)
	return h, err
}
