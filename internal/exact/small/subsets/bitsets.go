package subsets

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
)

// blockRows is the number of rows whose gains are found together.
const blockRows = 8

// blockSteps prices the gains of one block. It is a mean of the vector and the
// portable code, so that plans and budgets are the same on every machine.
func blockSteps(words int) int { return blockWordSteps * words }

// A matrix holds the rows as bitsets. Twin columns share a bit, and each word
// has a weight: the number of columns that each of its bits stands for.
//
// It is not a [bitset.Matrix], because the words of eight rows are interleaved, so
// that one vector instruction or one unrolled loop serves them all.
type matrix struct {
	rows    int
	weights []uint64
	blocks  [][blockRows]uint64 // word w of row i is blocks[i/blockRows*words+w][i%blockRows]
}

// ownWords returns the number of words for a group of twin columns. It is 0 if
// the group takes no more room as single columns, in the words of weight 1.
func ownWords(columns *rowSet, group span) int {
	words := bitset.Words(group.len())
	if group.len()*columns.classSize(group) <= bitset.WordBits*words {
		return 0
	}
	return words
}

// wordWeights lays out the columns: the groups that have their own words come
// first, and then at least one word of weight 1.
func wordWeights(columns *rowSet) []uint64 {
	var weights []uint64
	singles := 0
	for _, g := range columns.groups {
		words := ownWords(columns, g)
		if words == 0 {
			singles += g.len() * columns.classSize(g)
		}
		for range words {
			weights = append(weights, uint64(columns.classSize(g)))
		}
	}
	// The vector kernel needs a word, even where there is no column.
	for ; singles > 0 || len(weights) == 0; singles -= bitset.WordBits {
		weights = append(weights, 1)
	}
	return weights
}

func newMatrix(c *meter, s *side, rows *rowSet) (*matrix, error) {
	columns := s.other.twins()
	m := &matrix{rows: len(rows.classes), weights: wordWeights(columns)}
	words := len(m.weights)
	m.blocks = make([][blockRows]uint64, (m.rows+blockRows-1)/blockRows*words)
	rowOf := s.rowNumbers(rows)

	own, single := 0, 0 // the next free bit of each kind
	// The words of weight 1 begin after all the others.
	for _, g := range columns.groups {
		single += bitset.WordBits * ownWords(columns, g)
	}
	for _, g := range columns.groups {
		next, copies := &own, 1
		if ownWords(columns, g) == 0 {
			next = &single
			copies = columns.classSize(g)
		}
		for _, column := range columns.classes[g.from:g.to] {
			neighbors := s.graph.Neighbors(column.member)
			for range copies {
				for _, v := range neighbors {
					if row := int(rowOf[int(v)-s.first]); row >= 0 {
						m.blocks[row/blockRows*words+*next/bitset.WordBits][row%blockRows] |= 1 << (*next % bitset.WordBits)
					}
				}
				*next++
			}
			if err := c.spend(buildSteps * (1 + len(neighbors))); err != nil {
				return nil, err
			}
		}
		// A word has one weight, so the next group starts a new one.
		own = bitset.WordBits * bitset.Words(own)
	}
	return m, nil
}

// A bitsetKernel finds gains, the columns that a row would newly cover, afresh
// at each node.
type bitsetKernel struct {
	*matrix
	meter  *meter
	levels []level // by the number of picked rows
	depth  int
}

type level struct {
	free  []uint64 // the columns not covered
	gains []int32
}

func (m *matrix) newKernel(c *meter) kernel {
	k := &bitsetKernel{matrix: m, meter: c}
	k.addLevel()
	// The bits that are no column may be free too, since no row has them.
	for w := range k.levels[0].free {
		k.levels[0].free[w] = ^uint64(0)
	}
	return k
}

func (k *bitsetKernel) addLevel() {
	k.levels = append(k.levels, level{make([]uint64, len(k.weights)), make([]int32, k.rows+blockRows)})
}

func (k *bitsetKernel) gains(rows span) []int32 {
	here, words := &k.levels[k.depth], len(k.weights)
	// Whole blocks are done, which is why a level has room for a block past the last row.
	from, to := rows.from/blockRows, (rows.to+blockRows-1)/blockRows
	blockGains(here.gains[from*blockRows:to*blockRows], k.blocks[from*words:to*words], here.free, k.weights)
	k.meter.steps += int64((to-from)*blockSteps(words) + words)
	return here.gains[rows.from:rows.to]
}

func (k *bitsetKernel) push(row int) {
	k.depth++
	if k.depth == len(k.levels) {
		k.addLevel()
	}
	// Each level has its own copy, so pop has nothing to undo, and the gains of the levels
	// above stay valid.
	before := k.levels[k.depth-1].free
	after := k.levels[k.depth].free[:len(before)]
	block := k.blocks[row/blockRows*len(before):][:len(before)]
	for w, free := range before {
		after[w] = free &^ block[w][uint(row)%blockRows]
	}
}

func (k *bitsetKernel) pop(int) { k.depth-- }

// portableGains sets gains[i] to the weight of the free columns in row i of the
// blocks. The weights of all columns add up to less than 2^31.
func portableGains(gains []int32, blocks [][blockRows]uint64, free, weights []uint64) {
	// Equal lengths let the compiler drop the bounds checks of the inner loop.
	weights = weights[:len(free)]
	for len(gains) >= blockRows {
		sums, block := (*[blockRows]int32)(gains), blocks[:len(free)]
		*sums = [blockRows]int32{}
		for w, f := range free {
			b, weight := &block[w], int32(weights[w])
			sums[0] += weight * int32(bits.OnesCount64(b[0]&f))
			sums[1] += weight * int32(bits.OnesCount64(b[1]&f))
			sums[2] += weight * int32(bits.OnesCount64(b[2]&f))
			sums[3] += weight * int32(bits.OnesCount64(b[3]&f))
			sums[4] += weight * int32(bits.OnesCount64(b[4]&f))
			sums[5] += weight * int32(bits.OnesCount64(b[5]&f))
			sums[6] += weight * int32(bits.OnesCount64(b[6]&f))
			sums[7] += weight * int32(bits.OnesCount64(b[7]&f))
		}
		gains = gains[blockRows:]
		blocks = blocks[len(free):]
	}
}
