// Package peel finds the vertices that the leaf and twin reduction rules take out of
// a graph: those with at most one neighbour, and those with the same neighbours as
// another. Taking some out makes more, so it goes on until none is left.
//
// It knows only who is still there. What a vertex weighs, and what becomes of that
// weight, is the business of the caller's [Rules].
package peel

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/graph/twins"
	"github.com/sharpbis/bis/internal/job"
)

// None stands for no vertex.
const None = -1

// gone is the degree of a vertex that has been removed.
const gone = -1

// scans bounds the search for twins to this many passes over the graph. Each pass may
// uncover just one new pair, so with no bound the time would be quadratic.
// Only BenchmarkScans changes it.
var scans int64 = 16

// Rules fold vertices into others.
type Rules interface {
	// Leaf is offered a vertex and its one neighbour, or None. It reports whether it
	// has folded the vertex away; if not, it gets it again when the neighbour goes.
	Leaf(v, neighbor int32) bool

	// Settle gets each vertex that is there when the leaves have run out. It may
	// Remove any.
	Settle(v int32)

	// Twins gets two or more vertices with the same neighbours, and may reorder them.
	// It should Remove those that it folds away.
	Twins(class []int32)
}

// A Peeler keeps its space from one graph to the next. It is for one goroutine, and
// its zero value is ready.
type Peeler struct {
	// Space is scratch. If it has room for Arrays entries a vertex, it is not replaced.
	Space []int32

	rows   *csr.Rows
	degree []int32 // among the vertices still there, or gone
	others []int32 // the exclusive or of those neighbours, which names a leaf's last one
	queue  []int32 // vertices whose degree has fallen below 2
	rest   []int32 // all that are still there, and some that have gone since
	finder twins.Finder
}

// Arrays is how many a Peeler has with an entry for each vertex.
const Arrays = 4

// Reset starts on a whole graph. Its vertices will be visited in the given order, or
// ascending if that is nil.
func (p *Peeler) Reset(j *job.Job, rows *csr.Rows, order []int32) error {
	n := rows.Len()
	p.Space = slices.Grow(p.Space[:0], Arrays*n)
	array := func(i int) []int32 { return p.Space[i*n : (i+1)*n : (i+1)*n] }
	p.rows = rows
	p.degree = array(0)
	p.others = array(1)
	p.rest = array(2)
	p.queue = array(3)[:0]
	for v := range int32(n) { // ascending whatever the order, as the rows lie in memory
		if j.StoppedAt(int(v)) {
			return j.Err()
		}
		var others int32
		for _, w := range rows.Neighbors(v) {
			others ^= w
		}
		p.others[v] = others
		p.degree[v] = int32(rows.Degree(v))
		p.rest[v] = v
	}
	copy(p.rest, order)
	for _, v := range p.rest {
		if p.degree[v] < 2 {
			p.queue = append(p.queue, v)
		}
	}
	return nil
}

// Leaves returns how many vertices wait to be offered as leaves.
func (p *Peeler) Leaves() int { return len(p.queue) }

// Present reports whether v is still there.
func (p *Peeler) Present(v int32) bool { return p.degree[v] != gone }

// Remove takes out a vertex that is present.
func (p *Peeler) Remove(v int32) {
	p.degree[v] = gone
	for _, w := range p.rows.Neighbors(v) {
		if p.Present(w) {
			p.detach(w, v)
		}
	}
}

// detach tells v that a neighbour has gone.
func (p *Peeler) detach(v, neighbor int32) {
	p.others[v] ^= neighbor
	p.degree[v]--
	if p.degree[v] < 2 {
		p.queue = append(p.queue, v)
	}
}

// Run applies the rules, in time linear in the graph. It returns the vertices that are
// left, in their order and in the Peeler's space.
func (p *Peeler) Run(j *job.Job, rules Rules) ([]int32, error) {
	budget := scans * (int64(p.rows.Len()) + int64(len(p.rows.Adjacent)))
	for {
		p.peel(j, rules)
		before := len(p.rest)
		for i := 0; i < before && !j.StoppedAt(i); i++ {
			v := p.rest[i]
			if p.Present(v) {
				rules.Settle(v)
			}
			// A scan reads the whole row, with the neighbours that have gone.
			budget -= 1 + int64(p.rows.Degree(v))
		}
		p.peel(j, rules) // what Settle removed may have left leaves
		if budget < 0 || j.Err() != nil {
			return p.rest, j.Err()
		}
		classes, err := p.finder.Classes(j, twins.Graph{Rows: p.rows, Present: p.degree}, p.rest)
		if err != nil {
			return nil, err
		}
		// Twins lose the same neighbours, so no class is spoilt by folding another.
		folded := len(p.rest) < before
		for i := 0; i < len(classes) && !j.StoppedAt(i); i++ {
			rules.Twins(classes[i])
			folded = folded || slices.ContainsFunc(classes[i], p.absent)
		}
		if !folded {
			return p.rest, j.Err()
		}
	}
}

func (p *Peeler) absent(v int32) bool { return p.degree[v] == gone }

// peel offers leaves until there are none, or the job ends.
func (p *Peeler) peel(j *job.Job, rules Rules) {
	// First in, first out: a tree is eaten from all its ends at once, and so its
	// folds nest no deeper than its radius.
	for i := 0; i < len(p.queue) && !j.StoppedAt(i); i++ {
		v := p.queue[i]
		switch p.degree[v] { // it may have been queued twice, and have gone since
		case 0:
			if rules.Leaf(v, None) {
				p.degree[v] = gone
			}
		case 1:
			if rules.Leaf(v, p.others[v]) {
				p.degree[v] = gone
				p.detach(p.others[v], v)
			}
		}
	}
	p.queue = p.queue[:0]
	p.rest = slices.DeleteFunc(p.rest, p.absent)
}
