package frontier

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// A layer decides one vertex. Its states are numbered from 0, and the first layer
// has one state, as has the end after the last.
type layer struct {
	vertex  int32
	leaving []int32 // the vertex's passive neighbours that have no later one, by kind
	arcs    []arcs  // by state
	endings setList
	width   int     // how many states come after it
	work    float64 // the price of summing it
}

// arcs are what follows from a state.
type arcs struct {
	next   [2]int32 // by the state of the layer's vertex; dead if it cannot have that
	ending int32    // the leaving vertices that are shut out even if it is Out
}

const (
	// A diagram with more states than these is too wide to be worth the trial, or too
	// large to keep. They also bound the steps between two looks at the context.
	maxLayerWords, maxStates = 1 << 20, 1 << 25

	noSlot, dead = -1, -1
)

// A builder makes a diagram, a layer at a time. A state is a set of slots. A slot says
// that a vertex is forced to one state, and is held for as long as that vertex is in
// the frontier.
type builder struct {
	core      *problem.Graph
	order     *lengthwise
	slot      [][2]int32 // by vertex, and the state that it may be forced to
	waiting   []int32    // by vertex: its undecided neighbours
	decided   []bool
	vacant    []int32
	slots     int
	states    *setList
	spare     *setList
	endings   setList
	layers    []layer
	remaining int // layers
	allStates int
	keptBytes int64 // of the layers
	work      float64
}

// spans returns the choices of the vertices that get layers. The others are passive.
func spans(core *problem.Graph) []span {
	left, n := int32(core.Left), int32(core.Len())
	if core.HasSides() {
		return []span{{0, left}, {left, n}}
	}
	return []span{{0, n}}
}

// smallDiagram builds a diagram for each span and rule, always going on with the most
// promising, and returns the first to be finished, or nil.
func smallDiagram(j *job.Job, core *problem.Graph, effort float64, rules ...rule) []layer {
	const patience = 1.5 // so that builders which are alike do not all go to the end
	depth := depths(&core.Rows)
	var builders []*builder
	for _, rule := range rules {
		for _, s := range spans(core) {
			builders = append(builders, newBuilder(core, newLengthwise(&core.Rows, depth, s, rule)))
		}
	}
	for len(builders) > 0 && j.Err() == nil {
		slices.SortStableFunc(builders, func(b, c *builder) int {
			return cmp.Compare(b.forecast(), c.forecast())
		})
		b, turn := builders[0], effort
		if len(builders) > 1 {
			turn = min(turn, patience*builders[1].forecast())
		}
		room := j.MemoryLimit / int64(len(builders)) // they are all alive at once
		for b.fits(turn, room) && j.Err() == nil {
			b.addLayer(room)
			if b.remaining == 0 {
				return b.layers
			}
		}
		if !b.fits(effort, room) { // otherwise only its turn is over
			builders = slices.Delete(builders, 0, 1)
		}
	}
	return nil
}

// fits reports whether b may add a layer, within some steps and bytes.
func (b *builder) fits(effort float64, room int64) bool {
	return b.forecast() <= effort && b.hasRoom(room)
}

// hasRoom reports whether the next layer fits, with the slots that are now given out.
func (b *builder) hasRoom(room int64) bool {
	// The two lists of states have room for twice this layer's, and the endings for as
	// many. A list's table has up to four entries of 4 bytes for each that it has room for.
	const listed, tableBytes = 5, 16
	states := int64(b.states.len)
	words := states * int64((b.slots+bitset.WordBits-1)/bitset.WordBits)
	bytes := b.keptBytes + arcBytes*states + listed*(tableBytes*states+wordBytes*words)
	return bytes <= room && b.allStates <= maxStates && words <= maxLayerWords
}

func newBuilder(core *problem.Graph, order *lengthwise) *builder {
	b := &builder{
		core: core, order: order, remaining: int(order.span.to - order.span.from),
		slot:    slices.Repeat([][2]int32{{noSlot, noSlot}}, core.Len()),
		waiting: core.Degrees(), decided: make([]bool, core.Len()),
		states: new(setList), spare: new(setList),
	}
	b.states.reset(0, 1)
	b.states.number(nil) // nothing is forced yet
	return b
}

// forecast is the work so far, and that of half the remaining layers at the
// present width. It lets a hopeless trial end long before its budget does.
func (b *builder) forecast() float64 {
	return b.work + float64(float64((b.remaining+1)/2)*layerWork(b.states))
}

// addLayer decides one more vertex. If its neighbours make the states too long for the
// room, it adds nothing, and b is of no further use.
func (b *builder) addLayer(room int64) {
	v, read := b.order.next()
	b.decided[v] = true
	l := layer{vertex: v}
	for place, w := range b.core.Neighbors(v) {
		if b.decided[w] { // that edge was settled in its layer, by a slot of v
			continue
		}
		b.enter(&b.slot[w][b.core.Link(v, place).Forces()])
		b.waiting[w]--
		if b.waiting[w] == 0 && !b.order.span.has(w) {
			l.leaving = append(l.leaving, w)
		}
	}
	if !b.hasRoom(room) {
		return
	}
	// Equal kinds side by side make runs of equal factors, which multiply as powers.
	kind := b.core.Kind
	slices.SortStableFunc(l.leaving, func(v, w int32) int { return cmp.Compare(kind[v], kind[w]) })
	// Slots are vacated only after the new ones are given out, so that none has two
	// meanings in one layer.
	held := len(b.vacant)
	b.vacate(v)
	for _, w := range l.leaving {
		b.vacate(w)
	}
	b.follow(&l, b.vacant[held:])
	b.work += layerWork(b.states) + float64(len(l.arcs)*len(l.leaving)) + float64(readWork*read)
	b.allStates += len(l.arcs)
	b.keptBytes += arcBytes*int64(len(l.arcs)) + wordBytes*int64(len(l.endings.words))
	b.remaining--
	b.layers = append(b.layers, l)
	b.states, b.spare = b.spare, b.states
}

// enter fills in a slot, unless it has been given out.
func (b *builder) enter(slot *int32) {
	if *slot != noSlot {
		return
	}
	if len(b.vacant) == 0 { // reuse comes first, so a state is as long as the widest frontier
		b.vacant = append(b.vacant, int32(b.slots))
		b.slots++
	}
	last := len(b.vacant) - 1
	*slot = b.vacant[last]
	b.vacant = b.vacant[:last]
}

// vacate offers the slots of a vertex to the layers that follow.
func (b *builder) vacate(v int32) {
	for _, slot := range b.slot[v] {
		if slot != noSlot {
			b.vacant = append(b.vacant, slot)
		}
	}
}

// A move is what one state of a layer's vertex means for the slots.
type move struct {
	forces  bitset.Set // those that it sets
	clashes []int32    // those that rule it out
}

// moves returns the move for each state of v.
func (b *builder) moves(v int32) (moves [2]move) {
	// A clash at a neighbour would be found in that neighbour's layer too, but until
	// then its states would widen the diagram.
	clash := func(state int, slot int32) {
		if slot != noSlot {
			moves[state].clashes = append(moves[state].clashes, slot)
		}
	}
	for state := range moves {
		moves[state].forces = bitset.New(b.slots)
		clash(state, b.slot[v][1-state])
	}
	for place, w := range b.core.Neighbors(v) {
		if link := b.core.Link(v, place); !b.decided[w] {
			moves[link.Active()].forces.Add(b.slot[w][link.Forces()])
			clash(link.Active(), b.slot[w][1-link.Forces()])
		}
	}
	return moves
}

// follow finds the arcs of each state, and lists the next states in b.spare. Those do
// not have the slots that are vacated.
func (b *builder) follow(l *layer, vacated []int32) {
	moves, forgotten := b.moves(l.vertex), bitset.New(b.slots)
	for _, slot := range vacated {
		forgotten.Add(slot)
	}
	state, next, ending := bitset.New(b.slots), bitset.New(b.slots), bitset.New(len(l.leaving))
	l.arcs = make([]arcs, b.states.len)
	b.spare.reset(len(state), 2*len(l.arcs)) // each state has two arcs
	b.endings.reset(len(ending), len(l.arcs))
	for s := range l.arcs {
		// The states may have grown by some words.
		clear(state[copy(state, b.states.set(int32(s))):])
		clear(ending)
		for i, w := range l.leaving { // passive vertices have only exclusions
			shut := uint64(state.Bit(b.slot[w][algebra.Out]))
			ending[i/bitset.WordBits] |= shut << (i % bitset.WordBits)
		}
		arcs := &l.arcs[s]
		arcs.ending = b.endings.number(ending)
		for t := range moves {
			m := &moves[t]
			if slices.ContainsFunc(m.clashes, state.Has) {
				arcs.next[t] = dead
				continue
			}
			for i, word := range state {
				next[i] = (word | m.forces[i]) &^ forgotten[i]
			}
			arcs.next[t] = b.spare.number(next)
		}
	}
	l.endings = b.endings.frozen() // the next layer reuses the list
	l.width = b.spare.len
}
