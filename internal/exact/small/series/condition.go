package series

import (
	"math/bits"
	"sync/atomic"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A branch is a choice of hubs, whose neighbours are deleted. A chosen hub that
// carries x is in the set that is counted; any other is a hub that it avoids.
type branch struct {
	chosen, blocked uint64
	spent           int       // chosen hubs that carry x
	avoided         int       // the other chosen hubs
	covered         int       // neighbours of the chosen left hubs, other than hubs
	order           int       // up to which the power sums are needed
	sums            expansion // of the live graph; nil where the table reaches the order
	table           *table    // nil if the plan has none
}

// A brancher adds up the terms of branches, depth first.
type brancher struct {
	*plan
	job       *job.Job
	telescope *telescope
	bounds    []bound  // by order
	masks     []uint64 // see hubMasks
	tables    *tableSum
	total     expansion
	done      *atomic.Int64 // branches, over all the workers
}

// condition returns the polynomial of a graph with hubs, from the power sums of
// g, which is that graph without them. In the left model only the last
// coefficient is filled in.
func condition(j *job.Job, g *adjacency.Graph, p *plan, sums expansion) (expansion, error) {
	// Branches only delete vertices, so the bounds of g hold in all of them.
	bounds, degree := make([]bound, p.order+1), g.Degrees()
	for order := 1; order <= p.order; order++ {
		if err := j.Err(); err != nil {
			return nil, err
		}
		bounds[order] = boundOf(g, degree, model{p.leftOnly, order})
	}
	root, masks := branch{sums: sums}, hubMasks(p.hubs, g.Len())
	if p.tableOrder > 0 {
		var err error
		root.table, err = newTable(j.Part(0, 0), g, p, masks, sums)
		if err != nil {
			return nil, err
		}
	}

	// A few hubs make few branches, so the workers share the walks within each. Many
	// make short ones, and a worker takes a whole subtree.
	inner, tasks := *j, []subtree{{}}
	if len(p.hubs) >= p.manyHubs && j.Workers > 1 {
		inner.Workers = 1
		tasks = subtrees(len(p.hubs), j.Workers)
	}
	branchers, done := make([]*brancher, j.Workers), new(atomic.Int64)
	err := j.Each(len(tasks), func(worker, i int) error {
		if branchers[worker] == nil {
			branchers[worker] = &brancher{
				plan: p, job: &inner, telescope: newTelescope(g, p, inner.Workers), bounds: bounds,
				masks: masks, tables: newTableSum(j, p), total: make(expansion, p.order+1),
				done: done,
			}
		}
		return branchers[worker].start(root, tasks[i])
	})
	if err != nil {
		return nil, err
	}
	total := make(expansion, p.order+1)
	for _, b := range branchers {
		if b != nil { // a worker may have had no task
			total.add(b.total)
		}
	}
	return total, nil
}

// A subtree is the branches that choose just some of the first hubs.
type subtree struct {
	chosen  uint64
	decided int // the number of first hubs
}

// subtrees shares out the branches by the choice among the first few hubs.
func subtrees(hubs, workers int) []subtree {
	const spare = 2 // halvings beyond one for each worker, as subtrees differ in size
	few := min((hubs+1)/2, bits.Len(uint(workers))+spare)
	list := []subtree{{0, hubs}}
	for chosen := uint64(1); chosen < 1<<few; chosen++ {
		list = append(list, subtree{chosen, few})
	}
	// Where the order is low beside the number of hubs, most branches choose none of
	// those few. They are split again, by the first hub that they do choose.
	for i := few; i < hubs; i++ {
		list = append(list, subtree{1 << i, i + 1})
	}
	return list
}

// start adds the branches of a subtree, given the branch that chooses nothing.
func (r *brancher) start(b branch, s subtree) error {
	defer r.telescope.rewind(0) // the worker's next subtree starts from the whole graph
	// The branches on the way belong to other subtrees, so their walks need go no
	// deeper than the order that is left at the end.
	b.order = r.order
	for i := range bitset.Ones(s.chosen) {
		if r.counted(r.hubs[i].left) {
			b.order = max(b.order-1, 0)
		}
	}
	for i := range bitset.Ones(s.chosen) {
		if !r.allows(b, i) {
			return nil
		}
		var err error
		b, err = r.choose(b, i)
		if err != nil {
			return err
		}
	}
	return r.descend(b, s.decided)
}

func (r *brancher) isTabulated(b branch) bool { return b.table != nil && b.order <= r.tableOrder }

// descend adds b, and the branches that extend it by hubs from the given one on.
func (r *brancher) descend(b branch, from int) (err error) {
	// A table or a tail sums over the hubs that have no twins, and only the others branch.
	end := max(from, r.twinHubs())
	later := (uint64(1)<<len(r.hubs) - 1) >> end << end &^ b.blocked
	var z expansion
	switch {
	case r.isTabulated(b):
		z, err = r.tables.sumBranches(b.table, later, b.order)
	case 0 < b.order && b.order <= r.tail:
		z, err = exponential(r.job, r.withTail(b, later))
	default:
		end = len(r.hubs)
		z, err = exponential(r.job, b.sums)
	}
	if err != nil {
		return err
	}
	if err := r.addTerm(b, z); err != nil {
		return err
	}
	mark := len(r.telescope.deleted)
	for i := from; i < end; i++ {
		if !r.allows(b, i) {
			continue
		}
		next, err := r.choose(b, i)
		if err == nil {
			err = r.descend(next, i+1)
		}
		if err != nil {
			return err
		}
		r.telescope.rewind(mark)
	}
	return nil
}

// room returns the most right hubs that the left vertices still to be picked can be next to.
func (r *brancher) room(b branch) int { return (r.order - b.spent) * r.hubsPerVertex }

// allows reports whether b may go on to choose hub i.
func (r *brancher) allows(b branch, i int) bool {
	if b.blocked>>i&1 == 1 {
		return false
	}
	if r.counted(r.hubs[i].left) {
		return b.spent < r.order
	}
	return b.avoided < r.room(b) // past that, rightWeight is 0
}

// choose extends b by a hub, and deletes the neighbours of that hub.
func (r *brancher) choose(b branch, i int) (branch, error) {
	h := &r.hubs[i]
	if r.counted(h.left) {
		b.spent++
	} else {
		b.avoided++
	}
	b.order = min(b.order, r.order-b.spent)
	b.chosen |= 1 << i
	b.blocked |= h.adjacent
	if b.table != nil {
		// A branch above the table's order needs no table itself, but those below it do.
		b.table = r.tables.choose(b.table, i, r.order-b.spent)
	}
	if r.isTabulated(b) {
		b.sums = nil
		return b, nil
	}
	// At order 0 the graph no longer matters, but the left model still counts what is covered.
	var roots []int32
	if b.order > 0 || r.leftOnly {
		degree := r.telescope.degrees()
		roots = make([]int32, 0, len(h.neighbors))
		for _, v := range h.neighbors {
			if degree[v] >= 0 { // an earlier hub may have deleted it
				roots = append(roots, v)
			}
		}
	}
	if h.left {
		b.covered += len(roots)
	}
	b.sums = b.sums[:b.order+1]
	if b.order == 0 || len(roots) == 0 {
		r.telescope.deleted = append(r.telescope.deleted, roots...)
		return b, nil
	}
	m := model{r.leftOnly, b.order}
	lost, err := r.telescope.deleteAll(r.job.Part(0, 0), roots, m, r.bounds[b.order])
	// The parent's sums serve its other branches too, so the difference is a copy.
	sums := make(expansion, b.order+1)
	sums.add(b.sums)
	for n := range lost {
		sums[n].subtract(lost[n])
	}
	b.sums = sums
	return b, err
}

// addTerm adds the polynomial z times the weight of b.
func (r *brancher) addTerm(b branch, z expansion) error {
	r.job.Report(float64(r.done.Add(1)) / r.branches)
	err := r.job.Err()
	if err != nil {
		return err
	}
	for i := range bitset.Ones(b.chosen) {
		if h := &r.hubs[i]; len(h.twins) > 1 && r.counted(h.left) {
			z, err = withTwins(r.job, z, len(h.twins))
			if err != nil {
				return err
			}
		}
	}
	if !r.leftOnly {
		r.total[b.spent:].add(z)
		return nil
	}
	// The neighbours of the chosen left hubs only shift the term, so the polynomials stay short.
	shift := b.covered
	for i := range bitset.Ones(b.blocked) {
		if h := &r.hubs[i]; !h.left {
			shift += len(h.twins)
		}
	}
	return r.total[r.order].addProduct(r.job, r.rightWeight(b), z[len(z)-1], shift)
}

// withTwins multiplies z by ((1+x)^twins - 1)/x, as any of a hub's twins, but
// at least one, may be in the set.
func withTwins(j *job.Job, z expansion, twins int) (expansion, error) {
	product := make(expansion, len(z))
	for extra, ways := range num.BinomialRow(twins, len(z))[1:] {
		for n := extra; n < len(z); n++ {
			if err := product[n].addProduct(j, polynomial{*ways}, z[n-extra], 0); err != nil {
				return nil, err
			}
		}
	}
	return product, nil
}

// rightWeight returns what the right hubs that no left hub covers give to b.
//
// Each is a factor 1 + (y^twins - 1)(1 - [the set avoids it]). Multiplied out,
// a term that takes the second summand from more than room hubs counts sets
// that meet them all, and there are none.
func (r *brancher) rightWeight(b branch) polynomial {
	byTaken := make([]polynomial, min(r.room(b), len(r.hubs))+1)
	byTaken[0] = constant(1)
	for i, h := range r.hubs {
		if h.left || b.blocked>>i&1 == 1 {
			continue
		}
		avoided := b.chosen>>i&1 == 1
		// From the top down, so that no hub is taken twice.
		for taken := len(byTaken) - 1; taken >= 0; taken-- {
			// A hub that b avoids can only have come from the second summand.
			if avoided {
				byTaken[taken] = nil
			}
			if taken > 0 && byTaken[taken-1] != nil {
				byTaken[taken].add(byTaken[taken-1], len(h.twins))
				byTaken[taken].subtract(byTaken[taken-1])
			}
		}
	}
	var weight polynomial
	for _, p := range byTaken {
		if b.avoided%2 == 0 { // each avoided hub brings the minus of its indicator
			weight.add(p, 0)
		} else {
			weight.subtract(p)
		}
	}
	return weight
}
