package enumerate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/pattern/canon"
)

const (
	cellBytes = 12

	// passedBit marks the label of a candidate that finish has passed.
	passedBit = 1 << maxLabelBits

	// trieShare is the part of the limit on memory that the tries may fill,
	// which leaves room for their growth and for the counts.
	trieShare = 4

	// maxTrie is the most cells of one trie. A larger one is no longer fast.
	maxTrie = 1 << 24
)

// An extender grows sets on one goroutine.
type extender struct {
	Census
	j      *job.Job
	poller job.Poller
	err    error

	root  int32
	label []uint32 // of each host vertex: a bit for each neighbour in the set, then its colour
	list  []int32  // the set's members and candidates, each of them once

	// A node of the trie is a run of cells, one for each label that the next
	// vertex may have. The root node begins at cell 0.
	count    []uint64 // how many sets end at each cell
	child    []int32  // the node that follows it, or 0
	maxCells int

	// The candidates that finish has passed: how many have each label, and which labels.
	passed       []uint64
	passedLabels []uint32

	room  int64 // how many more sets this extender may count
	steps int   // that follow has taken
}

func (c *Census) newExtender(j *job.Job) *extender {
	e := &extender{
		Census: *c, j: j, poller: j.Poller(),
		label: make([]uint32, c.g.Len()), list: make([]int32, c.g.Len()+1),
		passed:   make([]uint64, 1<<(c.colorBits+c.size-1)),
		room:     math.MaxInt64 / int64(j.Workers),
		maxCells: int(min(j.MemoryLimit/int64(trieShare*cellBytes*j.Workers), maxTrie)),
	}
	for v, color := range c.g.Color {
		index, _ := slices.BinarySearch(c.colors, color)
		e.label[v] = uint32(index)
	}
	e.addNode(0)
	return e
}

// addNode appends a node for sets of the given size.
func (e *extender) addNode(size int) {
	cells := 1 << (e.colorBits + size)
	if len(e.count)+cells > e.maxCells {
		e.err = ErrFull
	}
	e.count = append(e.count, make([]uint64, cells)...)
	e.child = append(e.child, make([]int32, cells)...)
}

func (e *extender) addChild(cell int32, size int) {
	e.child[cell] = int32(len(e.count))
	e.addNode(size)
}

// grow counts the sets that extend the present one, which has the given size and
// node, by the candidates list[from:to].
func (e *extender) grow(size int, node int32, from, to int) {
	if size+unlisted == e.size {
		e.finish(node, e.list[from:to])
		return
	}
	bit := uint32(1) << (e.colorBits + size)
	for i := from; i < to && e.err == nil; i++ {
		v := e.list[i]
		child := e.take(size, node, e.label[v])
		row := e.g.Neighbors(v)
		end := e.enter(row, bit, to)
		e.grow(size+1, child, i+1, end)
		e.leave(row, bit)
		e.spend(len(row))
	}
}

// take counts a set that has grown by a vertex with this label, and returns its node.
func (e *extender) take(size int, node int32, label uint32) int32 {
	cell := node + int32(label)
	e.count[cell]++
	if e.child[cell] == 0 {
		e.addChild(cell, size+1)
	}
	return e.child[cell]
}

func (e *extender) spend(steps int) {
	if e.poller.Stopped(steps) {
		e.err = cmp.Or(e.err, e.poller.Err())
	}
}

// finish is grow for the last two vertices, where nearly all the sets are. It lists
// neither: a pair of candidates is counted by its labels, as if not adjacent, and the
// rows then correct that and add the pairs of a candidate and a new neighbour.
func (e *extender) finish(node int32, candidates []int32) {
	// A candidate ends one set, and one more with each other candidate or neighbour.
	e.room -= int64(len(candidates)) * int64(len(candidates)+e.maxDegree)
	if e.room < 0 {
		e.err = ErrFull
	}
	size := e.size - unlisted
	bit := uint32(1) << (e.colorBits + size)
	label, passed, labels := e.label, e.passed, e.passedLabels[:0]
	root, unmarked := e.root, int32(1)<<e.colorBits
	for _, v := range candidates {
		own := label[v]
		child := e.take(size, node, own)
		row := e.g.Neighbors(v)
		last := e.count[child:]
		for _, l := range labels {
			last[l] += passed[l]
		}
		for _, u := range row {
			if l := label[u]; l < passedBit {
				last[l|bit] += uint64(isNew(u, root, l, unmarked))
			} else {
				last[l-passedBit]--
				last[l-passedBit|bit]++
			}
		}
		passed[own]++
		if passed[own] == 1 {
			labels = append(labels, own)
		}
		label[v] = own + passedBit
		e.spend(len(row) + len(labels))
		if e.err != nil {
			break
		}
	}
	for _, v := range candidates {
		label[v] &^= passedBit
		passed[label[v]] = 0
	}
	e.passedLabels = labels
}

// isNew returns 1 if u is below the root and has no neighbour in the set, and otherwise
// 0. That cannot be predicted, so it is read off the signs of two differences.
func isNew(u, root int32, label uint32, unmarked int32) uint32 {
	const signBit = 31
	return uint32((u-root)&(int32(label)-unmarked)) >> signBit
}

// enter marks the neighbours of a new member, appends the new candidates to
// list[:end], and returns the new end.
func (e *extender) enter(row []int32, bit uint32, end int) int {
	label, list, root := e.label, e.list, e.root
	unmarked := int32(1) << e.colorBits
	for _, u := range row {
		old := label[u]
		label[u] = old | bit
		list[end] = u
		end += int(isNew(u, root, old, unmarked))
	}
	return end
}

func (e *extender) leave(row []int32, bit uint32) {
	label := e.label
	for _, u := range row {
		label[u] &^= bit
	}
}

// follow estimates the steps of grow from one random branch.
func (e *extender) follow(size, from, to int, rng *rand.Rand) float64 {
	if size+1 == e.size || from == to {
		return 0
	}
	i := from + rng.IntN(to-from)
	row, bit := e.g.Neighbors(e.list[i]), uint32(1)<<(e.colorBits+size)
	e.steps += len(row)
	end := e.enter(row, bit, to)
	steps := float64(setSteps+len(row)) + e.follow(size+1, i+1, end, rng)
	e.leave(row, bit)
	return float64(to-from) * steps
}

// collect adds the counts at and below a node, whose sets induce p, to the totals.
func (e *extender) collect(totals map[canon.Key]uint64, labeler *canon.Labeler, p *canon.Pattern, node int32) error {
	v := p.N
	for label, count := range e.count[node:][:1<<(e.colorBits+v)] {
		if count == 0 {
			continue
		}
		p.N = v + 1
		p.Color[v] = e.colors[label&(1<<e.colorBits-1)]
		p.Row[v] = uint64(label >> e.colorBits)
		for u := range v {
			p.Row[u] = p.Row[u]&canon.First(v) | p.Row[v]>>u&1<<v
		}
		totals[labeler.Key(p)] += count
		if child := e.child[int(node)+label]; child != 0 {
			if err := e.collect(totals, labeler, p, child); err != nil {
				return err
			}
		}
	}
	return e.j.Err()
}
