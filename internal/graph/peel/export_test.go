package peel

import "testing"

// SetScans bounds the search for twins for the rest of a test.
func SetScans(t testing.TB, n int64) {
	usual := scans
	t.Cleanup(func() { scans = usual })
	scans = n
}
