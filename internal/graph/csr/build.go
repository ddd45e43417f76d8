package csr

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// Building is a sort of the edges. Scattering them straight into their rows would
// miss the cache on every one, so they go first into buckets of consecutive rows,
// each as one word that holds its row within the bucket and its neighbour. A
// bucket fits the cache, and sorting its words puts it in its final order.

// tuning holds the cut-offs, in edges.
type tuning struct {
	bucket   int // the size to aim at
	radix    int // the least bucket that is sorted by radix
	parallel int // the least graph whose classes are built side by side
}

// Build returns the rows of both classes, in linear time. The pairs must be in
// range; repeats merge.
func Build(left, right int, parts ...[]Pair) [2]Rows {
	tuned := tuning{bucket: 1 << 13, radix: 512, parallel: 1 << 16}
	return tuned.build([2]int{left, right}, parts)
}

func (t tuning) build(sizes [2]int, parts [][]Pair) [2]Rows {
	edges := 0
	for _, pairs := range parts {
		edges += len(pairs)
	}
	if edges < t.parallel {
		rows := t.sort(sizes, 0, edges, parts)
		return [2]Rows{rows, rows.transpose(sizes[1])}
	}
	return t.sortBoth(sizes, edges, slices.Clone(parts))
}

func (t tuning) sortBoth(sizes [2]int, edges int, parts [][]Pair) (rows [2]Rows) {
	job.Together(len(rows), func(side int) { rows[side] = t.sort(sizes, side, edges, parts) })
	return rows
}

// sort returns the rows of one class.
func (t tuning) sort(sizes [2]int, side, edges int, parts [][]Pair) Rows {
	n := sizes[side]
	var (
		low  = uint(bits.Len(uint(sizes[1-side]))) // bits of a word for the neighbour
		high = min(wordBits-low, uint(bits.Len64(uint64(n)*uint64(t.bucket)/uint64(edges+1))))
	)
	ends := make([]int32, n>>high+2)
	rows := Rows{Start: make([]int32, n+1), Adjacent: make([]int32, edges)}
	fillBuckets(rows.Adjacent, ends, parts, side, high, low)

	var sorter radixSorter
	var from, kept int32
	for b, end := range ends[:len(ends)-1] {
		words := rows.Adjacent[from:end]
		from = end
		if len(words) < t.radix {
			slices.Sort(words)
		} else if !slices.IsSorted(words) {
			words = sorter.sort(words, high+low)
		}
		degrees, previous := rows.Start[b<<high:], int32(-1)
		for _, word := range words {
			if word != previous {
				degrees[word>>(low&wordBits)+1]++
				rows.Adjacent[kept] = word & (1<<(low&wordBits) - 1)
				previous = word
				kept++
			}
		}
	}
	accumulate(rows.Start)
	if int(kept) < edges {
		rows.Adjacent = slices.Clone(rows.Adjacent[:kept])
	}
	return rows
}

// fillBuckets writes a word for each pair, grouped by the pair's end on the given
// side without its last high bits, and leaves where each group ends in ends.
func fillBuckets(words, ends []int32, parts [][]Pair, side int, high, low uint) {
	side, high, low = side&1, high&wordBits, low&wordBits // only to spare checks
	for _, pairs := range parts {
		for i := range pairs {
			ends[pairs[i][side]>>high+1]++
		}
	}
	accumulate(ends)
	for _, pairs := range parts {
		for i := range pairs {
			row := pairs[i][side]
			next := &ends[row>>high]
			words[*next] = row&(1<<high-1)<<low | pairs[i][1-side]
			*next++
		}
	}
}

// accumulate turns counts into running sums.
func accumulate(counts []int32) {
	var sum int32
	for i, c := range counts {
		sum += c
		counts[i] = sum
	}
}

// A word is three digits for the radix sort.
const (
	wordBits  = 31 // of an int32 that is not negative; as a mask, it spares a shift its check
	digitBits = 11
	digitMask = 1<<digitBits - 1
)

// A radixSorter keeps its space from one bucket to the next.
type radixSorter struct{ space []int32 }

// sort returns words of the given width in order, in their slice or its own.
func (s *radixSorter) sort(words []int32, width uint) []int32 {
	var ends [3][1 << digitBits]int32
	for _, word := range words {
		ends[0][word&digitMask]++
		ends[1][word>>digitBits&digitMask]++
		ends[2][word>>(2*digitBits)&digitMask]++
	}
	s.space = slices.Grow(s.space[:0], len(words))
	other := s.space[:len(words)]
	for digit := uint(0); digit*digitBits < width; digit++ {
		accumulate(ends[digit][:])
		scatter(other, words, &ends[digit], digit*digitBits)
		words, other = other, words
	}
	return words
}

// scatter orders words by one digit, keeping the order of those that agree on it.
func scatter(to, words []int32, ends *[1 << digitBits]int32, shift uint) {
	for _, word := range slices.Backward(words) {
		end := &ends[word>>(shift&wordBits)&digitMask]
		*end--
		to[*end] = word
	}
}

// transpose returns the rows of the other class, which has n vertices.
func (r *Rows) transpose(n int) Rows {
	// Counts are kept two places late and cursors one, so that filling the rows
	// leaves each row's start in its own place.
	next, to := make([]int32, n+2), make([]int32, len(r.Adjacent))
	for _, v := range r.Adjacent {
		next[v+2]++
	}
	accumulate(next)
	for u := range r.Len() {
		for _, v := range r.Row(u) {
			slot := &next[v+1]
			to[*slot] = int32(u)
			*slot++
		}
	}
	return Rows{next[:n+1], to}
}
