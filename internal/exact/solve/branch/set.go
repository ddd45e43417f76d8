package branch

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
)

const wordBits = bitset.WordBits

// A row is a set of the vertices of one side. Unlike a bitset.Set it has a fixed
// length, so that it lives on the stack and can be the key of a map.
type row interface {
	[1]uint64 | [2]uint64 | [4]uint64 | [16]uint64 | [64]uint64
}

// A set is a row for each side.
type set[R row] [2]R

// A vertex is a side and a place on it.
type vertex struct{ side, index int }

func size[R row](r *R) (n int) {
	for i := range len(*r) {
		n += bits.OnesCount64((*r)[i])
	}
	return n
}

func common[R row](r, s *R) (n int) {
	for i := range len(*r) {
		n += bits.OnesCount64((*r)[i] & (*s)[i])
	}
	return n
}

func (s *set[R]) size() int { return size(&s[0]) + size(&s[1]) }

// smaller returns the side with fewer vertices, and the sizes of it and the other.
func (s *set[R]) smaller() (side, few, many int) {
	left, right := size(&s[0]), size(&s[1])
	if left <= right {
		return 0, left, right
	}
	return 1, right, left
}

func (s *set[R]) has(v vertex) bool { return s[v.side][v.index/wordBits]>>(v.index%wordBits)&1 != 0 }

func (s *set[R]) flip(v vertex) { s[v.side][v.index/wordBits] ^= 1 << (v.index % wordBits) }

func (s *set[R]) add(t *set[R]) {
	for i := range len(s[0]) {
		s[0][i] |= t[0][i]
		s[1][i] |= t[1][i]
	}
}

func (s *set[R]) remove(t *set[R]) {
	for i := range len(s[0]) {
		s[0][i] &^= t[0][i]
		s[1][i] &^= t[1][i]
	}
}

func (s set[R]) within(t *set[R]) set[R] {
	for i := range len(s[0]) {
		s[0][i] &= t[0][i]
		s[1][i] &= t[1][i]
	}
	return s
}

// all yields the vertices of s.
func (s *set[R]) all(yield func(vertex) bool) {
	for side := range s {
		for i := range len(s[side]) {
			for word := s[side][i]; word != 0; word &= word - 1 {
				if !yield(vertex{side, wordBits*i + bits.TrailingZeros64(word)}) {
					return
				}
			}
		}
	}
}

// rank returns how many vertices of s come before v.
func (s *set[R]) rank(v vertex) int {
	n := v.side*size(&s[0]) + bits.OnesCount64(s[v.side][v.index/wordBits]&(1<<(v.index%wordBits)-1))
	for i := range v.index / wordBits {
		n += bits.OnesCount64(s[v.side][i])
	}
	return n
}

func (s *set[R]) hash() (h uint64) {
	// The salts keep an empty word from being a factor 0.
	const leftSalt, rightSalt = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	for i := range len(s[0]) {
		high, low := bits.Mul64(h^s[0][i]^leftSalt, s[1][i]^rightSalt)
		h = high ^ low
	}
	return h
}
