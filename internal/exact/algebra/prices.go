package algebra

import "github.com/sharpbis/bis/internal/job"

// The prices of the kernels, in steps. BenchmarkLongProducts measures those of long
// products, and internal/cmd/calibrate the rest. They follow the rules of
// estimate.go, to be the same on every machine.
const (
	// A row is dearer by the word for its first few words, up to a fixed overhead.
	addCall, addWord, addShortWord, addOverhead = 0.9, 0.3, 1.2, 12
	mulWord, mulShortWord, mulOverhead          = 0.8, 1.1, 8

	// A table of up to cachedWords stays in the processor's own cache.
	cachedWords, storeCachedWord, storeWord = 1 << 16, 0.3, 1.5

	// math/big turns from the schoolbook rule to Karatsuba's at karatsubaWords.
	karatsubaWords, karatsubaPair = 64, 1

	// A product by transforms pays for its roots, and for each word at each level.
	transformCall, transformWordLevel = 1e4, 16

	// Kronecker substitution spreads out each word, and adds it back.
	spreadWord = 2
)

// AddWork estimates the steps to add a cell of the given words.
func AddWork(words float64) float64 {
	return min(float64(addShortWord*words), addOverhead) + addCall + float64(addWord*words)
}

// StoreWork estimates the further steps to write a table of the given words, and
// to read it back.
func StoreWork(words float64) float64 {
	if words <= cachedWords {
		return float64(storeCachedWord * words)
	}
	return float64(storeWord * words)
}

// MulWork estimates the steps to multiply cells of the given words.
func MulWork(x, y float64) float64 {
	long, short := max(x, y), min(x, y)
	work := float64(short * mulRowWork(long))
	if short < longPolynomialWords { // as in isLongProduct
		return work
	}
	const spread = 2 // a coefficient needs room for its product
	return min(work, longWork(spread*long, spread*short))
}

func mulRowWork(words float64) float64 {
	return min(float64(mulShortWord*words), mulOverhead) + float64(mulWord*words)
}

func karatsubaWork(long, short float64) float64 {
	work := float64(karatsubaPair * float64(long*short))
	for ; short > karatsubaWords; short /= 2 {
		work *= 3.0 / 4 // three products of halves, for four
	}
	return work
}

// transformLength returns the least power of two that holds some words, and its logarithm.
func transformLength(words float64) (length, levels float64) {
	for length = 1; length < words; length *= 2 {
		levels++
	}
	return length, levels
}

func transformWork(words float64) float64 {
	length, levels := transformLength(words)
	return transformCall + float64(transformWordLevel*float64(length*levels))
}

// longWork estimates mulLong, and follows its cuts.
func longWork(x, y float64) float64 {
	long, short := max(x, y), min(x, y)
	switch {
	case long+short <= maxTransform && long < lopsided*short:
		return min(karatsubaWork(long, short), transformWork(long+short))
	case short <= karatsubaWords:
		return karatsubaWork(long, short)
	case short <= long/2:
		return float64(2 * longWork(long/2, short))
	}
	return float64(3 * longWork(long/2, long/2))
}

// spreadWords returns the length of two factors under Kronecker substitution.
func spreadWords(s, t shape, limbs float64) (x, y float64) {
	cols := s.cols + t.cols - 1
	spread := func(s shape) float64 {
		return float64(float64(float64((s.rows-1)*cols)+s.cols-1)*limbs) + s.limbs
	}
	return spread(s), spread(t)
}

// productWorks estimates the two ways to a product with coefficients of the given words.
func productWorks(long, short shape, limbs float64) (byTerms, asIntegers float64) {
	// Each word of the short factor runs along each row of the long one.
	row := float64((long.cols-1)*limbs) + long.limbs
	byTerms = float64(float64(long.rows*short.words()) * mulRowWork(row))
	x, y := spreadWords(long, short, limbs)
	return byTerms, float64(spreadWord*(x+y)) + longWork(x, y)
}

// MulCost estimates Mul on the sums over two subgraphs. Its memory is scratch space.
func (a *Semiring) MulCost(m, n Mass) job.Cost {
	long, short, product := a.numbers.shape(m), a.numbers.shape(n), a.numbers.shape(m.Plus(n))
	if long.words() < short.words() {
		long, short = short, long
	}
	if short.words() < longPolynomialWords {
		return job.Cost{Work: MulWork(a.Words(m), a.Words(n))}
	}
	const stepsPerWord = 8 // of the result, to fault it in, measure it and collect it
	cost := job.Cost{Work: stepsPerWord * product.words()}
	limbs := long.limbs + short.limbs // the bound on a product, and not its true length
	byTerms, asIntegers := productWorks(long, short, limbs)
	cost.Work += min(byTerms, asIntegers)
	if asIntegers < byTerms {
		const copies = 4 // the factors, their product, and its pieces
		x, y := spreadWords(long, short, limbs)
		length, _ := transformLength(min(x+y, maxTransform)) // a longer one is cut in pieces
		cost.Memory = wordBytes * (float64(copies*(x+y)) + float64(transformCopies*length))
	}
	return cost
}
