package algebra

// An arithmetic is a kind of number. It is called once for an operation on Values,
// or once for a block of a table's entries, and never for each entry. It is immutable.
//
// Every arithmetic keeps two conventions, on which the fast paths rest. Word(n) is
// the sum of n ones, and a cell whose words are all 0 is the element 0.
//
// A new one embeds the nearest that exists, or [fixedWidth], and overrides what differs.
// It may also be a [divider] and a [scaler].
type arithmetic interface {
	traits() traits

	// add and mul are the cases of Add and Mul that are left: no operand is 0, no
	// factor is 1, and one operand has a cell or else the result overflows a word.
	add(a *Semiring, v, w Value) Value
	mul(a *Semiring, v, w Value) Value

	// layout returns the form of a cell that holds anything within e.
	layout(e Extent) layout

	// bound returns an extent that holds any sum of up to 2^logTerms products, each of
	// an element within e and one within f. The zero f stands for the factor 1.
	bound(e, f Extent, logTerms int) Extent

	// measure is [Table.Measure].
	measure(t *Table, firstDominates bool)

	// deposit adds n·v to a cell of t, whose extent allows for the sum. It is exact if n
	// is 1 and the cell holds 0.
	deposit(t *Table, cell []uint, v Value, n uint32)

	// settle returns the one entry of t as a Value, which may keep t. It must return
	// the zero Value for 0.
	settle(t *Table) Value

	// accumulate and assign are [Kernel.Accumulate] and [Kernel.Assign]. The latter
	// has no second factor here, and can always fall back on [Kernel.overwrite].
	accumulate(k *Kernel, z, x, y Operand, m Multiplier)
	assign(k *Kernel, z, x Operand, m Multiplier)

	// shape estimates the sum over a subgraph of mass m, and all prices follow from
	// it. bytes bounds the cell that holds that sum.
	shape(m Mass) shape
	bytes(m Mass) float64
}

// A divider is an arithmetic in which marginals can be taken. Its methods are
// [Semiring.Sub], unless both operands are words, and [Semiring.Quo], unless w is 0.
type divider interface {
	sub(v, w Value) Value
	quo(v, w Value) Value
}

// A scaler is an arithmetic whose kernels apply some weights as they go: those of the
// bare base kinds, or with the trait scalesByAll, all. Any other sees only the zero
// Multiplier.
type scaler interface {
	// multiplier returns such a weight's part for one state, which is not 1.
	multiplier(v Value) Multiplier

	// times returns m·n, of which neither is 1.
	times(m, n Multiplier) Multiplier

	// widen returns an extent that holds what e does, times either part of w.
	widen(e Extent, w Weight) Extent
}

// traits are what callers may assume of the elements. The zero value promises nothing
// but that sums are exact, and so admits only the solvers that use the semiring's laws.
type traits struct {
	rounds      bool // a sum depends on the order of its terms
	scalar      bool // every element is a natural number
	total       bool // and every weight is 1
	univariate  bool // see IsUnivariate
	bivariate   bool // an element may have terms in x
	scalesByAll bool // every element can be a Multiplier

	degrees [2]int // in y, of a vertex that is In, by side
}

// fixedWidth is the part that is common to arithmetics whose elements all take the
// same number of 64-bit words, and whose kernels cannot overflow.
type fixedWidth int

func (n fixedWidth) layout(Extent) layout {
	return layout{rows: 1, cols: 1, limbs: int(n) * wordLimbs}
}

func (fixedWidth) bound(e, _ Extent, _ int) Extent { return e }

func (fixedWidth) measure(*Table, bool) {}

func (n fixedWidth) shape(Mass) shape { return shape{rows: 1, cols: 1, limbs: float64(n)} }

func (n fixedWidth) bytes(Mass) float64 { return wordBytes * float64(n) }
