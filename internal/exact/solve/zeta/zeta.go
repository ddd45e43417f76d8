// Package zeta computes the zeta transform on the lattice of subsets, which is
// also called the subset-sum transform, by Yates's algorithm: for each element in
// turn, every set that has it adds the entry of the same set without it.
package zeta

// Transform replaces each entry by the sum of those whose index is a subset of its
// own. The length of the block is a power of two. The lowest done bits of the index
// are taken to have had their passes already.
func Transform(block []uint32, done int) {
	passes(block, vectorPasses(block, 1<<done))
}

// passes makes the passes for the bit worth stride, and those above it. It takes two
// bits at a time, which halves the loads and stores.
func passes(block []uint32, stride int) {
	const radix = 4
	// At the shortest stride the loop below would slice four lists for each four entries.
	// The last entry comes first, since it reads the others as they were.
	if stride == 1 && len(block) >= radix {
		for rest := block; len(rest) >= radix; rest = rest[radix:] {
			rest[3] += rest[2] + rest[1] + rest[0]
			rest[2] += rest[0]
			rest[1] += rest[0]
		}
		stride = radix
	}
	for ; radix*stride <= len(block); stride *= radix {
		for rest := block; len(rest) > 0; rest = rest[radix*stride:] {
			neither := rest[:stride]
			// Slicing all to one length lets the compiler drop the checks of the index.
			low, high := rest[stride:][:len(neither)], rest[2*stride:][:len(neither)]
			both := rest[3*stride:][:len(neither)]
			for i, x := range neither {
				withLow := low[i] + x
				both[i] += high[i] + withLow
				high[i] += x
				low[i] = withLow
			}
		}
	}
	// An odd number of bits leaves the highest.
	if stride < len(block) {
		for i, x := range block[:stride] {
			block[stride+i] += x
		}
	}
}
