package series

import (
	"math/big"
	"math/bits"
	"slices"
	"sort"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// A table holds the first power sums of the live graph as multilinear polynomials in
// the hubs still undecided, each of which is 1 if chosen and 0 if not. A cluster's
// share is lost once any hub next to it is chosen, so it comes with the factor
// Π (1 - hub). Choosing a hub is then a substitution, and takes no walk.
//
// Hub i is bit 63-i here, so that the monomials of the later hubs start each list.
type table struct {
	constant shortSums                    // the power sums if no more hubs are chosen
	terms    [maxCluster + 1][][]monomial // by order and degree; each list ascending
	space    []monomial                   // for the lists that are the table's own
}

type monomial struct {
	hubs        uint64
	coefficient int64
}

// tableFits reports whether tables up to an order are exact on the live graph: its
// power sums must fit a word, and the sums of sumBranches two.
func tableFits(g *adjacency.Graph, degree []int32, order int) bool {
	return boundOf(g, degree, model{order: order}).passes() == 1 &&
		order*bits.Len(uint(g.Len())) <= 2*wordBits
}

// newTable returns the table of g, which has the given power sums, for a plan.
// In sets of up to size vertices, a power sum of order n matters only while at most
// size-n hubs are chosen, which bounds its degree.
func newTable(
	j *job.Job, g *adjacency.Graph, p *plan, masks []uint64, sums expansion,
) (*table, error) {
	order, size := p.tableOrder, p.order
	found, err := listClusters(j, g, masks, order)
	if err != nil {
		return nil, err
	}
	t, sets := new(table), 0
	for _, byHubs := range found {
		sets += len(byHubs)
	}
	return t, j.Each(order, func(_, i int) error {
		n := i + 1
		// With no hub chosen, every cluster survives.
		if len(sums[n]) > 0 {
			t.constant[n] = sums[n][0].Int64()
		}
		t.terms[n] = make([][]monomial, size-n+1)
		s := supersetSummer{
			Poller: j.Poller(), byDegree: t.terms[n],
			buckets: make([][maxHubs][]monomial, min(size-n, maxHubs+1)+1),
		}
		values := make([]monomial, 0, sets)
		for _, byHubs := range found {
			for hubs, shares := range byHubs {
				if s.Stopped(maxHubs) {
					return s.Err()
				}
				if shares[n] != 0 {
					values = append(values, monomial{bits.Reverse64(hubs), shares[n]})
				}
			}
		}
		if n < size { // the top order is needed only with no hub chosen
			s.extend(0, values)
		}
		return s.Err()
	})
}

// before returns the number of monomials of a list whose hubs all lie below a bit.
func before(list []monomial, bit int) int {
	return sort.Search(len(list), func(i int) bool { return list[i].hubs>>bit != 0 })
}

// choose sets t to the parent with the hub of one bit chosen, and those of higher
// bits not. The order is what is left after that.
func (t *table) choose(parent *table, bit, order int) {
	t.constant = parent.constant
	t.space = t.space[:0]
	for n := 1; n <= min(order, maxCluster) && parent.terms[n] != nil; n++ {
		from := parent.terms[n]
		t.terms[n] = append(t.terms[n][:0], nil)
		var without []monomial // of the last degree, and without the hub
		for degree := 0; degree <= order-n; degree++ {
			// A hub that is 0 removes its monomials, which end the list. Those of the
			// chosen hub come next, and move down one degree.
			higher := from[degree+1][:before(from[degree+1], bit+1)]
			split := before(higher, bit)
			if degree > 0 {
				t.terms[n] = append(t.terms[n], t.merge(without, higher[split:], 1<<bit))
			} else if split < len(higher) {
				t.constant[n] += higher[split].coefficient
			}
			without = higher[:split]
		}
	}
}

// merge returns the sum of two lists, the second without a hub that all of it has.
func (t *table) merge(a, b []monomial, hub uint64) []monomial {
	if len(b) == 0 {
		return a // the parent's own list, which outlasts t
	}
	// If the space moves, the lists made so far keep the old one.
	t.space = slices.Grow(t.space, len(a)+len(b))
	sum, n, next := t.space[len(t.space):][:len(a)+len(b)], 0, 0
	for _, m := range b {
		// All of b loses the same bit, so it stays in order.
		m.hubs &^= hub
		for ; next < len(a) && a[next].hubs < m.hubs; next++ {
			sum[n] = a[next]
			n++
		}
		if next < len(a) && a[next].hubs == m.hubs {
			m.coefficient += a[next].coefficient
			next++
		}
		sum[n] = m
		n++
	}
	n += copy(sum[n:], a[next:])
	t.space = t.space[:len(t.space)+n]
	return sum[:n]
}

// A wide is an integer modulo 2^128.
type wide struct{ high, low uint64 }

func widened(n int64) wide { return wide{uint64(n >> (wordBits - 1)), uint64(n)} }

// plusProduct returns w + a·b.
func (w wide) plusProduct(a wide, b int64) wide {
	factor := widened(b)
	high, low := bits.Mul64(a.low, factor.low)
	low, carry := bits.Add64(w.low, low, 0)
	return wide{w.high + high + a.high*factor.low + a.low*factor.high + carry, low}
}

var factorial = [maxCluster + 1]int64{1, 1, 2, 6, 24, 120, 720}

// A tableSum adds up branches from tables alone. Its sums[n] is n! times the number
// of sets of n vertices, which is at most the n-th power of the number of vertices.
type tableSum struct {
	job.Poller
	closed   bool            // whether to use addLastThree
	adjacent [maxHubs]uint64 // by bit
	tables   []table         // by the order that is left
	sums     [maxCluster + 1]wide
}

func newTableSum(j *job.Job, p *plan) *tableSum {
	s := &tableSum{Poller: j.Poller(), closed: p.closedTable, tables: make([]table, p.order)}
	for i, h := range p.hubs {
		s.adjacent[maxHubs-1-i] = bits.Reverse64(h.adjacent)
	}
	return s
}

// choose returns the parent with hub i chosen, which leaves the given order. It
// lasts until the next call with that order.
func (s *tableSum) choose(parent *table, i, order int) *table {
	t := &s.tables[order]
	t.choose(parent, maxHubs-1-i, order)
	return t
}

// sumBranches returns the polynomial, to an order that the table reaches, of its
// graph together with the given hubs, which have no twins.
func (s *tableSum) sumBranches(t *table, hubs uint64, order int) (expansion, error) {
	clear(s.sums[:])
	s.descend(t, bits.Reverse64(hubs), 0, order)
	z := make(expansion, order+1)
	// The sums are not negative and fit two words, whatever wrapped on the way.
	var word big.Int
	for n := range z {
		z[n] = make(polynomial, 1)
		sum := z[n][0].SetUint64(s.sums[n].high)
		sum.Lsh(sum, wordBits).Add(sum, word.SetUint64(s.sums[n].low))
		sum.Quo(sum, word.SetInt64(factorial[n]))
	}
	return z, s.Err()
}

// closedTableOrder is the order at which the branches that are left have a closed form.
const closedTableOrder = 3

// descend adds a branch that has chosen so many hubs, and those that add free ones.
func (s *tableSum) descend(t *table, free uint64, chosen, order int) {
	var scaled [maxCluster + 1]wide // n! times the coefficients, by Newton's identities
	scaled[0] = widened(1)
	for n := range order + 1 {
		falling := int64(1) // (n-1)!/(n-i)!, in place of the divisions
		for i := 1; i <= n; i++ {
			term := wide{}.plusProduct(scaled[n-i], falling)
			scaled[n] = scaled[n].plusProduct(term, t.constant[i])
			falling *= int64(n - i)
		}
		s.add(chosen, n, scaled[n])
	}
	switch {
	case order == 0 || s.Stopped(len(t.space)+maxHubs): // space is what choose has merged
	case order == closedTableOrder && s.closed:
		s.addLastThree(t, free, chosen)
	default:
		// The later hubs are the lower bits. One table of each order is in use at a time.
		child := &s.tables[order-1]
		for bit := range bitset.Ones(free) {
			child.choose(t, bit, order-1)
			s.descend(child, free&(1<<bit-1)&^s.adjacent[bit], chosen+1, order-1)
		}
	}
}

// add adds sets of some hubs and n other vertices, given n! times their number.
func (s *tableSum) add(hubs, n int, scaled wide) {
	falling := int64(1) // (hubs+n)!/n!
	for i := 1; i <= hubs; i++ {
		falling *= int64(n + i)
	}
	s.sums[hubs+n] = s.sums[hubs+n].plusProduct(scaled, falling)
}

// addLastThree adds the branches that choose one, two or three free hubs, where
// three vertices are left to pick. They are by far the most.
func (s *tableSum) addLastThree(t *table, free uint64, chosen int) {
	hubs := int64(bits.OnesCount64(free))
	var ends, wedges int64 // of the graph on the free hubs, which has no triangle
	for bit := range bitset.Ones(free) {
		degree := int64(bits.OnesCount64(free & s.adjacent[bit]))
		ends += degree
		wedges += degree * (degree - 1) / 2
	}
	pairs := (hubs*(hubs-1) - ends) / 2
	// Inclusion and exclusion over the edges within a triple.
	triples := hubs*(hubs-1)*(hubs-2)/6 - ends/2*(hubs-2) + wedges

	// Beside one hub, p_1 vertices are left, and (p_1² + p_2)/2 pairs. Beside two, p_1.
	vertices := t.constant[1]
	besideOne, besideTwo := hubs*vertices, pairs*vertices
	twicePairs := wide{}.plusProduct(widened(vertices*vertices+t.constant[2]), hubs)
	// Then each hub takes its own neighbours from p_1, and its clusters from p_2.
	for _, m := range t.terms[1][1] {
		if m.hubs&free != 0 {
			adjacent := s.adjacent[bits.TrailingZeros64(m.hubs)]
			partners := hubs - 1 - int64(bits.OnesCount64(free&adjacent))
			besideOne += m.coefficient
			besideTwo += m.coefficient * partners
			twicePairs = twicePairs.plusProduct(widened(m.coefficient), 2*vertices+m.coefficient)
		}
	}
	for _, m := range t.terms[2][1] {
		if m.hubs&free != 0 {
			twicePairs = twicePairs.plusProduct(widened(m.coefficient), 1)
		}
	}
	for _, m := range t.terms[1][2] { // two hubs with a common neighbour are not adjacent
		if m.hubs&^free == 0 {
			besideTwo += m.coefficient
		}
	}
	s.add(chosen+1, 0, widened(hubs))
	s.add(chosen+1, 1, widened(besideOne))
	s.add(chosen+1, 2, twicePairs)
	s.add(chosen+2, 0, widened(pairs))
	s.add(chosen+2, 1, widened(besideTwo))
	s.add(chosen+3, 0, widened(triples))
}
