//go:build !amd64 || purego

package algebra

func accumulateFloatsVector(_ []float, _ []uint16, _ []float, _ []uint16, _ float) int { return 0 }
