package eliminate

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

const none = ordering.None

// A step makes one table. It is either a vertex's weight, as a table of two
// entries, or the product of up to two earlier tables summed over the first few
// vertices of its bag.
type step struct {
	weightOf   int32    // a vertex, or none
	inputs     [2]int32 // steps, or none; the second only with the first
	bag        []int32  // places in the order, ascending
	separators [2]mask  // of the inputs, within the bag
	eliminated int      // how many of the bag
	implicit   mask     // the eliminated vertices whose weights are not among the inputs
	mass       algebra.Mass
	entries    float64 // of the table
	terms      float64 // the allowed subsets of the bag
	work       float64
}

func (s *step) separator() []int32 { return s.bag[s.eliminated:] }

// A schedule lists the steps for one order. Each table is used once.
type schedule struct {
	core     *problem.Graph
	semiring *algebra.Semiring
	order    []int32
	steps    []step
	roots    []int32 // the steps whose tables, of one entry each, multiply to the sum
	work     float64

	hashedNeighbors []uint64 // by place: the union of hashOf over the vertex's neighbours
}

// newSchedule returns a schedule with no steps yet.
func newSchedule(core *problem.Graph, a *algebra.Semiring, order []int32) *schedule {
	s := &schedule{core: core, semiring: a, order: order, hashedNeighbors: make([]uint64, len(order))}
	for place, v := range order {
		for _, w := range core.Neighbors(v) {
			s.hashedNeighbors[place] |= hashOf(w)
		}
	}
	return s
}

// A compiler turns a forest into a schedule.
type compiler struct {
	*schedule
	purpose problem.Purpose
	tuning  tuning
	indexer indexer
	matched []bool
	place   []int32
}

// compile returns nil if the order is too wide, or j ends. Vertices that it
// omits are left out of the graph.
func compile(j *job.Job, core *problem.Graph, a *algebra.Semiring, order []int32, purpose problem.Purpose, t tuning) *schedule {
	forest := ordering.NewForest(j, &core.Rows, order)
	if forest == nil {
		return nil
	}
	n := len(order)
	c := compiler{
		schedule: newSchedule(core, a, order),
		purpose:  purpose, tuning: t, matched: make([]bool, n), place: slices.Repeat([]int32{none}, core.Len()),
	}
	c.steps = make([]step, 0, n+n/4)
	c.indexer.counts.bytes = scratchBytes(j)
	links := slices.Repeat([]int32{none}, 3*n)
	firstChild, sibling, tableOf := links[:n], links[n:2*n], links[2*n:]
	var inputs, bags []int32
	for i := range int32(n) {
		if j.Err() != nil { // at every step, since to count a wide bag may take milliseconds
			return nil
		}
		inputs = inputs[:0]
		for child := firstChild[i]; child != none; child = sibling[child] {
			inputs = append(inputs, tableOf[child])
		}
		// The bags share large arrays, since one each would cost more than a narrow step.
		if cap(bags)-len(bags) <= ordering.MaxSeparator {
			bags = make([]int32, 0, min(1<<14, 4*n+2*ordering.MaxSeparator))
		}
		bags = append(append(bags[len(bags):], i), forest.Separator(i)...)
		tableOf[i] = c.eliminate(slices.Clip(bags), inputs)
		// Fixed vertices may have cut the core apart, so there can be many roots.
		if parent := forest.Parent[i]; parent == none {
			c.roots = append(c.roots, tableOf[i])
		} else {
			sibling[i] = firstChild[parent]
			firstChild[parent] = i
		}
	}
	for i := range c.steps {
		c.work += c.steps[i].work
	}
	return c.schedule
}

// eliminate adds the steps that sum over the first vertex of the bag, and
// returns the last of them.
func (c *compiler) eliminate(bag, inputs []int32) int32 {
	v := c.order[bag[0]]
	s := step{weightOf: none, inputs: [2]int32{none, none}, bag: bag, eliminated: 1, mass: c.claim(bag[0])}
	// To trace a vertex back, its step needs it in the separator of the first input.
	if c.semiring.IsMultiplier(c.core.Single(v), c.core.Recipe(v).Base) && (len(inputs) > 0 || c.purpose == problem.Summing) {
		s.implicit = 1
	} else {
		inputs = append(inputs, int32(len(c.steps)))
		c.steps = append(c.steps, step{weightOf: v, inputs: s.inputs, bag: bag[:1], mass: s.mass, entries: 2, work: ordering.StepWork})
		s.mass = algebra.Mass{}
	}
	// Only the latest step is extended, so that the steps stay in the order of their use.
	if last := len(c.steps) - 1; len(inputs) == 1 && int(inputs[0]) == last && s.implicit != 0 && c.fuse(&c.steps[last], &s) {
		return inputs[0]
	}
	copy(s.inputs[:], c.joinToTwo(bag, inputs))
	return c.add(s)
}

// claim returns the mass of the vertex at a place, matching it if it can.
func (c *compiler) claim(place int32) algebra.Mass {
	v := c.order[place]
	mass := c.core.Mass(v)
	c.place[v] = place
	// What was folded into a vertex may have matched it already.
	c.matched[place] = mass.Pairs > 0 || !c.core.Single(v)
	for i, w := range c.core.Neighbors(v) {
		// A pair lowers the bound on the degree, so its ends must not both be In.
		if c.core.Link(v, i) != problem.Excludes {
			continue
		}
		if earlier := c.place[w]; earlier != none && !c.matched[earlier] && !c.matched[place] {
			c.matched[earlier] = true
			c.matched[place] = true
			mass.Pairs++
		}
	}
	return mass
}

// fuse lets the last step eliminate the vertex of s too, if that is cheaper. The
// table between them is then never stored, and large tables cost more to store
// than to add up.
func (c *compiler) fuse(last, s *step) bool {
	// A draw chooses one vertex at a step, and a marginal is read off the first input.
	if c.purpose == problem.Sampling ||
		c.purpose == problem.Marginalizing && !slices.Contains(c.steps[last.inputs[0]].separator(), s.bag[0]) {
		return false
	}
	// Each further vertex may double the terms, and the joint bag must still fit a mask.
	if last.entries < c.tuning.fuseEntries || last.eliminated == 0 || last.eliminated >= maxFused ||
		last.eliminated+len(s.bag) > ordering.MaxSeparator {
		return false
	}
	fused := *last
	fused.bag = slices.Concat(last.bag[:last.eliminated], s.bag)
	fused.implicit |= 1 << last.eliminated
	fused.eliminated++
	fused.mass = last.mass.Plus(s.mass)
	c.price(&fused)
	// On its own, s would range over its vertex and the fused step's separator.
	apart := last.work + c.workOf(float64(c.indexer.size(fused.output()|1<<last.eliminated)), fused.entries, fused.mass, s.inputs)
	if fused.work > c.tuning.fuseRatio*apart {
		return false
	}
	*last = fused
	return true
}

// joinToTwo multiplies inputs together, until two are left.
func (c *compiler) joinToTwo(bag, inputs []int32) []int32 {
	if len(inputs) <= 2 {
		return inputs
	}
	type input struct {
		step      int32
		separator mask
	}
	waiting := make([]input, len(inputs))
	for i, s := range inputs {
		waiting[i] = input{s, maskOf(bag, c.steps[s].separator())}
	}
	join := func(x, y input) input {
		var joint []int32
		for rest := x.separator | y.separator; rest != 0; rest &= rest - 1 {
			joint = append(joint, bag[bits.TrailingZeros64(rest)])
		}
		return input{c.add(step{weightOf: none, inputs: [2]int32{x.step, y.step}, bag: joint}), x.separator | y.separator}
	}
	for len(waiting) > 2 {
		// Neighbours in this order have like separators, so their products stay small.
		// Pairing all at once keeps the factors of a product about equally long.
		slices.SortFunc(waiting, func(x, y input) int {
			return cmp.Or(cmp.Compare(x.separator, y.separator), cmp.Compare(x.step, y.step))
		})
		var joined []input
		for pair := range slices.Chunk(waiting, 2) {
			if len(pair) == 2 {
				pair[0] = join(pair[0], pair[1])
			}
			joined = append(joined, pair[0])
		}
		waiting = joined
	}
	return []int32{waiting[0].step, waiting[1].step}
}

// add prices a step, and appends it.
func (c *compiler) add(s step) int32 {
	for _, input := range s.inputs {
		if input != none {
			s.mass = s.mass.Plus(c.steps[input].mass)
		}
	}
	c.price(&s)
	c.steps = append(c.steps, s)
	return int32(len(c.steps) - 1)
}

// price fills in what follows from the bag, and leaves the indexer loaded with it.
func (c *compiler) price(s *step) {
	c.indexer.load(c.schedule, s.bag)
	for i, input := range s.inputs {
		if input != none {
			s.separators[i] = maskOf(s.bag, c.steps[input].separator())
		}
	}
	s.entries = float64(c.indexer.size(s.output()))
	s.terms = float64(c.indexer.size(firstBits(len(s.bag))))
	s.work = c.workOf(s.terms, s.entries, s.mass, s.inputs)
}

func (c *compiler) workOf(terms, entries float64, mass algebra.Mass, inputs [2]int32) float64 {
	words := c.semiring.Words(mass)
	each := algebra.AddWork(words)
	// With one input a term is an addition. Only a second makes it a product.
	if inputs[1] != none {
		each += algebra.MulWork(c.semiring.Words(c.steps[inputs[0]].mass), c.semiring.Words(c.steps[inputs[1]].mass))
		if c.semiring.Degree(mass) > 0 {
			const cellWork = 40 // to set out on a product of polynomials, however short
			each += cellWork
		}
	}
	return ordering.StepWork + float64(terms*each) + algebra.StoreWork(float64(entries*words))
}

// output returns the separator of the step's table, within its bag.
func (s *step) output() mask { return firstBits(len(s.bag)) &^ firstBits(s.eliminated) }

// maskOf returns where the members of part stand in bag. Both ascend.
func maskOf(bag, part []int32) (m mask) {
	for i, place := range bag {
		if len(part) > 0 && part[0] == place {
			m |= 1 << i
			part = part[1:]
		}
	}
	return m
}

func (s *schedule) bytes(i int32) float64 {
	return float64(s.steps[i].entries * s.semiring.Bytes(s.steps[i].mass))
}

// peakBytes bounds the tables held at once, if each is dropped after its use.
func (s *schedule) peakBytes() (peak float64) {
	var held float64
	for i := range s.steps {
		held += s.bytes(int32(i)) // a table and its inputs are all held while it is made
		peak = max(peak, held)
		for _, input := range s.steps[i].inputs {
			if input != none {
				held -= s.bytes(input)
			}
		}
	}
	return peak
}

// allBytes bounds all the tables together.
func (s *schedule) allBytes() (sum float64) {
	for i := range s.steps {
		sum += s.bytes(int32(i))
	}
	return sum
}
