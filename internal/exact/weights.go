package exact

import (
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// A support is the subgraph on the vertices that are in some set whose weight is not
// 0. No set that counts leaves it, and the engine's divisions need weights that are not 0.
type support struct {
	Call
	vertices []int32 // in the whole graph; nil if this is the whole
	whole    int     // the number of vertices there
}

// supportOf returns the support of some weights, and those that are on it. It keeps
// nil weights nil.
func supportOf[W any](c Call, weights []W, isZero func(W) bool) (s support, kept []W, err error) {
	s = support{Call: c, whole: c.Graph.Len()}
	if !slices.ContainsFunc(weights, isZero) {
		return s, weights, nil
	}
	s.Graph, s.vertices, err = c.Graph.Without(c.Job, func(v int32) bool { return isZero(weights[v]) })
	for _, v := range s.vertices {
		kept = append(kept, weights[v])
	}
	return s, kept, err
}

// original returns the number in the whole graph of a vertex of the support.
func (s support) original(v int32) int32 {
	if s.vertices == nil {
		return v
	}
	return s.vertices[v]
}

// sortIntoKinds gives the vertices of one side and one key the same kind, from 0 up.
// It returns the kind of each vertex, and the first vertex of each kind.
func sortIntoKinds[K comparable](c Call, key func(v int32) K) (kindOf, first []int32) {
	// A kind has one mass, and a mass tells the sides apart.
	kinds := [2]map[K]int32{{}, {}}
	kindOf = make([]int32, c.Graph.Len())
	for v := int32(0); int(v) < len(kindOf) && c.Job.Err() == nil; v++ {
		known := kinds[0]
		if !c.Graph.IsLeft(v) {
			known = kinds[1]
		}
		k := key(v)
		kind, ok := known[k]
		if !ok {
			kind = int32(len(first))
			known[k] = kind
			first = append(first, v)
		}
		kindOf[v] = kind
	}
	return kindOf, first
}

// A weighing is a graph with rational weights that are not 0. The engine sums
// integers: a vertex of weight p/q weighs p when it is in a set, and q when it is not.
type weighing struct {
	support
	kindOf  []int32
	weights []*big.Rat // by kind
	factors []algebra.Factor
}

// A ratKey is equal for equal rationals.
type ratKey struct {
	numerator, denominator int64
	long                   string
}

func keyOf(x *big.Rat) ratKey {
	// Most weights fit two words, and need no string.
	switch {
	case x.Num().IsInt64() && x.IsInt():
		return ratKey{numerator: x.Num().Int64(), denominator: 1}
	case x.Num().IsInt64() && x.Denom().IsInt64():
		return ratKey{numerator: x.Num().Int64(), denominator: x.Denom().Int64()}
	}
	const linearBase = 16
	return ratKey{long: x.Num().Text(linearBase) + "/" + x.Denom().Text(linearBase)}
}

// weigh takes a weight for each vertex.
func (c Call) weigh(weights []*big.Rat) (w weighing, err error) {
	w.support, weights, err = supportOf(c, weights, func(x *big.Rat) bool { return x.Sign() == 0 })
	if err != nil {
		return w, err
	}
	kindOf, first := sortIntoKinds(w.Call, func(v int32) ratKey { return keyOf(weights[v]) })
	w.kindOf = kindOf
	for _, v := range first {
		w.weights = append(w.weights, weights[v])
		w.factors = append(w.factors, algebra.Factor{Right: !w.Graph.IsLeft(v), Out: weights[v].Denom(), In: weights[v].Num()})
	}
	return w, c.Job.Err()
}

func isOne(x *big.Rat) bool { return x.IsInt() && x.Num().IsInt64() && x.Num().Int64() == 1 }

func (w weighing) isUnit() bool {
	return !slices.ContainsFunc(w.weights, func(x *big.Rat) bool { return !isOne(x) })
}

func (w weighing) semiring() algebra.Semiring {
	if w.isUnit() {
		return algebra.Total()
	}
	return algebra.Weighted(w.factors, w.kindOf)
}

// denominator returns the product of the vertices' denominators, as powers.
func (w weighing) denominator() []power {
	powers := make([]power, len(w.factors))
	for _, kind := range w.kindOf {
		powers[kind] = power{w.factors[kind].Out, powers[kind].exponent + 1}
	}
	return powers
}

// fugacities returns the one weight of each class, if neither has two. An empty
// class has the other's.
func (w weighing) fugacities() (left, right *big.Rat, ok bool) {
	last := len(w.weights) - 1
	if last > 1 || last == 1 && w.factors[0].Right == w.factors[1].Right {
		return nil, nil, false
	}
	return w.weights[0], w.weights[last], true
}

// HardCore is the route to the partition function at two fugacities.
func (c Call) HardCore(left, right *big.Rat) (Route[*big.Rat], error) {
	return c.Weighted(slices.Concat(slices.Repeat([]*big.Rat{left}, c.Graph.Left), slices.Repeat([]*big.Rat{right}, c.Graph.Right)))
}

// Weighted is the route to the sum, over the sets, of the product of their vertices'
// weights. There is a weight for each vertex, of any sign.
func (c Call) Weighted(weights []*big.Rat) (route Route[*big.Rat], err error) {
	w, err := c.weigh(weights)
	if err != nil {
		return route, err
	}
	// With only 0 and 1, every method and every kernel for totals applies.
	if w.isUnit() {
		total, err := w.Total()
		return then(total, func(_ *job.Job, n *big.Int) (*big.Rat, error) { return new(big.Rat).SetInt(n), nil }), err
	}
	if left, right, ok := w.fugacities(); ok && !c.Method.can(canSum) {
		return w.hardCoreByPolynomial(left, right)
	}
	if err := c.Method.require(canSum, "a sum whose weights differ within a class"); err != nil {
		return route, err
	}
	a := w.semiring()
	denominator := w.denominator()
	read := func(j *job.Job, sum algebra.Value) (*big.Rat, error) { return fraction(j, a.Integer(sum), denominator) }
	return choose(w.Call, advice{shards: true, others: []string{"approx.Weighted for an estimate"}},
		bySum(w.Call, a, fractionCost(denominator), read))
}

// hardCoreByPolynomial is for the methods that know no weights.
func (c Call) hardCoreByPolynomial(left, right *big.Rat) (Route[*big.Rat], error) {
	// One variable will do, which has far fewer terms.
	if left.Cmp(right) == 0 {
		sizes, err := c.Sizes()
		return then(sizes, func(j *job.Job, terms []*big.Int) (*big.Rat, error) {
			return fraction(j, scaled(j, terms, left), []power{{left.Denom(), len(terms) - 1}})
		}), err
	}
	joint, err := c.Joint()
	return then(joint, func(j *job.Job, rows [][]*big.Int) (*big.Rat, error) {
		terms := make([]*big.Int, len(rows))
		for a, row := range rows {
			terms[a] = scaled(j, row, right)
		}
		return fraction(j, scaled(j, terms, left), []power{{left.Denom(), c.Graph.Left}, {right.Denom(), c.Graph.Right}})
	}), err
}

// scaled returns a polynomial's value at x, times x's denominator to its degree, by
// Horner's rule. It stops short if j ends.
func scaled(j *job.Job, terms []*big.Int, x *big.Rat) *big.Int {
	value, scale := new(big.Int), big.NewInt(1)
	var term big.Int
	for i := len(terms) - 1; i >= 0 && j.Err() == nil; i-- {
		value.Add(value.Mul(value, x.Num()), term.Mul(terms[i], scale))
		scale.Mul(scale, x.Denom())
	}
	return value
}
