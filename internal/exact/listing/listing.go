// Package listing yields the independent sets of a bipartite graph one by one, in
// memory linear in the graph and in an order that depends on the graph alone.
//
// Each lister is a backtracking search. It has polynomial delay if it can tell in
// polynomial time whether a branch holds a set, and so enters no dead end: this
// is known as flashlight search. In a bipartite graph the left part of a set leaves
// some right vertices free, and any of those may join it, so the searches branch
// on one class only. docs/listing.md has the proofs and the bounds. Read the files
// in this order:
//
//	partial.go  a left set, and the right vertices that it leaves free
//	all.go      every set: no branch is a dead end
//	maximal.go  the closed left sets, by Close-by-One, with the watched literals of
//	            SAT solvers in place of a scan for each closure;
//	            maximalword.go is the same for small graphs
//	max.go      the downsets of the Dulmage–Mendelsohn order, by an odometer
//	size.go     the sets of k vertices, with König's theorem as the flashlight
//	witness.go  that flashlight: a matching, repaired as the search moves
//	leftmax.go  the left sets with fewest neighbours, by branch and bound, with an
//	            exact counter as the flashlight where the bound is not enough
package listing

import (
	"math/bits"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// none stands for no vertex.
const none = -1

// A Visitor takes each set, and may keep it. Its error ends the listing, and is
// returned as it is.
type Visitor func(bipartite.Set) error

// slabLen is the number of members that are allocated together. Small sets share a
// slab, since an allocation for each would cost more than finding it.
const slabLen = 512

// An emitter makes fresh sets for a visitor.
type emitter struct {
	job   *job.Job
	visit Visitor
	slab  []int
}

// carve returns room for n members, which no append can overrun.
func (e *emitter) carve(n int) []int {
	if n > len(e.slab) {
		// A large set would waste the rest of a slab, and repays an allocation of its own.
		if n > slabLen/2 {
			return make([]int, n)
		}
		e.slab = make([]int, slabLen)
	}
	// The visitor owns the set, and an append to it must not reach the next.
	room := e.slab[:n:n]
	e.slab = e.slab[n:]
	return room
}

// hand gives away members, of which the given number, from the first, are left.
func (e *emitter) hand(members []int, left int) error {
	// Every lister passes through here, and the visitor may have ended the context.
	if err := e.job.Err(); err != nil {
		return err
	}
	// An empty part stays nil, so equal sets look alike whichever lister made them.
	var set bipartite.Set
	if left > 0 {
		set.Left = members[:left:left]
	}
	if left < len(members) {
		set.Right = members[left:]
	}
	return e.visit(set)
}

// emitList visits a copy of members.
func (e *emitter) emitList(members []int, left int) error {
	fresh := e.carve(len(members))
	copy(fresh, members)
	return e.hand(fresh, left)
}

// emitBits visits the set with these members in each class.
func (e *emitter) emitBits(left, right bitset.Set) error {
	leftLen := left.Count()
	fresh := e.carve(leftLen + right.Count())
	writeMembers(fresh, left)
	writeMembers(fresh[leftLen:], right)
	return e.hand(fresh, leftLen)
}

// emitWords is emitBits for classes that each fit a word.
func (e *emitter) emitWords(left, right uint64) error {
	leftLen := bits.OnesCount64(left)
	fresh := e.carve(leftLen + bits.OnesCount64(right))
	writeOnes(fresh[:leftLen], left, 0)
	writeOnes(fresh[leftLen:], right, 0)
	return e.hand(fresh, leftLen)
}

// writeMembers starts a list with the members of a set.
func writeMembers(list []int, set bitset.Set) {
	for w, word := range set {
		n := bits.OnesCount64(word)
		writeOnes(list[:n], word, w*bitset.WordBits)
		list = list[n:]
	}
}

// writeOnes fills a list with the positions of a word's ones, counted from first.
func writeOnes(list []int, word uint64, first int) {
	// The length is known beforehand, so the loop need not test the word.
	for i := range list {
		list[i] = first + bits.TrailingZeros64(word)
		word &= word - 1
	}
}
