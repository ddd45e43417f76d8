//go:build !amd64 || purego

package zeta

// vectorPasses makes no pass, and so returns the stride as it was.
func vectorPasses(_ []uint32, stride int) int { return stride }
