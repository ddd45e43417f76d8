package series

import "github.com/sharpbis/bis/internal/num"

// A ring does arithmetic on power series in x, cut at a given order, whose
// coefficients are polynomials in y over the integers modulo one number.
//
// A series is a flat slice: the coefficient of x^j takes j*slope+1 words.
type ring struct {
	num.Modulus     // 0 for 2^64
	slope       int // the largest left degree, or 0 where there is no y
}

// size returns the number of words in a series cut after x^order.
func (r ring) size(order int) int { return order + 1 + r.slope*(order*(order+1)/2) }

// at returns the coefficient of x^j.
func (r ring) at(a []uint64, j int) []uint64 { return a[r.size(j-1):r.size(j)] }

// reduce turns words that hold signed integers into residues.
func (r ring) reduce(a []uint64) {
	if m := int64(r.Modulus); m != 0 {
		for i, c := range a {
			rest := int64(c) % m
			a[i] = uint64(rest + m&(rest>>63))
		}
	}
}

// one sets a to 1.
func (r ring) one(a []uint64, order int) {
	clear(a[:r.size(order)])
	a[0] = 1
}

// addScaled adds c times b to a, word by word.
func (r ring) addScaled(a, b []uint64, c uint64) {
	a = a[:len(b)]
	if r.Modulus == 0 {
		for i, word := range b {
			a[i] += c * word
		}
		return
	}
	for i, word := range b {
		a[i] = r.MulAdd(c, word, a[i])
	}
}

// multiply sets a to a*b. The constant term of b is 1, and b may be cut short.
func (r ring) multiply(a, b []uint64, order int) {
	if r == (ring{}) {
		a = a[:order+1]
		b = b[1:]
		for i := order - 1; i >= 0; i-- {
			c, tail := a[i], a[i+1:]
			for j := range min(len(tail), len(b)) {
				tail[j] += c * b[j]
			}
		}
		return
	}
	for i := order - 1; i >= 0; i-- {
		r.carry(a, b, i, order, false)
	}
}

// divide sets a to a/b. The constant term of b is 1, and b may be cut short.
func (r ring) divide(a, b []uint64, order int) {
	if r == (ring{}) {
		a = a[:order+1]
		b = b[1:]
		for i := range order {
			c, tail := a[i], a[i+1:]
			for j := range min(len(tail), len(b)) {
				tail[j] -= c * b[j]
			}
		}
		return
	}
	for i := range order {
		r.carry(a, b, i, order, true)
	}
}

// carry adds to a, or subtracts from it, its own term in x^i times b-1.
func (r ring) carry(a, b []uint64, i, order int, subtract bool) {
	for shift, c := range r.at(a, i) {
		if c == 0 {
			continue
		}
		if subtract {
			c = uint64(r.Modulus) - c
		}
		if r.slope == 0 {
			r.addScaled(a[i+1:], b[1:min(len(b), order-i+1)], c)
			return
		}
		from, to, width := 1, r.size(i)+shift, r.slope+1
		for j := 1; i+j <= order && from < len(b); j++ {
			r.addScaled(a[to:], b[from:from+width], c)
			from = from + width
			to = to + width + i*r.slope
			width = width + r.slope
		}
	}
}

// logDerivative sets d to x a'/a. The constant term of a is 1, and a may be
// cut short.
func (r ring) logDerivative(d, a []uint64, order int) {
	clear(d[:r.size(order)])
	for j, from := 1, 1; j <= order && from < len(a); j++ {
		for end := from + j*r.slope + 1; from < end; from++ {
			d[from] = r.MulAdd(uint64(j), a[from], 0)
		}
	}
	r.divide(d, a, order)
}

// occupy sets a to 1 + x y^degree q: the ratio at a vertex that carries x,
// where 1/q is the product of the ratios at its neighbours.
func (r ring) occupy(a, q []uint64, degree, order int) {
	if r.slope == 0 {
		a[0] = 1
		copy(a[1:order+1], q)
		return
	}
	r.one(a, order)
	for j := range order {
		copy(r.at(a, j+1)[degree:], r.at(q, j))
	}
}

// cover sets a to y + (1-y) a: the ratio at a right vertex of the left model,
// where 1/a was the product of the ratios at its neighbours. Those ratios lack
// this vertex, which leaves room for one more power of y.
func (r ring) cover(a []uint64, order int) {
	for j := 1; j <= order; j++ {
		var below uint64
		p := r.at(a, j)
		for i, c := range p {
			p[i] = r.Sub(c, below)
			below = c
		}
	}
}

// addTimesY adds y(b-1) to a. As in cover, b has room for the extra power.
func (r ring) addTimesY(a, b []uint64) {
	// The top word of each coefficient is zero, so one shift serves them all.
	for i := 2; i < len(b); i++ {
		a[i] = r.Add(a[i], b[i-1])
	}
}
