package dense

import "github.com/sharpbis/bis/internal/num"

// interpolate returns the coefficients of the polynomial that has the given
// values at the prime's points.
func (p *prime) interpolate(values []num.Residue) []num.Residue {
	n := len(values)
	if n == 1 {
		return values
	}
	terms := make([]num.Residue, n)
	fourier(&p.Field, terms, values, 1, p.Inverse(p.rootOfUnity(n)))
	scale, shrink := p.Inverse(p.FromWord(uint64(n))), p.Inverse(p.offset)
	for degree := range terms {
		terms[degree] = p.Mul(terms[degree], scale)
		scale = p.Mul(scale, shrink)
	}
	return terms
}

// fourier sets to[k] to the sum of from[i·stride]·root^(i·k), by Cooley and
// Tukey's mixed-radix recursion. The root has the order len(to).
func fourier(f *num.Field, to, from []num.Residue, stride int, root num.Residue) {
	if len(to) == 1 {
		to[0] = from[0]
		return
	}
	const largestRadix = 7
	radix := 2
	for len(to)%radix != 0 {
		radix++
	}
	part, inner := len(to)/radix, f.Pow(root, uint64(radix))
	for r := range radix {
		fourier(f, to[r*part:][:part], from[r*stride:], stride*radix, inner)
	}
	var space [largestRadix]num.Residue
	column, turn, power := space[:radix], f.Pow(root, uint64(part)), f.One()
	for k := range part {
		for r := range column {
			column[r] = to[r*part+k]
		}
		point := power
		for r := range column {
			to[r*part+k] = f.Horner(column, point)
			point = f.Mul(point, turn)
		}
		power = f.Mul(power, root)
	}
}
