package series

import (
	"golang.org/x/sys/cpu"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// forestSums returns the power sums of a forest, by belief propagation.
//
// The message along an edge is the ratio at its tail in the universal cover
// without its head. log Z is the Bethe free energy: a sum of terms at vertices,
// less terms at edges. It is stationary in the messages, so half the order is
// enough for them.
func forestSums(j *job.Job, f *forest, m model, b bound) (expansion, error) {
	half := m.order / 2
	var scope memory.Scope
	defer scope.Close()
	messages := memory.Scratch[uint64](&scope, f.slots*ring{slope: b.slope}.size(half))
	return b.lift(j, newCRT(), m.order, func(j *job.Job, r ring) ([]uint64, error) {
		width := r.size(half)
		// Every ratio starts with 1, which is right to order 0.
		for slot := range f.slots {
			r.one(messages[slot*width:], half)
		}
		propagators := make([]*propagator, j.Workers)
		propagatorOf := func(worker int) *propagator {
			if propagators[worker] == nil {
				propagators[worker] = newPropagator(j, m, r, messages)
			}
			return propagators[worker]
		}
		// The sides take turns, so a node reads and overwrites only its own slots. Each turn
		// at vertices that carry x gains one order, and the last two add up the terms.
		turns := m.stride()*half + 2
		for turn := range turns {
			s := (turns - turn) % 2
			side := &f.sides[s]
			t := task{left: s == 0, order: min(turn/m.stride()+1, half), tally: turn >= turns-2}
			part := j.Part(float64(turn)/float64(turns), float64(turn+1)/float64(turns))
			err := inBatches(part, side.slots.Len(), func(worker, from, to int) error {
				c := propagatorOf(worker)
				for i := from; i < to && c.Err() == nil; i++ {
					c.visit(t, side.slots.Row(i), 1)
				}
				return c.Err()
			})
			if err != nil {
				return nil, err
			}
			if err := propagatorOf(0).visitBulk(t, side); err != nil {
				return nil, err
			}
		}
		sum := make([]uint64, r.size(m.order))
		for _, c := range propagators {
			if c != nil {
				r.addScaled(sum, c.sum, 1)
			}
		}
		return sum, nil
	})
}

// A task is one side's turn.
type task struct {
	left  bool
	order int  // to which the messages sent are right
	tally bool // whether those received are final, and the terms are due
}

// A propagator is one worker's scratch space for passing messages.
type propagator struct {
	model
	job.Poller
	ring     ring
	messages []uint64
	width    int // of a message

	sum, term, product, inverse, reply []uint64

	_ cpu.CacheLinePad // keeps workers apart
}

func newPropagator(j *job.Job, m model, r ring, messages []uint64) *propagator {
	c := &propagator{model: m, Poller: j.Poller(), ring: r, messages: messages}
	c.width = r.size(m.order / 2)
	for _, s := range []*[]uint64{&c.sum, &c.term, &c.product, &c.inverse, &c.reply} {
		*s = padded(r.size(m.order))
	}
	return c
}

func (c *propagator) message(slot int32) []uint64 {
	return c.messages[int(slot)*c.width:][:c.width]
}

// visitBulk takes the turn of the vertices that have no node of their own. It
// comes after the nodes, which read the slot that it overwrites.
func (c *propagator) visitBulk(t task, side *forestSide) error {
	if side.isolated > 0 {
		c.visit(t, nil, uint64(side.isolated))
	}
	if len(side.bulk) > 0 {
		c.visit(t, side.bulk, uint64(side.inBulk))
		copy(c.message(bulkSlot), c.reply[:c.ring.size(t.order)])
	}
	return c.Err()
}

// visit takes the turn of a node that stands for the given number of vertices.
func (c *propagator) visit(t task, slots []int32, vertices uint64) {
	r := c.ring
	if t.tally {
		c.addVertexTerm(t.left, slots, vertices)
		// The right side has the last turn, and the left has added the edges' terms.
		if !t.left {
			return
		}
	}
	counted, heard := c.counted(t.left), t.order
	if counted {
		heard = max(heard-1, 0) // the factor x lifts what was heard by one order
	}
	// Each reply leaves out one message. Dividing by all and multiplying by that one takes
	// time linear in the degree.
	r.one(c.inverse, heard)
	for _, slot := range slots {
		if c.Stopped(c.width * heard) {
			return
		}
		r.divide(c.inverse, c.message(slot), heard)
	}
	reply := c.reply[:r.size(t.order)]
	for _, slot := range slots {
		if c.Stopped(len(c.sum) * c.order) {
			return
		}
		message := c.message(slot)
		copy(reply, c.inverse[:r.size(heard)])
		r.multiply(reply, message, heard)
		r.finish(reply, counted, len(slots)-1, t.order)
		if t.tally {
			c.subtractEdgeTerm(reply, message, vertices)
		}
		// Other nodes have yet to read the bulk's slot, which visitBulk alone writes.
		if slot != bulkSlot {
			copy(message, reply)
		}
	}
}

// addVertexTerm adds the log derivative of Π + x y^degree, or of yΠ + 1 - y at a
// vertex that carries no x, where Π is the product of the messages received.
func (c *propagator) addVertexTerm(left bool, slots []int32, vertices uint64) {
	r, z := c.ring, c.product
	r.one(z, c.order)
	for _, slot := range slots {
		if c.Stopped(len(c.sum) * c.order) {
			return
		}
		r.multiply(z, c.message(slot), c.order)
	}
	switch {
	case !c.leftOnly:
		z[1] = r.Add(z[1], 1)
	case left:
		z[1+len(slots)] = r.Add(z[1+len(slots)], 1) // the coefficient of x starts at word 1
	default:
		z = c.inverse // free until the replies are made
		r.one(z, c.order)
		r.addTimesY(z, c.product)
	}
	r.logDerivative(c.term, z, c.order)
	r.addScaled(c.sum, c.term, vertices)
}

// subtractEdgeTerm takes away the log derivative of fromRight + y(fromLeft - 1),
// in which y is 1 for sizes.
func (c *propagator) subtractEdgeTerm(fromLeft, fromRight []uint64, edges uint64) {
	r, z := c.ring, c.product[:c.width]
	copy(z, fromRight)
	if c.leftOnly {
		r.addTimesY(z, fromLeft)
	} else {
		r.addScaled(z[1:], fromLeft[1:], 1)
	}
	r.logDerivative(c.term, z, c.order)
	r.addScaled(c.sum, c.term, r.Sub(0, edges)) // the residue of -edges
}
