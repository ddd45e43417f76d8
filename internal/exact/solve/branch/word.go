package branch

// A wordLeaf is a leaf whose total fits a word. Where the processor counts bits in
// vectors, listing what each subset leaves free beats the transform, as
// BenchmarkWordLeaf shows.
type wordLeaf struct {
	rows [maxLeafSide]uint64 // for each vertex of the small side, its neighbours
	free [1 << (maxLeafSide - vectorRows)]uint64
}

// vectorRows is how many rows have their subsets kept in vector registers.
const vectorRows = 6

func servesWordLeaf(few, many int) bool {
	// The total is at most 2^(few+many), which must fit a word.
	return countsBitsInVectors() && few >= vectorRows && few+many < wordBits
}

// total counts the independent sets of the first few rows, beside many other vertices.
func (l *wordLeaf) total(few, many int) uint64 {
	l.free[0] = 1<<many - 1
	// Each further row doubles the list: the subsets that have it In leave free what the
	// others do, less its neighbours.
	for i, neighbors := range l.rows[vectorRows:few] {
		without := l.free[:1<<i]
		with := l.free[len(without):][:len(without)]
		for subset, free := range without {
			with[subset] = free &^ neighbors
		}
	}
	return sumFreePowers(&l.rows[0], &l.free[0], 1<<(few-vectorRows))
}
