//go:build !purego

package zeta

import "golang.org/x/sys/cpu"

// A vector holds lanes entries, and a pass takes radix vectors at a time.
const lanes, radix = 8, 8

// vectorPasses makes the passes from the bit worth stride on, if the processor can,
// and returns the stride of the first that is still to be made.
func vectorPasses(block []uint32, stride int) int {
	if !cpu.X86.HasAVX2 {
		return stride
	}
	// The passes within a vector need shuffles, and have a kernel of their own.
	if stride == 1 && len(block) >= lanes*radix {
		firstPassAVX2(&block[0], len(block))
		stride = lanes * radix
	}
	// The other kernels add whole vectors.
	if stride < lanes {
		return stride
	}
	// Three bits at a time load and store each entry a third as often.
	for ; radix*stride <= len(block); stride *= radix {
		threeBitPassAVX2(&block[0], len(block), stride)
	}
	for ; stride < len(block); stride *= 2 {
		oneBitPassAVX2(&block[0], len(block), stride)
	}
	return stride
}

// firstPassAVX2 transforms n entries in the lowest six bits of their index.
//
//go:noescape
func firstPassAVX2(block *uint32, n int)

// threeBitPassAVX2 transforms them in the bit worth stride, and the next two.
//
//go:noescape
func threeBitPassAVX2(block *uint32, n, stride int)

// oneBitPassAVX2 transforms them in the bit worth stride.
//
//go:noescape
func oneBitPassAVX2(block *uint32, n, stride int)
