// Package csr holds the compressed rows in which every graph is stored, and builds
// and traverses them.
package csr

import (
	"fmt"
	"math/bits"

	"github.com/sharpbis/bis/internal/fault"
)

// The largest graph. It takes 2.5 GiB, or an eighth of that on a 32-bit machine.
const (
	MaxVertices = 1 << (21 + 3*bits.UintSize/32)
	MaxEdges    = 2 * MaxVertices
)

// CheckSize refuses a graph past the limits. It takes floats so that a caller's
// arithmetic cannot overflow.
func CheckSize(vertices, edges float64) error {
	switch {
	case vertices > MaxVertices:
		return fmt.Errorf("%w: %.10g vertices, and a graph holds at most %d", fault.ErrTooLarge, vertices, MaxVertices)
	case edges > MaxEdges:
		return fmt.Errorf("%w: %.10g edges, and a graph holds at most %d", fault.ErrTooLarge, edges, MaxEdges)
	}
	return nil
}

// A Pair is an edge: its left end, then its right end.
type Pair [2]int32

// A Graph is a bipartite graph as a reader hands it over.
type Graph struct {
	Rows    [2]Rows
	Label   func(side, i int) string // nil: the index
	Guessed bool                     // other classes would fit the source as well
}

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.Rows[0].Adjacent) }

// Rows holds the neighbours of one class, or of a whole graph. The zero value has no rows.
type Rows struct {
	Start    []int32 // row i is Adjacent[Start[i]:Start[i+1]], ascending
	Adjacent []int32
}

// Len returns the number of rows.
func (r *Rows) Len() int { return max(len(r.Start)-1, 0) }

// Row returns the neighbours of vertex i.
func (r *Rows) Row(i int) []int32 { return r.Adjacent[r.Start[i]:r.Start[i+1]] }
