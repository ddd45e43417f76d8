package listing

import (
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// Max visits the maximum independent sets, with linear delay after one matching.
func Max(j *job.Job, g *adjacency.Graph, visit Visitor) error {
	d, err := matching.Decompose(j, g)
	if err != nil {
		return err
	}
	e := emitter{job: j, visit: visit}
	o := newOdometer(g, d)
	for {
		if err := e.emitBits(o.left, o.right); err != nil {
			return err
		}
		if !o.advance() {
			return nil
		}
	}
}

// An odometer has a binary digit for each block, which says whether the set takes
// the block's left vertices or its right ones. It counts upwards, and skips the
// readings in which a block is taken on the left without all that it forces.
type odometer struct {
	left, right bitset.Set // the set at hand
	numLeft     int32

	kernel  *adjacency.Graph
	members [][]int32 // of each block
	isLeft  []bool
	unmet   []int32 // of each block: how many of itself and those it forces are on the right
}

func newOdometer(g *adjacency.Graph, d *matching.Decomposition) *odometer {
	blocks := d.Kernel.Left
	o := &odometer{
		left: bitset.New(g.Left), right: bitset.New(g.Right), numLeft: int32(g.Left),
		kernel: d.Kernel, members: make([][]int32, blocks), isLeft: make([]bool, blocks), unmet: make([]int32, blocks),
	}
	for v := range int32(g.Len()) {
		b := d.Block[v]
		if b >= 0 {
			o.members[b] = append(o.members[b], v)
		}
		// The first reading takes every block on the right, which forces nothing.
		if b == matching.Always || b >= 0 && !g.IsLeft(v) {
			o.flip(v)
		}
	}
	// A block's row of the kernel lists itself and those that it forces.
	for b := range o.unmet {
		o.unmet[b] = int32(d.Kernel.Degree(int32(b)))
	}
	return o
}

// advance moves to the next set, if there is one. A block forces only higher
// digits, so clearing the lower ones always leaves a valid reading.
func (o *odometer) advance() bool {
	for b := range int32(len(o.isLeft)) {
		switch {
		// This is the carry of a binary count.
		case o.isLeft[b]:
			o.turn(b, +1)
		// The one is the block itself, so all that it forces is on the left.
		case o.unmet[b] == 1:
			o.turn(b, -1)
			return true
		}
	}
	return false
}

// turn moves a block to its other side, which changes by so many the number of
// blocks on the right.
func (o *odometer) turn(b, change int32) {
	o.isLeft[b] = !o.isLeft[b]
	for _, v := range o.members[b] {
		o.flip(v)
	}
	for _, forcer := range o.kernel.Neighbors(int32(o.kernel.Left) + b) {
		o.unmet[forcer] += change
	}
}

func (o *odometer) flip(v int32) {
	if v < o.numLeft {
		o.left.Flip(v)
	} else {
		o.right.Flip(v - o.numLeft)
	}
}
