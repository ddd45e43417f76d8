package canon

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

// A Form is the canonical form of a graph of any size, so long as each of its
// components fits a Pattern once twins are merged.
type Form struct {
	classes []twinClass // ascending; the colours of the parts index it
	parts   []part      // ascending by key
}

// A twinClass is what tells one class of twins from another.
type twinClass struct{ color, size int }

func compareClasses(a, b twinClass) int {
	return cmp.Or(cmp.Compare(a.color, b.color), cmp.Compare(a.size, b.size))
}

// A part is a component of the merged graph.
type part struct {
	key           Key
	automorphisms *big.Int
}

// NewForm finds the canonical form of g.
func NewForm(j *job.Job, g *colored.Graph) (*Form, error) {
	merged, size, err := g.MergeTwins(j)
	if err != nil {
		return nil, err
	}
	classes := make([]twinClass, merged.Len())
	distinct := map[twinClass]bool{}
	for v := range classes {
		classes[v] = twinClass{merged.Color[v], int(size[v])}
		distinct[classes[v]] = true
	}
	f := &Form{classes: slices.SortedFunc(maps.Keys(distinct), compareClasses)}
	recolored := &colored.Graph{Rows: merged.Rows, Color: make([]int, len(classes))}
	for v, s := range classes {
		recolored.Color[v], _ = slices.BinarySearchFunc(f.classes, s, compareClasses)
	}
	components, _, err := recolored.Components(j)
	if err != nil {
		return nil, err
	}
	labeler := NewLabeler(j)
	for _, component := range components {
		if component.Len() > MaxVertices {
			return nil, fmt.Errorf("%w: a component has %d vertices with distinct colours or neighbours, and a canonical form holds at most %d",
				fault.ErrTooLarge, component.Len(), MaxVertices)
		}
		key := labeler.Key(FromGraph(component))
		if err := cmp.Or(labeler.Err(), j.Err()); err != nil {
			return nil, err
		}
		f.parts = append(f.parts, part{key, labeler.Automorphisms()})
	}
	slices.SortFunc(f.parts, func(a, b part) int { return cmp.Compare(a.key, b.key) })
	return f, nil
}

// Equal reports whether the two graphs are isomorphic.
func (f *Form) Equal(other *Form) bool {
	return slices.Equal(f.classes, other.classes) &&
		slices.EqualFunc(f.parts, other.parts, func(a, b part) bool { return a.key == b.key })
}

// Automorphisms counts the ways to permute equal components, map each onto
// itself, and permute twins.
func (f *Form) Automorphisms(j *job.Job) (*big.Int, error) {
	count := big.NewInt(1)
	var p Pattern
	var factor big.Int
	copies := 0
	for i, c := range f.parts {
		copies++
		if i > 0 && c.key != f.parts[i-1].key {
			copies = 1
		}
		count.Mul(count, factor.Mul(c.automorphisms, factor.SetInt64(int64(copies))))
		p.Decode(c.key)
		for _, s := range p.Color[:p.N] {
			const stride = 64 // factors that are multiplied together before they meet the long count
			for top := int64(f.classes[s].size); top > 1 && j.Err() == nil; top -= stride {
				count.Mul(count, factor.MulRange(max(top-stride+1, 1), top))
			}
		}
		if err := j.Err(); err != nil {
			return nil, err
		}
	}
	return count, nil
}

// Graph returns the graph in its canonical numbering, in which each component is
// a run of vertices, and equal components are next to each other.
func (f *Form) Graph() *colored.Graph {
	var color []int
	var edges []csr.Pair
	var p Pattern
	var start [MaxVertices + 1]int32 // where each class of twins begins
	for _, c := range f.parts {
		p.Decode(c.key)
		start[0] = int32(len(color))
		for v, s := range p.Color[:p.N] {
			color = append(color, slices.Repeat([]int{f.classes[s].color}, f.classes[s].size)...)
			start[v+1] = int32(len(color))
			for u := range bitset.Ones(p.Row[v] & First(v)) {
				for a := start[u]; a < start[u+1]; a++ {
					for b := start[v]; b < start[v+1]; b++ {
						edges = append(edges, csr.Pair{a, b})
					}
				}
			}
		}
	}
	return colored.New(color, edges)
}
