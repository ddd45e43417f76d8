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
			low, high, both := rest[stride:][:len(neither)], rest[2*stride:][:len(neither)], rest[3*stride:][:len(neither)]
			for i, x := range neither {
				withLow := low[i] + x
				both[i] += high[i] + withLow
				high[i] += x
				low[i] = withLow
			}
		}
	}
	if stride < len(block) {
		for i, x := range block[:stride] {
			block[stride+i] += x
		}
	}
}
