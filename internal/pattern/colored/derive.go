package colored

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/graph/twins"
	"github.com/sharpbis/bis/internal/job"
)

// Induced returns the subgraph on the given distinct vertices, numbered in the
// order given. It takes time linear in g.
func (g *Graph) Induced(j *job.Job, vertices []int32) (*Graph, error) {
	rows, err := g.Rows.Induced(j, vertices)
	if err != nil {
		return nil, err
	}
	color := make([]int, len(vertices))
	for i, v := range vertices {
		color[i] = g.Color[v]
	}
	return &Graph{rows, color}, nil
}

// Components returns the connected components, in linear time, and whether they are
// all bipartite.
func (g *Graph) Components(j *job.Job) (parts []*Graph, bipartite bool, err error) {
	t, err := g.Rows.Components(j)
	if err != nil {
		return nil, false, err
	}
	all, err := g.Induced(j, t.Order)
	if err != nil {
		return nil, false, err
	}
	from := int32(0)
	for i, to := range t.Ends {
		if j.StoppedAt(i) {
			return nil, false, j.Err()
		}
		rows := csr.Rows{Start: slices.Clone(all.Start[from : to+1]), Adjacent: all.Adjacent[all.Start[from]:all.Start[to]]}
		for k := range rows.Start {
			rows.Start[k] -= all.Start[from]
		}
		for k := range rows.Adjacent {
			rows.Adjacent[k] -= from
		}
		parts = append(parts, &Graph{rows, all.Color[from:to]})
		from = to
	}
	return parts, t.Bipartite, nil
}

// MergeTwins keeps one vertex of each class of twins, which have the same
// colour and the same neighbours, and returns the size of each class.
func (g *Graph) MergeTwins(j *job.Job) (merged *Graph, size []int32, err error) {
	var finder twins.Finder
	first, err := finder.First(j, twins.Graph{Rows: &g.Rows, Color: g.Color}, adjacency.Vertices(0, g.Len()))
	if err != nil {
		return nil, nil, err
	}
	size = make([]int32, g.Len())
	for _, v := range first {
		size[v]++
	}
	kept := make([]int32, 0, g.Len())
	for v, members := range size {
		if members > 0 {
			size[len(kept)] = members
			kept = append(kept, int32(v))
		}
	}
	size = size[:len(kept)]
	if len(kept) == g.Len() {
		return g, size, nil
	}
	merged, err = g.Induced(j, kept)
	return merged, size, err
}

// Connected reports whether g has exactly one component.
func (g *Graph) Connected() bool {
	return g.Len() > 0 && !slices.Contains(g.Distances(0), -1)
}

// Within returns the subgraph on the vertices whose colours the other graph has.
func (g *Graph) Within(j *job.Job, other *Graph) (*Graph, error) {
	has := other.ColorCounts()
	kept := make([]int32, 0, g.Len())
	wanted := false
	for v, color := range g.Color {
		if v == 0 || color != g.Color[v-1] {
			wanted = has[color] > 0
		}
		if wanted {
			kept = append(kept, int32(v))
		}
	}
	if len(kept) == g.Len() {
		return g, nil
	}
	return g.Induced(j, kept)
}

// Outnumbers reports whether g has as many vertices of each colour as the other
// graph, or more.
func (g *Graph) Outnumbers(other *Graph) bool {
	has := g.ColorCounts()
	for color, needed := range other.ColorCounts() {
		if has[color] < needed {
			return false
		}
	}
	return true
}
