package branch

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/solve/zeta"
)

const (
	// The side up to which listing subsets beats branching, and that for a total
	// without vector instructions.
	maxLeafSide, scalarLeafSide = 14, 11

	// The other side is counted in a byte. Outside totals it is shorter still,
	// since a weight is kept for each pair of its size and a count.
	maxLeafOthers, weightedLeafOthers = 255, 63

	// The subsets of the first vectorBits vertices fill one vector of bytes.
	vectorBits  = 5
	vectorBytes = 1 << vectorBits
	vectorWords = vectorBytes / 8

	byteBits = 8
)

// A leafBound is the most vertices that a leaf may have on its smaller side, and on the other.
type leafBound struct{ few, many int }

// isLeaf reports whether s is best finished by listing the subsets of its
// smaller side: each leaves some of the other side free, and that is all.
func (g *graph[R]) isLeaf(s *set[R], bound leafBound) bool {
	_, few, many := s.smaller()
	// The subsets are told apart only by their sizes, so each side needs one weight.
	return few <= bound.few && many <= bound.many &&
		(g.unusualCount == 0 || s.within(&g.unusual) == set[R]{})
}

// A leaf is a graph with a small side, and space in which to solve it.
type leaf struct {
	side, few int
	masks     []uint64 // for each vertex of the other side, its neighbours
	space     []vector
	subsets   []uint32
	word      wordLeaf
}

// A vector has a byte for each subset of vectorBits vertices.
type vector [vectorWords]uint64

// supersets has, for each such subset, a 1 at every set that contains it.
var supersets = func() (vectors [vectorBytes]vector) {
	for mask := range vectors {
		var contains [vectorBytes]byte
		for set := mask; set < vectorBytes; set = (set + 1) | mask {
			contains[set] = 1
		}
		for i := range vectors[mask] {
			vectors[mask][i] = binary.NativeEndian.Uint64(contains[8*i:])
		}
	}
	return vectors
}()

func (g *graph[R]) loadLeaf(l *leaf, s *set[R]) {
	var many int
	l.side, l.few, many = s.smaller()
	l.masks = slices.Grow(l.masks[:0], many)[:many]
	g.pack(l.masks, s, 1-l.side)
}

// pack writes a mask for each vertex of one side of s: its neighbours, by their ranks
// in the other side, which must fit a word.
func (g *graph[R]) pack(masks []uint64, s *set[R], side int) {
	clear(masks)
	rows, members, kept := g.words[side], &s[side], &s[1-side]
	width := len(*kept)
	for i := range width {
		if (*members)[i] == 0 {
			continue
		}
		// Each word of the other side adds its bits above those of the words before.
		shift := 0
		for k := range width {
			if (*kept)[k] != 0 {
				gather(masks, rows[wordBits*i*width+k:], width, (*members)[i], (*kept)[k], shift)
				shift += bits.OnesCount64((*kept)[k])
			}
		}
		masks = masks[bits.OnesCount64((*members)[i]):]
	}
}

// gatherPortable takes the word at i·stride for each bit i of members, moves its
// bits that are in kept down to their ranks in kept, and adds those, shifted, to
// the next mask.
func gatherPortable(masks, words []uint64, stride int, members, kept uint64, shift int) {
	for i := 0; members != 0; i++ {
		var packed uint64
		for word := words[bits.TrailingZeros64(members)*stride] & kept; word != 0; word &= word - 1 {
			// The rank of the lowest bit is the number of kept bits below it.
			packed |= 1 << bits.OnesCount64(kept&(word&-word-1))
		}
		masks[i] |= packed << shift
		members &= members - 1
	}
}

// freeCounts returns, for each set of the small side that may be Out, how many of
// the other side are then free. No byte overflows, so they add as longer words.
func (l *leaf) freeCounts() []byte {
	n := 1 << max(0, l.few-vectorBits)
	l.space = slices.Grow(l.space[:0], n)[:n]
	clear(l.space)
	// Adding a whole vector of supersets makes the first vectorBits passes of the
	// transform, whose strides would be too short for vector instructions.
	for _, mask := range l.masks {
		to, from := &l.space[mask>>vectorBits], &supersets[mask%vectorBytes]
		to[0] += from[0]
		to[1] += from[1]
		to[2] += from[2]
		to[3] += from[3]
	}
	const entryBits = 2 // an entry of the transform is four bytes
	start := unsafe.Pointer(&l.space[0])
	zeta.Transform(unsafe.Slice((*uint32)(start), n*vectorBytes>>entryBits), vectorBits-entryBits)
	return unsafe.Slice((*byte)(start), 1<<l.few)
}

// digits are a number in base 256, lowest first, whose carries are not yet made.
type digits [maxLeafOthers/byteBits + 1]uint64

// addPowersPortable adds 2^e for each exponent e, of which the last is the largest.
func addPowersPortable(sum *digits, exponents []byte) {
	// The sum is below the number of terms times the largest, so here it fits a word. A
	// digit may be that large, since the carries are made later.
	if int(exponents[len(exponents)-1])+bits.Len(uint(len(exponents))) < wordBits {
		var word uint64
		for _, e := range exponents {
			word += 1 << (e % wordBits)
		}
		sum[0] += word
		return
	}
	for _, e := range exponents {
		sum[e/byteBits] += 1 << (e % byteBits)
	}
}

// total counts the independent sets. There are at most 2^vertices.
func (l *leaf) total() algebra.Value {
	// Each set of the small side stands for the 2^free subsets of the other.
	var sum digits
	addPowers(&sum, l.freeCounts())
	var words [(maxLeafOthers+maxLeafSide)/wordBits + 1]uint64
	var carry uint64
	for i := range (l.few+len(l.masks))/byteBits + 1 {
		if i < len(sum) {
			carry += sum[i]
		}
		words[i/8] |= carry % (1 << byteBits) << (i % 8 * byteBits)
		carry >>= byteBits
	}
	// A total that fits a word needs no allocation.
	if words == [len(words)]uint64{words[0]} {
		return algebra.Word(words[0])
	}
	// A big.Word has 32 bits on some machines.
	var limbs [len(words) * wordBits / bits.UintSize]big.Word
	for i := range limbs {
		limbs[i] = big.Word(words[i*bits.UintSize/wordBits] >> (i * bits.UintSize % wordBits))
	}
	return algebra.FromInt(new(big.Int).SetBits(limbs[:]))
}

func (w *worker[R]) sumLeaf(s *set[R]) algebra.Value {
	l := &w.leaf
	if side, few, many := s.smaller(); w.unit && servesWordLeaf(few, many) {
		w.pack(l.word.rows[:few], s, side)
		return algebra.Word(l.word.total(few, many))
	}
	w.loadLeaf(l, s)
	if w.unit {
		return l.total()
	}
	// The subsets are counted by how many they leave Out, and how many others free.
	width := len(l.masks) + 1
	l.subsets = slices.Grow(l.subsets[:0], (l.few+1)*width)[:(l.few+1)*width]
	clear(l.subsets)
	for out, free := range l.freeCounts() {
		l.subsets[bits.OnesCount(uint(out))*width+int(free)]++
	}
	var sum algebra.Value
	// Within one size the counts are only multiples, so a leaf takes one product for each
	// size, and not one for each subset.
	free := w.mixed(mix{1 - l.side, either, len(l.masks)})
	for in, chosen := range w.mixed(mix{l.side, algebra.In, l.few}) {
		others := w.semiring.Combine(free, l.subsets[(l.few-in)*width:][:width])
		sum = w.semiring.Add(sum, w.semiring.Mul(chosen, others))
	}
	return sum
}
