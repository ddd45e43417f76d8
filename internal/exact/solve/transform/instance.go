package transform

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/graph/adjacency"
)

// A share is what a vertex adds to one digit of the key: if it is of the large
// class, when it is free, and if it is of the small class, when it is Out.
type share struct{ digit, copies int }

// findDigits takes the folded vertices apart, and gives a digit to each weight
// that is left. It reports false if that makes too many keys.
func (s *Solver) findDigits() bool {
	s.small = smallClass(s.core.Bipartite())
	s.shares = make([][]share, s.core.Len())
	var splitter histogram.Splitter
	// The sides may come from a colouring, so one kind may be in both classes, and
	// have different shares in each.
	type role struct {
		kind  int32
		small bool
	}
	known := make(map[role][]share)
	for v := range int32(s.core.Len()) {
		r := role{s.core.Kind[v], s.isSmall(v)}
		shares, ok := known[r]
		if !ok {
			shares = s.sharesOf(&splitter, v)
			known[r] = shares
		}
		for _, share := range shares {
			s.layout[share.digit].Size += share.copies
		}
		s.shares[v] = shares
		// Each digit at least doubles the keys, so stopping here also keeps short the list
		// that digit searches.
		if s.layout.Keys() > maxKeys {
			return false
		}
	}
	return true
}

func smallClass(g *adjacency.Graph) []int32 {
	small := adjacency.Vertices(0, min(g.Left, g.Right))
	if g.Right < g.Left {
		small = adjacency.Vertices(g.Left, g.Len())
	}
	// The last vertices are those that a scan fixes, and one of high degree drops the most
	// terms when it is In.
	slices.SortStableFunc(small, func(v, w int32) int { return cmp.Compare(g.Degree(v), g.Degree(w)) })
	return small
}

func (s *Solver) isSmall(v int32) bool { return s.core.IsLeft(v) == (s.core.Left <= s.core.Right) }

// sharesOf splits a vertex of the large class into twins. One of the small class
// sheds its pendants, which are free just when it is Out.
func (s *Solver) sharesOf(splitter *histogram.Splitter, v int32) (shares []share) {
	addFree := func(r *problem.Recipe) {
		for _, part := range splitter.Twins(r) {
			shares = append(shares, share{s.digit(part.Recipe, histogram.Either, histogram.Out), part.Copies})
		}
	}
	r := s.core.Recipe(v)
	if !s.isSmall(v) {
		addFree(r)
		return shares
	}
	// Vertices with different numbers of pendants would each need a digit. Apart, the
	// pendants join the digit of the large class.
	for ; r.How == problem.Pendant; r = r.First {
		addFree(r.Second)
	}
	if !s.weighsOne(r) {
		shares = append(shares, share{s.digit(r, histogram.Out, histogram.In), 1})
	}
	return shares
}

// weighsOne reports whether r weighs 1 in both states, and so needs no digit.
func (s *Solver) weighsOne(r *problem.Recipe) bool {
	if r.How != problem.Single {
		return false
	}
	// In a total this divides the keys by the size of the small class, so that they more
	// often fit 16 bits, which can halve the time.
	shifts, ok := s.semiring.Shifts(r.Base)
	return ok && shifts == [2]algebra.Shift{}
}

// digit returns the place of a digit in the layout, and adds it if it is new.
func (s *Solver) digit(r *problem.Recipe, counted, others histogram.State) int {
	at := slices.IndexFunc(s.layout, func(d histogram.Digit) bool { return d.Recipe == r && d.Counted == counted })
	if at < 0 {
		at = len(s.layout)
		s.layout = append(s.layout, histogram.Digit{Recipe: r, Counted: counted, Others: others})
	}
	return at
}

// An instance is the vertices that an assignment leaves free, as terms.
type instance struct {
	vertices  []int32 // of the small class; vertex i is bit i of a mask
	terms     []term
	layout    histogram.Layout
	blockBits int // how many vertices a block leaves open
	packBits  int // 1 if a word holds two keys, which differ in the first vertex, or else 0
}

// A term adds its step to the key of each set T that contains its mask.
type term struct {
	mask uint64
	step uint32
}

func (s *Solver) restricted(assignment problem.Assignment) *instance {
	p := &instance{terms: make([]term, 0, s.core.Len())}
	// A vertex of the small class is its own bit, since it counts when it is Out. One of
	// the large class is its neighbours. Those that are fixed have no bit: if one were In,
	// this vertex would not be free.
	masks := make([]uint64, s.core.Len())
	for _, v := range s.small {
		if assignment.Free(v) {
			masks[v] = 1 << len(p.vertices)
			for _, w := range s.core.Neighbors(v) {
				masks[w] |= masks[v]
			}
			p.vertices = append(p.vertices, v)
		}
	}
	var steps []uint64
	p.layout, steps = s.restrictedLayout(assignment)
	// Two keys to a word halve the additions, and the blocks that each term must reach.
	if p.layout.Keys() <= s.packedKeys && len(p.vertices) > 0 {
		p.packBits = 1
	}
	p.blockBits = min(s.blockBits+p.packBits, len(p.vertices))
	for v, shares := range s.shares {
		if len(shares) > 0 && assignment.Free(int32(v)) {
			t := term{mask: masks[v]}
			for _, share := range shares {
				// Keys are linear in the digits, and below maxKeys, so steps add with no
				// overflow.
				t.step += uint32(share.copies) * uint32(steps[share.digit])
			}
			p.terms = append(p.terms, p.packed(t))
		}
	}
	return p
}

// packed makes the transform's pass for the first vertex, if a word holds two keys.
// The upper one, with that vertex Out, gets every step. No key overflows into the
// other, so the later passes add both at once.
func (p *instance) packed(t term) term {
	switch {
	case p.packBits == 0:
	case t.mask&1 == 0:
		t.step += t.step << halfBits
	default:
		t.step <<= halfBits
	}
	return t
}

// restrictedLayout returns a layout for the free vertices, and the step in it of
// each digit of the solver's own. The heaviest digit comes first, so that the
// many evaluations of the others are on short values.
func (s *Solver) restrictedLayout(assignment problem.Assignment) (histogram.Layout, []uint64) {
	sizes := make([]int, len(s.layout))
	for v, shares := range s.shares {
		if assignment.Free(int32(v)) {
			for _, share := range shares {
				sizes[share.digit] += share.copies
			}
		}
	}
	order := adjacency.Vertices(0, len(sizes))
	mass := func(d int32) int { return sizes[d] * s.layout[d].Recipe.Mass.Len() }
	slices.SortStableFunc(order, func(d, e int32) int { return cmp.Compare(mass(e), mass(d)) })
	layout := make(histogram.Layout, len(order))
	for i, d := range order {
		layout[i] = s.layout[d]
		layout[i].Size = sizes[d]
	}
	steps := make([]uint64, len(order))
	for i, step := range layout.Steps() {
		steps[order[i]] = step
	}
	return layout, steps
}
