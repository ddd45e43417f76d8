// Package strata thins the nodes of a search tree, so that a few of them stand for all.
//
// Knuth estimates a tree from one random path of it. Chen's form of that method sorts
// the nodes into strata, and expands only some of each. The solvers that search choose
// their own strata, and share the draw within one.
package strata

// A Sample is a node that stands for some number of them.
type Sample[N any] struct {
	Node   N
	Weight float64
}

// Thin keeps about n samples, each with a chance in proportion to its weight times the
// guess for its node, which is positive. It raises their weights so that every weighted
// sum keeps its mean, if the random word is uniform. It overwrites the stratum.
//
// This is systematic sampling: one random offset, and then even steps. So a run of
// like nodes gets its share to within one. The result is the same on every machine.
func Thin[N any](stratum []Sample[N], n int, random uint64, guess func(N) float64) []Sample[N] {
	if len(stratum) <= n {
		return stratum
	}
	var total float64
	for _, s := range stratum {
		total += float64(s.Weight * guess(s.Node)) // the conversion forbids a fused product
	}
	const fractionBits = 53
	ahead := float64(random>>(64-fractionBits)) / (1 << fractionBits)
	kept := stratum[:0]
	for _, s := range stratum {
		// A sample with more than one step of the total is certain, and keeps its weight.
		chance := min(1, float64(float64(n)*float64(s.Weight*guess(s.Node)))/total)
		ahead += chance
		if ahead >= 1 {
			ahead--
			s.Weight /= chance
			kept = append(kept, s)
		}
	}
	return kept
}
