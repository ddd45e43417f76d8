package ordering

import (
	"math"
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/graph/csr"
)

// MaxDrafted bounds the vertices of a graph that has a Draft.
const MaxDrafted = 8192

// A Draft is a quick plan for a small graph, in a search that plans thousands. It is
// priced in entries of plain tables, which have one for each subset of a separator,
// and so it needs no semiring. It keeps its space from one graph to the next.
type Draft struct {
	Order   []int32 // the best so far, or nil
	Entries float64 // that it makes or visits; +Inf if there is none
	Width   int     // the most vertices that a table ranges over

	graph       *csr.Rows
	best, trial priced
	space       []int32
}

// priced holds what eliminating each vertex takes.
type priced struct {
	separators bitset.Matrix
	entries    []float64
}

// Reset begins a draft for g, with no order yet.
func (d *Draft) Reset(g *csr.Rows) {
	d.graph = g
	d.Order = nil
	d.Entries = math.Inf(1)
}

// begin gives the trial the graph's edges, and returns three zeros for each vertex.
func (d *Draft) begin() (space [3][]int32) {
	n := d.graph.Len()
	d.trial.separators.Reset(n, n)
	for v := range int32(n) {
		row := d.trial.separators.Row(v)
		for _, w := range d.graph.Neighbors(v) {
			row.Add(w)
		}
	}
	d.space = append(d.space[:0], make([]int32, len(space)*n)...)
	for i := range space {
		space[i] = d.space[i*n:][:n]
	}
	return space
}

// Offer takes an order if it is better than the draft's. A nil order is not.
func (d *Draft) Offer(order []int32) {
	if order != nil {
		d.begin()
		d.price(order)
	}
}

// price eliminates along an order in the trial's rows, which may already have some
// of the edges that this adds, and keeps the trial if it is the best.
//
// In package dense a vertex with no inputs needs no table, and costs its parent
// only a corner of one.
func (d *Draft) price(order []int32) {
	const perEntry, perTable, perCorner = 0.8, 0.5, 0.2
	const maxBits = 900 // so that a sum of powers stays finite
	n, rows := len(order), d.trial.separators
	place := d.space[:n] // whatever made the order has finished with it
	for i, v := range order {
		place[v] = int32(i)
	}
	d.trial.entries = append(d.trial.entries[:0], make([]float64, n)...)
	entries := d.trial.entries // until a vertex is reached, the passes that its inputs take
	var total float64
	width := 0
	for i, v := range order {
		separator, size, soonest := rows.Row(v), 0, int32(n)
		for k, word := range separator {
			for rest := word; rest != 0; rest &= rest - 1 {
				if later := place[bitset.WordBits*k+bits.TrailingZeros64(rest)]; later > int32(i) {
					soonest = min(soonest, later)
					size++
				} else {
					// It has gone already, so what is left of the row is the separator.
					separator[k] &^= rest & -rest
				}
			}
		}
		passes := perCorner
		if entries[v] > 0 {
			passes = perTable
			entries[v] = float64((perEntry + entries[v]) * states(logSize(min(size, maxBits))*logUnit))
			total += entries[v]
			width = max(width, size)
		}
		if size > 0 {
			parent := order[soonest]
			// The parent inherits the separator, which stands for joining all its members.
			rows.Row(parent).Or(separator)
			entries[parent] += passes
		}
	}
	if total < d.Entries {
		d.Order, d.Entries, d.Width = order, total, width
		d.best, d.trial = d.trial, d.best // the loser's space serves the next trial
	}
}

// Loads returns, for each vertex, the share of the entries that are in tables
// over it, and so would halve if it were fixed. They last until the next call.
func (d *Draft) Loads() []float64 {
	const negligible = 1.0 / 512
	d.trial.entries = append(d.trial.entries[:0], make([]float64, len(d.Order))...)
	loads := d.trial.entries
	for v, entries := range d.best.entries {
		// Most tables are tiny, and to skip them saves walking their separators.
		if entries <= float64(negligible*d.Entries) {
			continue
		}
		share := entries / d.Entries
		loads[v] += share
		for w := range d.best.separators.Row(int32(v)).All() {
			loads[w] += share
		}
	}
	return loads
}
