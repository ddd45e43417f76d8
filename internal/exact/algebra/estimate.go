package algebra

import (
	"math/bits"
)

// Estimates steer the split into shards, which must be the same on every
// machine. So they assume 64-bit words, use no transcendental function, and
// round every product by a conversion, which forbids a fused multiply-add.

// A Mass describes a subgraph: its vertices on each side, and the size of some
// matching in it.
type Mass struct {
	Left, Right, Pairs int32
	Bits               int64 // in a Weighted semiring, the sum of ⌈log₂(Out + In)⌉ over the vertices
}

// Plus returns the mass of a disjoint union.
func (m Mass) Plus(n Mass) Mass {
	return Mass{m.Left + n.Left, m.Right + n.Right, m.Pairs + n.Pairs, m.Bits + n.Bits}
}

// Share returns the mass of a typical subgraph with part/whole of the vertices.
func (m Mass) Share(part, whole int) Mass {
	scaled := func(n int64) int64 { return n * int64(part) / int64(whole) }
	left := int32(scaled(int64(m.Left)))
	return Mass{Left: left, Right: int32(scaled(int64(m.Len()))) - left, Bits: scaled(m.Bits)}
}

// Len returns the number of vertices.
func (m Mass) Len() int { return int(m.Left) + int(m.Right) }

const wordBits, wordBytes = 64, 8

// slackBits covers what Bound adds to the true length of a coefficient.
const slackBits = 12

// Bytes bounds the size of a cell for the sum over a subgraph of mass m.
func (a *Semiring) Bytes(m Mass) float64 {
	if a.numbers != naturals {
		return wordBytes * a.Words(m)
	}
	rows, cols, length := a.dimensions(m)
	words := float64(float64(rows*cols) * float64((length+slackBits+wordBits-1)/wordBits))
	if a.leading {
		words++
	}
	return wordBytes * words
}

// Words estimates the 64-bit words that such a cell really takes.
func (a *Semiring) Words(m Mass) float64 {
	const headWords = 7 // as dear, with its comparisons
	if a.leading {
		return headWords + a.shape(m).words()
	}
	return a.shape(m).words()
}

// A shape estimates the terms of an element in x and in y, and the 64-bit words of each.
type shape struct{ rows, cols, limbs float64 }

func (s shape) words() float64 { return float64(float64(s.rows*s.cols) * s.limbs) }

func shapeOf(e Extent) shape { return shape{float64(e.Rows), float64(e.Cols), float64(e.limbs())} }

func (a *Semiring) shape(m Mass) shape {
	switch a.numbers {
	case floats:
		return shape{1, 1, 2}
	case residues:
		return shape{1, 1, 1}
	}
	// Most graphs have a matching near the largest possible, and fewer sets than the bound.
	m.Pairs = max(m.Pairs, min(m.Left, m.Right)/8*7)
	rows, cols, length := a.dimensions(m)
	length = length * 7 / 8
	if a.leading { // the maximum sets are few, and the others differ from them in a few vertices
		length = min(length, 1+subsetBits(int64(m.Len()), int64(a.cols-1)))
	}
	return shape{rows, cols, float64(max(1, (length+wordBits-1)/wordBits))}
}

// dimensions bounds the terms in x and in y, and the bits of a coefficient.
func (a *Semiring) dimensions(m Mass) (rows, cols float64, length int64) {
	if a.bases != nil {
		return 1, float64(a.cols), m.Bits + 1
	}
	var degreeX, degreeY int64
	for side, n := range [2]int64{int64(m.Left), int64(m.Right)} {
		s := a.shift[side][Out].Plus(a.shift[side][In])
		degreeX += n * int64(s.X)
		degreeY += n * int64(s.Y)
		switch {
		case s.X > 0:
			length += subsetBits(n, int64(a.rows-1))
		case s.Y > 0 && !a.leading:
			length += subsetBits(n, int64(a.cols-1))
		default:
			length += n
		}
	}
	// A matched edge has 3 states, not 4, and log₂(4/3) > 2/5.
	length = min(length, int64(m.Len())-int64(m.Pairs)*2/5)
	if a.shift[0] == a.shift[1] {
		degreeY -= min(degreeY, int64(m.Pairs))
	}
	return float64(min(degreeX+1, int64(a.rows))), float64(min(degreeY+1, int64(a.cols))), length + 1
}

// subsetBits bounds log₂ of the number of subsets of at most k of n things,
// which is at most (en/k)^k.
func subsetBits(n, k int64) int64 {
	if k == 0 {
		return 0
	}
	return min(n, k*int64(bits.Len64(uint64(3*n/k))+1))
}
