//go:build !amd64 || purego

package algebra

// addRow adds x to z, as integers of one length, and returns the carry.
func addRow(z, x []uint) uint { return addRowPortable(z, x) }

// mulAddRow adds w·x to z, as integers of one length, and returns the carry.
func mulAddRow(z, x []uint, w uint) uint { return mulAddRowPortable(z, x, w) }
