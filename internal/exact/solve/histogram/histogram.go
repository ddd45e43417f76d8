// Package histogram sums the weights of many sets with little arithmetic.
//
// Where the vertices have only a few different weights, the weight of a set
// depends only on how many vertices of each weight are in each state. Those
// numbers are the digits of a key. A solver counts the sets that have each key,
// in machine words, and the semiring is met once, at the end: the histogram is a
// polynomial in the weights, and is evaluated by Estrin's scheme, which halves
// the range of a digit again and again so that long products are balanced. It
// needs only addition and multiplication, so it serves every semiring.
//
// Folding makes many kinds of vertex out of few. parts.go takes them apart again,
// histogram.go lays out the key, evaluate.go sums, tree.go draws, and cost.go
// prices both.
package histogram

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
)

// A State is what is known of a vertex in the sets that a key stands for.
type State int8

// The states.
const (
	Out    State = algebra.Out
	In     State = algebra.In
	Either State = iota // it is free to be Out or In
	Open                // the next digit tells its state
)

// A Digit counts how many of some vertices of one weight are in one state, where
// the others are in another. After a digit that counts Open vertices comes one
// of the same Recipe and Size, which is about those vertices alone.
type Digit struct {
	Recipe          *problem.Recipe
	Size            int // how many vertices there are
	Counted, Others State
}

// A Layout is the digits of a key, the most significant first.
type Layout []Digit

// Keys returns how many keys there are. Only a layout with at most 2⁶³ can be used.
func (l Layout) Keys() float64 {
	keys := 1.0
	for _, d := range l {
		keys *= float64(d.Size + 1)
	}
	return keys
}

// Steps returns, for each digit, what one more counted vertex adds to the key.
func (l Layout) Steps() []uint64 {
	steps, step := make([]uint64, len(l)), uint64(1)
	for i := len(l) - 1; i >= 0; i-- {
		steps[i] = step
		step *= uint64(l[i].Size + 1)
	}
	return steps
}

// A Bin says how many times a key occurs. A histogram is a list of bins, by
// rising key.
type Bin struct{ Key, Count uint64 }

// Merged adds two histograms.
func Merged(x, y []Bin) []Bin {
	if len(x) == 0 {
		return y
	}
	sum := make([]Bin, 0, max(len(x), len(y)))
	for _, bin := range x {
		for len(y) > 0 && y[0].Key <= bin.Key {
			if y[0].Key == bin.Key {
				bin.Count += y[0].Count
			} else {
				sum = append(sum, y[0])
			}
			y = y[1:]
		}
		sum = append(sum, bin)
	}
	return append(sum, y...)
}
