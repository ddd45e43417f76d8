package branch

import (
	"math/bits"
	"unsafe"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// A tally is the sum over the independent sets within a set of vertices and, for
// each of those vertices in turn, the part of the sum in which it is In.
type tally struct {
	sum       algebra.Value
	marginals []algebra.Value
}

func (t tally) Bytes() int {
	return (len(t.marginals) + 1) * (int(unsafe.Sizeof(t.sum)) + t.sum.Bytes())
}

// add adds a tally of the same vertices. Either may be the zero tally.
func (t *tally) add(a *algebra.Semiring, u tally) {
	t.sum = a.Add(t.sum, u.sum)
	if t.marginals == nil {
		t.marginals = u.marginals
		return
	}
	for v, part := range u.marginals {
		t.marginals[v] = a.Add(t.marginals[v], part)
	}
}

func (g *graph[R]) Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error) {
	var tallies *cache[R, tally]
	if g.core.Len() >= g.tuning.cachedSize {
		tallies = newCache[R, tally](cacheBytes(j))
	}
	newWorker := func() *worker[R] {
		w := g.newWorker(j, weights, nil)
		w.tallies = tallies
		return w
	}
	all, err := g.share(j, g.whole, newWorker, func(w *worker[R], t *task[R], part *tally) {
		if part.marginals == nil {
			part.marginals = make([]algebra.Value, g.core.Len())
		}
		sum := w.addTally(part.marginals, &g.whole, t.rest, w.factor(t))
		part.sum = w.semiring.Add(part.sum, sum)
		for v := range t.in.all { // they are In in every set of the task
			part.marginals[g.number(v)] = w.semiring.Add(part.marginals[g.number(v)], sum)
		}
	})
	return all.sum, all.marginals, err
}

// addTally adds factor times the tally of s to marginals, which is for the
// vertices of a superset, and returns factor times the sum.
func (w *worker[R]) addTally(marginals []algebra.Value, superset *set[R], s set[R], factor algebra.Value) algebra.Value {
	type piece struct {
		set    set[R]
		tally  tally
		before algebra.Value // the factor times the sums of the earlier pieces
	}
	pieces := make([]piece, 0, 4)
	add := func(part set[R], t tally) {
		pieces = append(pieces, piece{part, t, factor})
		factor = w.semiring.Mul(factor, t.sum)
	}
	lone := w.eachComponent(s, func(part set[R]) { add(part, w.tallyConnected(&part)) })
	if lone != (set[R]{}) && w.job.Err() == nil {
		add(lone, w.tallyLone(lone))
	}
	if w.job.Err() != nil {
		return algebra.Value{}
	}
	// A vertex has its part of its own piece, times the sums of all the other pieces.
	// Products from both ends give those with no division.
	after := algebra.Word(1)
	for i := len(pieces) - 1; i >= 0; i-- {
		p := &pieces[i]
		others, counts, below := w.semiring.Mul(p.before, after), p.tally.marginals, 0
		for side := range superset {
			for k := range len(superset[side]) {
				all := superset[side][k]
				for word := p.set[side][k]; word != 0; word &= word - 1 {
					// A tally is indexed by rank, so that a small component has a short
					// one.
					at := &marginals[below+bits.OnesCount64(all&(word&-word-1))]
					*at = w.semiring.Add(*at, w.semiring.Mul(others, counts[0]))
					counts = counts[1:]
				}
				below += bits.OnesCount64(all)
			}
		}
		after = w.semiring.Mul(after, p.tally.sum)
	}
	return factor
}

// tallyLone is for vertices with no edge between them.
func (w *worker[R]) tallyLone(s set[R]) tally {
	t := tally{w.bulk(&s, either), make([]algebra.Value, 0, s.size())}
	if w.job.Err() != nil {
		return t
	}
	last := int32(noKind)
	for v := range s.all {
		// Vertices of one kind have one part, and most neighbours in the order are of one
		// kind, which saves their long quotients.
		if kind := w.core.Kind[w.number(v)]; kind == last {
			t.marginals = append(t.marginals, t.marginals[len(t.marginals)-1])
		} else {
			last = kind
			others := w.semiring.Quo(t.sum, w.weight(v, either))
			t.marginals = append(t.marginals, w.semiring.Mul(w.weight(v, algebra.In), others))
		}
	}
	return t
}

func (w *worker[R]) tallyConnected(s *set[R]) tally {
	// Only in a total do a vertex and those that it shuts out weigh 1, so that its part is
	// the plain sum over what is left.
	if w.unit && w.isLeaf(s, w.leafBound) {
		return w.tallyLeaf(s)
	}
	cached := s.size() >= w.tuning.cachedSize
	if cached {
		if t, ok := w.tallies.get(s); ok {
			return t
		}
	}
	if w.job.Err() != nil {
		return tally{}
	}
	v := w.pivot(s, w.leafBound)
	out, in, shut := w.split(s, v)
	t := tally{marginals: make([]algebra.Value, s.size())}
	without := w.addTally(t.marginals, s, out, w.weight(v, algebra.Out))
	with := w.addTally(t.marginals, s, in, w.inFactor(v, &shut))
	t.sum = w.semiring.Add(without, with)
	// Neither branch holds v, so its place is still empty.
	t.marginals[s.rank(v)] = with
	if cached && w.job.Err() == nil { // or the tally may be nonsense
		w.tallies.put(s, t)
	}
	return t
}

// tallyLeaf counts, for each vertex, the sets of the leaf less its neighbours.
func (w *worker[R]) tallyLeaf(s *set[R]) tally {
	t := tally{w.sumLeaf(s), make([]algebra.Value, 0, s.size())}
	for v := range s.all {
		_, in, _ := w.split(s, v)
		t.marginals = append(t.marginals, w.sumLeaf(&in))
	}
	return t
}
