package frontier

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// These prices steer shards, so they are the same on every machine: every product
// is rounded by a conversion.
const (
	stateWork, wordWork = 50, 10 // to follow the arcs of a state, and for each word of it
	readWork            = 2      // for each entry that is read to find the order
	setUpWork           = 20     // for each vertex and edge
	visitWork           = 8      // to pass over a state or a leaving vertex in a sum
	layerOverhead       = 400

	layerBytes, arcBytes, valueBytes, wordBytes = 250, 12, 16, 8
)

// Floor returns, at once, a lower bound on the work of building a solver.
func Floor(core *problem.Graph) float64 {
	layers := core.Len()
	if core.HasSides() {
		layers = min(core.Left, core.Right)
	}
	return float64(setUpWork*float64(core.Len()+core.NumEdges())) + float64(layerOverhead*float64(layers))
}

// layerWork estimates the building of a layer from the given states.
func layerWork(states *setList) float64 {
	return layerOverhead + float64(float64(states.len)*float64(stateWork+wordWork*states.width))
}

// estimate prices the layers and the solver.
func (s *Solver) estimate(purpose problem.Purpose) {
	a, whole := s.semiring, s.core.TotalMass()
	var after algebra.Mass // of the layers that follow
	var sum, products, diagram, widest, all float64
	// An operation is priced by the masses of its operands, before and after a layer.
	before := make([]algebra.Mass, len(s.layers)+1)
	for i := range s.layers {
		before[i+1] = before[i].Plus(s.mass(&s.layers[i]))
	}
	for i := len(s.layers) - 1; i >= 0; i-- {
		l := &s.layers[i]
		own, states := s.mass(l), float64(len(l.arcs))
		scaled := float64(s.scalings(l))
		// An ending's factor is a balanced product, whose levels are about as dear as its last.
		half := own.Share(1, 2)
		factor := float64(visitWork*len(l.leaving)) + float64(float64(bits.Len(uint(len(l.leaving))))*a.ProductWork(half, half))
		l.work = layerOverhead + float64(float64(l.endings.len)*factor) + float64(scaled*a.ProductWork(after, own)) +
			float64(states*(visitWork+a.SumWork(after.Plus(own))))
		sum += l.work
		products += float64(scaled*(a.ProductWork(before[i+1], after)+a.SumWork(whole))) +
			float64(float64(float64(l.endings.len)*float64(len(l.leaving)))*a.SumWork(whole))
		after = after.Plus(own)
		values := float64(states * (valueBytes + a.HeldBytes(after)))
		diagram += layerBytes + float64(arcBytes*states)
		widest = max(widest, values)
		all += values
	}
	// Two layers are live, with the products between them, and the collector lets
	// the heap double, the graph included.
	const liveLayers, heapGrowth, edgeBytes = 3, 2, 24
	live := diagram + float64(liveLayers*widest)
	s.cost = job.Cost{Work: sum, Memory: float64(heapGrowth*live) + float64(edgeBytes*float64(s.core.NumEdges()))}
	switch purpose {
	case problem.Marginalizing:
		const passes = 4 // two backwards, and one forwards that is as dear as two
		s.cost.Work = float64(passes*sum) + products
		// The checkpoints and one stretch between them are each about a stride of layers.
		s.cost.Memory += float64(float64(3*s.checkpointStride())*widest) + float64(float64(s.core.Len())*a.HeldBytes(whole))
	case problem.Sampling:
		const freshByteWork = 0.7 // to get memory from the system
		s.cost.Work += float64(freshByteWork * all)
		s.cost.Memory += all // a draw may pass through any state
	}
}

// mass returns the mass of what a layer weighs.
func (s *Solver) mass(l *layer) algebra.Mass {
	mass := s.core.Mass(l.vertex)
	for _, w := range l.leaving {
		mass = mass.Plus(s.core.Mass(w))
	}
	return mass
}

// scalings counts a layer's products with a factor that may not be 1.
func (s *Solver) scalings(l *layer) (n int) {
	outIsOne := s.core.OutIsOne(s.semiring, l.vertex)
	for _, w := range l.leaving {
		outIsOne = outIsOne && s.core.OutIsOne(s.semiring, w)
	}
	for _, arcs := range l.arcs {
		if arcs.next[algebra.Out] != dead && (!outIsOne || l.frees(arcs.ending)) {
			n++
		}
	}
	for _, reached := range l.inTargets() {
		if reached {
			n++
		}
	}
	return n
}
