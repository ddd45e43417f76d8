//go:build !amd64 || purego

package subsets

func blockGains(gains []int32, blocks [][blockRows]uint64, free, weights []uint64) {
	portableGains(gains, blocks, free, weights)
}
