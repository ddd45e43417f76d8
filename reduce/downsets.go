package reduce

import (
	"context"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/csr"
)

// DownsetsToSize counts the downsets of the order that h's arcs generate, with an
// oracle for [ProblemSize]. A downset holds, with each node, all that lie below it.
// Its maximal nodes are an antichain, so there are as many antichains, and it makes
// no difference which way the arcs point. The covering arcs are enough, and a cycle
// ties its nodes together, as one element.
//
// Each node "v" gives a left vertex "v" and a right vertex "v'", which are joined,
// and an arc from u to v joins u to v'. With n nodes, an independent set of n
// vertices takes one vertex of each, and v if it takes u. So it rests on
//
//	Size(gadget, n) = downsets,
//
// and the left parts of the gadget's maximum sets are the sets that no arc leaves.
//
// There is one query. With m arcs, the gadget has 2n vertices and n + m edges. Its
// degree is one more than the most arcs that enter a node, or that leave one.
func DownsetsToSize(h graph.Directed) (*Reduction[*big.Int], error) {
	if fault.IsNil(h) {
		return nil, errNilGraph
	}
	nodes, heads, err := csr.FromGonum(graph.Undirect{G: h}, nil)
	if err != nil {
		return nil, err
	}
	n := len(nodes)
	size := gadgetSize{}.withMatching(float64(n))
	for u, neighbors := range heads {
		heads[u] = slices.DeleteFunc(neighbors, func(v int32) bool {
			return int(v) == u || !h.HasEdgeFromTo(nodes[u].ID(), nodes[v].ID())
		})
		size.edges += float64(len(heads[u]))
	}
	if err := size.check("a smaller order, or its covering arcs alone"); err != nil {
		return nil, err
	}
	label := func(v int) string { return nodeLabel(nodes[v]) }
	return &Reduction[*big.Int]{
		problem: ProblemSize,
		queries: 1,
		largest: size,
		query:   func(int) Query { return Query{splitNodes(heads, size, label), n} },
		decode: func(_ context.Context, answers []*big.Int, _ *Findings) (*big.Int, error) {
			fewest := big.NewInt(int64(1 + min(n, 1))) // none of the nodes, and all of them
			if !between(fewest, answers[0], powerOfTwo(n)) {
				return nil, impossible("no order on %d nodes has so many downsets, or so few", n)
			}
			return new(big.Int).Set(answers[0]), nil
		},
	}, nil
}
