//go:build !amd64 || purego

package dense

func hasVectorKernel() bool { return false }

func hasWideKernel() bool { return false }

func (m *machine) runVector(instructions []instruction) { m.runPortable(instructions) }
