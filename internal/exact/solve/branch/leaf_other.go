//go:build !amd64 || purego

package branch

func fastestLeafSide() int { return scalarLeafSide }

func countsBitsInVectors() bool { return false }

// sumFreePowers has no portable twin, since the transform is faster there.
func sumFreePowers(_, _ *uint64, _ int) uint64 { panic("branch: no vector kernel") }

func addPowers(sum *digits, exponents []byte) { addPowersPortable(sum, exponents) }

func gather(masks, words []uint64, stride int, members, kept uint64, shift int) {
	gatherPortable(masks, words, stride, members, kept, shift)
}
