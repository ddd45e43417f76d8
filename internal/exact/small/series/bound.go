package series

import (
	"math/big"
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// wordBits and extraBits are what the first modulus and each later one hold.
	wordBits, extraBits = 64, 61

	wordBytes = wordBits / 8

	// spareBits makes room for a sign, and for the difference of two sums.
	spareBits = 2
)

// ringsFor returns rings that together determine the power sums, up to the
// model's order, of the live graph and of all its induced subgraphs, and their
// differences. The live graph is g without the vertices of negative degree.
func ringsFor(g *adjacency.Graph, degree []int32, m model) []ring {
	return widen(firstRing(g, degree, m, true))
}

// firstRing returns the ring modulo 2^64, and the number of bits that the
// moduli must hold. A tight number takes a pass over the edges.
func firstRing(g *adjacency.Graph, degree []int32, m model, tight bool) (first ring, need int) {
	left, right := int(largest(degree[:g.Left])), int(largest(degree[g.Left:]))
	if m.leftOnly {
		first.slope = max(left, 1)
	}
	need = roughBits(g.Len(), left, right, m)
	if need > wordBits && tight {
		need = sumBound(g, degree, m).BitLen() + spareBits
	}
	return first, need
}

func largest(degree []int32) int32 {
	var most int32
	for _, d := range degree {
		most = max(most, d)
	}
	return most
}

// roughBits overestimates the bits that sumBound asks for, from the largest
// degrees alone.
func roughBits(n, left, right int, m model) int {
	const e = 3 // rounded up: k^(k-1)/k! is below e^(k-1)
	growth := e * (uint64(max(left, right)) + 1)
	if m.leftOnly {
		growth = 2 * e * (uint64(left)*uint64(right) + 1)
	}
	return bits.Len(uint(n)) + (m.order-1)*bits.Len64(growth) + spareBits
}

// sumBound bounds every coefficient of the power sums up to order k, by
// k^(k-1)/k! times the sum over vertices of reach^(k-1). See docs/series.md.
func sumBound(g *adjacency.Graph, degree []int32, m model) *big.Int {
	const smallReach = 256
	var common [smallReach]int64 // vertices by reach, where a map would be slow
	vertices := make(map[int64]int64)
	for v := range int32(g.Len()) {
		if degree[v] < 0 || !m.counted(g.IsLeft(v)) {
			continue
		}
		reach := 1 + int64(degree[v])
		if m.leftOnly {
			reach = 2
			for _, u := range g.Neighbors(v) {
				reach += 2 * int64(max(degree[u]-1, 0))
			}
		}
		if reach < int64(len(common)) {
			common[reach]++
		} else {
			vertices[reach]++
		}
	}
	for reach, count := range common {
		if count > 0 {
			vertices[int64(reach)] = count
		}
	}
	k := int64(m.order)
	var sum, term big.Int
	for reach, count := range vertices {
		term.Exp(big.NewInt(reach*k), big.NewInt(k-1), nil)
		sum.Add(&sum, term.Mul(&term, big.NewInt(count)))
	}
	return sum.Quo(&sum, term.MulRange(1, k))
}

// widen returns first, followed by as many rings as bring the product of the
// moduli to 2^need. Nothing is divided, so coprime moduli serve as well as primes.
func widen(first ring, need int) []ring {
	rings := []ring{first}
	if need <= wordBits {
		return rings
	}
	product := new(big.Int).Lsh(big.NewInt(1), wordBits)
	var candidate, common big.Int
	for modulus := uint64(2)<<extraBits - 1; product.BitLen() <= need; modulus -= 2 {
		if common.GCD(nil, nil, product, candidate.SetUint64(modulus)).BitLen() == 1 {
			product.Mul(product, &candidate)
			rings = append(rings, ring{Modulus: num.Modulus(modulus), slope: first.slope})
		}
	}
	return rings
}
