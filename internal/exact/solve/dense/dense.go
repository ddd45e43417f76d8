// Package dense sums over the sets of a small core by variable
// elimination on plain tables, in a residue number system.
//
// It is the same bucket elimination (Dechter) as package eliminate, tuned for the
// opposite case. That package ranks the allowed sets of a separator and holds
// whole integers, which suits a few huge tables. Here there are hundreds of tables
// that fit the cache, and the numbers are long because of what was folded into the
// vertices. So a table has an entry for every subset of its separator, and needs
// only strides; the elimination is compiled once to a straight-line program; and
// the program is run modulo several primes at a time, in the lanes of a vector, until
// the Chinese remainder theorem fixes the sum. A polynomial is evaluated at 0, 1, 2, ...
// in the same lanes, and interpolated. BenchmarkAgainstEliminate shows what this
// second form of elimination gains.
//
// Read program.go, compile.go, join.go, kernel.go and dense.go. Shape.BoundSum of
// package problem proves how many primes and points are enough.
package dense

import (
	"cmp"
	"math/big"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
	"github.com/sharpbis/bis/internal/num"
)

// A Workspace holds what one sum leaves for the next: the primes, and scratch
// space. It is for one goroutine, and its zero value is ready.
type Workspace struct {
	// Scope, if not nil, owns the tables, and must outlive the workspace.
	Scope *memory.Scope

	compiler compiler
	crt      num.CRT
	machine  machine
	kinds    []kind
	residues []num.Residue
}

// A kind is one weight of the core, as integers and modulo the current prime.
type kind struct {
	vertices uint64
	terms    problem.Terms
	residues [2][]num.Residue

	out, before num.Residue // at the current point: its Out, and the product of the earlier kinds'
}

// Sum returns the sum of the weights of the sets that a connected core allows.
// The semiring must be univariate, no vertex may weigh 0 when Out, and the order
// must keep within MaxWidth.
func (w *Workspace) Sum(
	j *job.Job, a *algebra.Semiring, core *problem.Graph, order []int32, weights []algebra.Weight,
) (algebra.Value, error) {
	// Each kind costs work at every point, and a core has only some of its side's.
	kindOf, byKind := core.Terms(a, weights)
	w.kinds = w.kinds[:0]
	for _, terms := range byKind {
		w.kinds = append(w.kinds, kind{terms: terms})
	}
	for _, k := range kindOf {
		w.kinds[k].vertices++
	}
	bits, degree := core.BoundSum(kindOf, byKind)
	w.crt.Limit, w.crt.Flush = primeLimit, w.machine.flush
	// Values fix only the whole polynomial, so a semiring's cut saves no points.
	points := degree + 1
	lanes := w.machine.lanesFor(w.crt.Moduli(bits) * points)
	program := w.compiler.compile(j, &core.Shape, kindOf, len(w.kinds), order, lanes)
	w.machine.load(j, program, w.Scope)
	sum, err := w.crt.Polynomial(j, bits, points, w.sample)
	if err := cmp.Or(err, j.Err()); err != nil { // the last flush may have been cut short
		return algebra.Value{}, err
	}
	terms := make([]*big.Int, len(sum))
	for d := range terms {
		terms[d] = &sum[d]
	}
	return a.FromTerms(terms), nil
}

// sample has the machine find the sum at the point k, by its next flush.
func (w *Workspace) sample(_ *job.Job, f *num.Field, k int, s *num.Sample) error {
	if k == 0 { // the first point of a new prime
		w.reduceKinds(f)
	}
	s.X = f.FromWord(uint64(k))
	return w.submit(f, s.X, &s.Y)
}

func (w *Workspace) reduceKinds(f *num.Field) {
	w.residues = w.residues[:0]
	for i := range w.kinds {
		for state, terms := range w.kinds[i].terms {
			from := len(w.residues)
			for _, term := range terms {
				w.residues = append(w.residues, f.FromInt(term))
			}
			w.kinds[i].residues[state] = w.residues[from:]
		}
	}
}

// submit divides each weight at a point by its Out, which spares the program half
// its products, and hands them to the machine. One inversion serves all the kinds,
// by Montgomery's trick.
func (w *Workspace) submit(f *num.Field, point num.Residue, result *num.Residue) error {
	outs, scale := f.One(), f.One()
	for i := range w.kinds {
		k := &w.kinds[i]
		k.before = outs
		k.out = f.Horner(k.residues[algebra.Out], point)
		if k.out != f.One() { // most kinds are single vertices, or twins of them
			outs = f.Mul(outs, k.out)
			scale = f.Mul(scale, f.Pow(k.out, k.vertices))
		}
	}
	// As integers they are positive at every point, so only a few primes divide them.
	if outs == 0 {
		return num.ErrUnlucky
	}
	inverse := f.Inverse(outs)
	// Each vertex has lost a factor of its Out from every set, and the scale restores them.
	w.machine.open(f, scale, result)
	for i := len(w.kinds) - 1; i >= 0; i-- {
		k := &w.kinds[i]
		ratio := f.Horner(k.residues[algebra.In], point)
		if k.out != f.One() {
			// The inverse is that of the Outs up to this one, and before cancels the others.
			ratio = f.Mul(ratio, f.Mul(inverse, k.before))
			inverse = f.Mul(inverse, k.out)
		}
		w.machine.set(inCell(int32(i)), ratio)
		w.machine.set(eitherCell(int32(i)), f.Add(ratio, f.One()))
	}
	return nil
}
