package moments

import (
	"math/bits"
	"sort"

	"github.com/sharpbis/bis/internal/num"
)

// A point is a value of y in a field, given as y = 1/(1+t²). The coin of a column
// is then (1 + tφ)y, where φ has mean 0 and variance 1, and is t if the column is
// kept. The products of the φ are an orthonormal basis.
type point struct {
	*num.Field
	t, y num.Residue
}

func newPoint(f *num.Field, t int) point {
	p := point{Field: f, t: f.FromWord(uint64(t))}
	p.y = f.Inverse(p.inverseY())
	return p
}

func (p point) inverseY() num.Residue { return p.Add(p.One(), p.Mul(p.t, p.t)) }

// times returns n·x.
func (p point) times(n int, x num.Residue) num.Residue { return p.Mul(p.FromWord(uint64(n)), x) }

// powers returns x^0 to x^most.
func (p point) powers(x num.Residue, most int) []num.Residue {
	list := append(make([]num.Residue, 0, most+1), p.One())
	for i := range most {
		list = append(list, p.Mul(list[i], x))
	}
	return list
}

// A wideSum is a sum of products of residues, not yet reduced.
type wideSum struct{ low, middle, high uint64 }

func (s wideSum) plus(a, b num.Residue) wideSum {
	// Three words hold any sum of fewer than 2^64 products, so a loop reduces only once.
	high, low := bits.Mul64(uint64(a), uint64(b))
	low, carry := bits.Add64(s.low, low, 0)
	middle, carry := bits.Add64(s.middle, high, carry)
	top, _ := bits.Add64(s.high, 0, carry)
	return wideSum{low, middle, top}
}

// reduce divides by 2^64, as Montgomery's product does.
func (p point) reduce(s wideSum) num.Residue {
	// The words are worth 1, 2^64 and 2^128. Mul takes each unreduced, and divides by 2^64 on
	// the way.
	lower := p.Add(p.Mul(num.Residue(s.low), 1), p.Mul(num.Residue(s.middle), p.One()))
	return p.Add(lower, p.FromWord(s.high))
}

// dot returns the inner product of a and b.
func (p point) dot(a, b []num.Residue) num.Residue {
	var sum wideSum
	for i, x := range a {
		sum = sum.plus(x, b[i])
	}
	return p.reduce(sum)
}

// A spectrum is one worker's copy of the Fourier coefficients of W, given that some
// columns are kept.
type spectrum struct {
	point
	coefficient []num.Residue // by itemset; 0 if that has a kept column
	trail       []change
}

// A change records the coefficients at a link before its column was kept.
type change struct {
	link
	wasWithout, wasWith num.Residue
}

// below returns the links whose itemsets come before the given one.
func below(links []link, itemset int32) []link {
	return links[:sort.Search(len(links), func(i int) bool { return links[i].with >= itemset })]
}

// cross returns the sum over the links of the product of their two coefficients.
func (s *spectrum) cross(links []link) num.Residue {
	var sum wideSum
	c := s.coefficient
	for _, l := range links {
		sum = sum.plus(c[l.without], c[l.with])
	}
	return s.reduce(sum)
}

// rise returns what keeping a column would add to the sum of the squares of the
// coefficients at the given links of that column. It turns the two coefficients a
// and b of a link into a + tb and 0.
func (s *spectrum) rise(links []link) num.Residue {
	// This is common, since timesSquare has nothing past the middle of its window.
	if len(links) == 0 {
		return 0
	}
	// (a + tb)² - a² - b² is 2t·ab + (t² - 1)b², so two plain sums serve all the links.
	var cross, squares wideSum
	c := s.coefficient
	for _, l := range links {
		b := c[l.with]
		cross = cross.plus(c[l.without], b)
		squares = squares.plus(b, b)
	}
	twice := s.Mul(s.Add(s.t, s.t), s.reduce(cross))
	return s.Add(twice, s.Mul(s.Sub(s.Mul(s.t, s.t), s.One()), s.reduce(squares)))
}

// keep fixes the coin of a column, as far as the given links of it reach.
func (s *spectrum) keep(links []link) {
	c, trail := s.coefficient, s.trail
	for _, l := range links {
		moved := c[l.with]
		if moved == 0 { // as many are, once a few heavy columns are kept
			continue
		}
		trail = append(trail, change{l, c[l.without], moved})
		c[l.without] = s.Add(c[l.without], s.Mul(moved, s.t))
		c[l.with] = 0
	}
	s.trail = trail
}

// undo returns to the state in which the trail had the given length.
func (s *spectrum) undo(mark int) {
	c, changes := s.coefficient, s.trail[mark:]
	// Backwards, since several columns may have changed one itemset.
	for i := len(changes) - 1; i >= 0; i-- {
		e := &changes[i]
		c[e.without] = e.wasWithout
		c[e.with] = e.wasWith
	}
	s.trail = s.trail[:mark]
}
