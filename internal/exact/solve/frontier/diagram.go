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
	leaving []int32 // the vertex's neighbours that have no later one, by kind
	arcs    []arcs  // by state
	endings setList
	width   int     // how many states come after it
	work    float64 // the price of summing it
}

// arcs are what follows from a state.
type arcs struct {
	next   [2]int32 // by the state of the layer's vertex
	ending int32    // the leaving vertices that are shut out even if it is Out
}

const (
	// A diagram with more states than these is too wide to be worth the trial, or too
	// large to keep. They also bound the steps between two looks at the context.
	maxLayerWords, maxStates = 1 << 20, 1 << 25

	noSlot = -1
)

// A builder makes a diagram, a layer at a time. A state is a set of slots, and a
// vertex holds a slot for as long as it is in the frontier.
type builder struct {
	core      *problem.Graph
	order     *lengthwise
	slot      []int32 // by vertex
	waiting   []int32 // by vertex of the frontier: its undecided neighbours
	vacant    []int32
	slots     int
	states    *setList
	spare     *setList
	endings   setList
	layers    []layer
	remaining int // layers
	allStates int
	work      float64
}

// smallDiagram builds a diagram for each class and rule, always going on with the most
// promising, and returns the first to be finished, or nil.
func smallDiagram(j *job.Job, core *problem.Graph, effort float64) []layer {
	const patience = 1.5 // so that builders which are alike do not all go to the end
	depth := depths(&core.Rows)
	var builders []*builder
	for _, rule := range []rule{fewestNew, mostAlike} {
		builders = append(builders, newBuilder(core, depth, 0, core.Left, rule), newBuilder(core, depth, core.Left, core.Len(), rule))
	}
	for len(builders) > 0 && j.Err() == nil {
		slices.SortStableFunc(builders, func(b, c *builder) int { return cmp.Compare(b.forecast(), c.forecast()) })
		b, turn := builders[0], effort
		if len(builders) > 1 {
			turn = min(turn, patience*builders[1].forecast())
		}
		room := j.MemoryLimit / int64(len(builders))
		for b.fits(turn, room) && j.Err() == nil {
			b.addLayer()
			if b.order.done() {
				return b.layers
			}
		}
		if !b.fits(effort, room) {
			builders = slices.Delete(builders, 0, 1)
		}
	}
	return nil
}

// fits reports whether b may add a layer, within some steps and bytes.
func (b *builder) fits(effort float64, room int64) bool {
	const bytesPerWord = 40 // in this layer and the next, which may be twice as wide, with their tables
	bytes := arcBytes*int64(b.allStates) + bytesPerWord*int64(len(b.states.words))
	return b.forecast() <= effort && bytes <= room && b.allStates <= maxStates && len(b.states.words) <= maxLayerWords
}

func newBuilder(core *problem.Graph, depth []float64, from, to int, rule rule) *builder {
	b := &builder{
		core: core, order: newLengthwise(&core.Rows, depth, from, to, rule), remaining: to - from,
		slot: slices.Repeat([]int32{noSlot}, core.Len()), waiting: make([]int32, core.Len()),
		states: new(setList), spare: new(setList),
	}
	b.states.reset(0, 1)
	b.states.number(nil)
	return b
}

// forecast is the work so far, and that of half the remaining layers at the
// present width. It lets a hopeless trial end long before its budget does.
func (b *builder) forecast() float64 {
	return b.work + float64(float64((b.remaining+1)/2)*layerWork(b.states))
}

func (b *builder) addLayer() {
	v, read := b.order.next()
	l := layer{vertex: v, arcs: make([]arcs, b.states.len)}
	for _, w := range b.core.Neighbors(v) {
		b.enter(w)
		b.waiting[w]--
		if b.waiting[w] == 0 {
			l.leaving = append(l.leaving, w)
		}
	}
	slices.SortStableFunc(l.leaving, func(v, w int32) int { return cmp.Compare(b.core.Kind[v], b.core.Kind[w]) })
	b.follow(&l)
	for _, w := range l.leaving {
		b.vacant = append(b.vacant, b.slot[w])
	}
	b.work += layerWork(b.states) + float64(len(l.arcs)*len(l.leaving)) + float64(readWork*read)
	b.allStates += len(l.arcs)
	b.remaining--
	b.layers = append(b.layers, l)
	b.states, b.spare = b.spare, b.states
}

// enter gives a slot to a vertex that has none.
func (b *builder) enter(w int32) {
	if b.slot[w] != noSlot {
		return
	}
	if len(b.vacant) == 0 {
		b.vacant = append(b.vacant, int32(b.slots))
		b.slots++
	}
	last := len(b.vacant) - 1
	b.slot[w] = b.vacant[last]
	b.vacant = b.vacant[:last]
	b.waiting[w] = int32(b.core.Degree(w))
}

// follow finds the arcs of each state, and lists the next states in b.spare.
func (b *builder) follow(l *layer) {
	shut, leaving, state, ending := bitset.New(b.slots), bitset.New(b.slots), bitset.New(b.slots), bitset.New(len(l.leaving))
	for _, w := range b.core.Neighbors(l.vertex) {
		shut.Add(b.slot[w])
	}
	for _, w := range l.leaving {
		leaving.Add(b.slot[w])
	}
	shut.AndNot(leaving)
	b.spare.reset(len(state), 2*len(l.arcs))
	b.endings.reset(len(ending), len(l.arcs))
	for s := range l.arcs {
		clear(state[copy(state, b.states.set(int32(s))):])
		clear(ending)
		for i, w := range l.leaving {
			ending[i/bitset.WordBits] |= uint64(state.Bit(b.slot[w])) << (i % bitset.WordBits)
		}
		arcs := &l.arcs[s]
		arcs.ending = b.endings.number(ending)
		state.AndNot(leaving)
		arcs.next[algebra.Out] = b.spare.number(state)
		state.Or(shut)
		arcs.next[algebra.In] = b.spare.number(state)
	}
	l.endings = b.endings.frozen()
	l.width = b.spare.len
}
