package frontier

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/graph/bitset"
)

// A setList numbers distinct sets of one width, in the order in which they come.
type setList struct {
	len, width int
	words      []uint64
	table      []int32 // open addressing: 1 + a set's number, or 0
}

// reset empties the list, and makes room for the given number of sets.
func (l *setList) reset(width, most int) {
	l.len, l.width = 0, width
	l.words = slices.Grow(l.words[:0], most*width)
	size := 2 << bits.Len(uint(most)) // at most half full, so that probes are short and end
	l.table = slices.Grow(l.table[:0], size)[:size]
	clear(l.table)
}

func (l *setList) set(number int32) bitset.Set { return l.words[int(number)*l.width:][:l.width] }

// number returns the number of s, and adds a copy of it if it is new.
func (l *setList) number(s bitset.Set) int32 {
	const golden, halfWord = 0x9e3779b97f4a7c15, 32
	var hash uint64
	for _, word := range s {
		high, low := bits.Mul64(hash^word, golden)
		hash = high ^ low
	}
	for at := hash * golden >> halfWord; ; at++ { // the high bits of a product mix best
		entry := &l.table[at&uint64(len(l.table)-1)]
		if *entry == 0 {
			l.words = append(l.words, s...)
			l.len++
			*entry = int32(l.len)
			return *entry - 1
		}
		if slices.Equal(l.set(*entry-1), s) {
			return *entry - 1
		}
	}
}

// frozen returns a copy that has no room to spare, and can only be read.
func (l *setList) frozen() setList {
	return setList{len: l.len, width: l.width, words: slices.Clone(l.words)}
}
