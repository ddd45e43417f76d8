package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

// A Shard is part Index of Count. The zero Shard is the whole.
type Shard struct{ Index, Count int }

const (
	// MaxBusyShards bounds the pieces, and so the shards that get any work.
	MaxBusyShards = 4096

	// maxPiecesPerShard bounds how finely the work is cut to even it out.
	maxPiecesPerShard = 8

	noCore = -1
)

// A shardPlan is the pieces of one core that fall to this shard. The other cores,
// which are cheaper, are counted by every shard.
type shardPlan struct {
	core        int
	pieces      []piece
	share       float64 // their work, over the whole core's
	skipped     bool    // the shard's part is 0
	fingerprint uint64
}

// A piece is the sets of a core that agree with an assignment.
type piece struct {
	fixed problem.Assignment
	pivot int32
	work  float64
	owner int // a shard
}

// Fingerprint returns a hash of how the work was split: of the core, of every piece
// of it, and of the shard that each went to. All the shards of a call have the same,
// and parts with different ones need not add up.
func (e *Engine) Fingerprint() uint64 { return e.shard.fingerprint }

// prepareShard splits the work under fixed settings, so that every machine
// splits it alike, and then chooses solvers under this job's own.
func (e *Engine) prepareShard(j *job.Job, r request, shard Shard) error {
	r.shards = min(shard.Count, MaxBusyShards)
	fixed := *j
	fixed.MemoryLimit = math.MaxInt64
	// Each shard may have the default limit, so the whole may have that many times it.
	fixed.WorkLimit = job.DefaultWorkLimit * float64(r.shards)
	reference := r
	reference.method = Auto
	reference.ceiling = fixed.WorkLimit
	orders := make([]*ordering.Search, len(e.reduced.Cores)) // so that no annealing is done twice
	var dearest problem.Solver
	for i, core := range e.reduced.Cores {
		t := task{request: reference, job: &fixed, core: core}
		p, err := t.choose()
		if err != nil {
			return err
		}
		// There is no plan to split, and every shard is refused alike.
		if math.IsInf(p.cost.Memory, 1) {
			e.cost = p.cost
			return nil
		}
		orders[i] = t.orders
		if dearest == nil || p.cost.Work > dearest.Cost().Work {
			dearest, e.shard.core = p.solver, i
		}
	}
	// Everything has folded away, and the first shard has the whole sum.
	if dearest == nil {
		return nil
	}
	if err := e.shard.split(&fixed, e.reduced.Cores[e.shard.core], dearest, shard); err != nil {
		return err
	}
	e.shard.skipped = len(e.shard.pieces) == 0
	if e.shard.skipped {
		return nil
	}
	roomier := *j // the whole core may pass a limit that the shard keeps
	roomier.WorkLimit /= min(1, e.shard.share)
	r.ceiling = roomier.WorkLimit
	return e.chooseSolvers(&roomier, r, orders)
}

// split halves the dearest piece again and again. Whenever there are a whole number
// of pieces to a shard it deals them out, and it goes on for as long as that
// relieves the busiest shard.
func (p *shardPlan) split(j *job.Job, core *problem.Graph, solver problem.Solver, shard Shard) error {
	const worthwhile = 0.95
	measure := func(fixed problem.Assignment) piece {
		pivot, work := solver.Pivot(j, fixed)
		// A piece is never free, or one shard would be dealt all the empty ones.
		return piece{fixed: fixed, pivot: pivot, work: work + 1}
	}
	pieces := []piece{measure(problem.Assignment{})}
	whole, least := pieces[0].work, math.Inf(1)
	shards := min(shard.Count, MaxBusyShards)
	var best []piece
	for wanted := shards; wanted <= min(MaxBusyShards, maxPiecesPerShard*shards); wanted *= 2 {
		// The pieces stay sorted by falling work, so the first is the dearest.
		for len(pieces) < wanted && pieces[0].pivot >= 0 {
			if err := j.Err(); err != nil {
				return err
			}
			out, in := core.Split(pieces[0].fixed, pieces[0].pivot)
			pieces = pieces[1:]
			for _, half := range [...]piece{measure(out), measure(in)} {
				at, _ := slices.BinarySearchFunc(pieces, half, func(a, b piece) int { return cmp.Compare(b.work, a.work) })
				pieces = slices.Insert(pieces, at, half)
			}
		}
		busiest := deal(pieces, shards)
		// Every split repeats some work, and by now that is all that it does.
		if busiest > worthwhile*least {
			break
		}
		best, least = slices.Clone(pieces), busiest
	}
	p.fingerprint = fingerprintOf(core, best)
	for _, piece := range best {
		if piece.owner == shard.Index {
			p.pieces = append(p.pieces, piece)
			p.share += piece.work / whole
		}
	}
	return j.Err()
}

// deal gives each piece, the dearest first, to the idlest shard, by Graham's rule.
// It returns the work of the busiest.
func deal(pieces []piece, shards int) float64 {
	loads := make([]float64, shards)
	for i := range pieces {
		idlest := slices.Index(loads, slices.Min(loads))
		pieces[i].owner = idlest
		loads[idlest] += pieces[i].work
	}
	return slices.Max(loads)
}

func fingerprintOf(core *problem.Graph, pieces []piece) uint64 {
	hash := core.Hash()
	add := func(n int) { hash = problem.Scramble(hash + uint64(n)) }
	for _, piece := range pieces {
		// Negative, so that it marks where a piece begins.
		add(-1 - piece.owner)
		for v, state := range piece.fixed.Fixed {
			add(2*int(core.Vertex[v]) + state)
		}
	}
	return hash
}

func (e *Engine) sumShard(j *job.Job, weights []algebra.Weight) (sum algebra.Value, err error) {
	n := float64(len(e.shard.pieces))
	for i, piece := range e.shard.pieces {
		part, err := e.plans[e.shard.core].solver.Sum(j.Part(float64(i)/n, float64(i+1)/n), weights, piece.fixed)
		if err != nil {
			return algebra.Value{}, err
		}
		sum = e.semiring.Add(sum, part)
	}
	return sum, nil
}
