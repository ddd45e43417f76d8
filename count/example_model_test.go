package count_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/count"
)

// kingsBoard joins the squares of an n by n board that a king moves between. The square
// in row r and column c has the ID r·n + c.
func kingsBoard(n int) graph.Undirected {
	h := simple.NewUndirectedGraph()
	for a := range n * n {
		for b := range a {
			if rows, cols := a/n-b/n, a%n-b%n; rows <= 1 && -1 <= cols && cols <= 1 {
				h.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)})
			}
		}
	}
	return h
}

// Kings on a chessboard, no two attacking. Their graph has triangles, so it is not bipartite.
func ExampleNewModel() {
	ctx := context.Background()
	m := must(count.NewModel(ctx, kingsBoard(8)))
	fmt.Println(must(m.Total(ctx)), "placements")

	sizes := must(m.Sizes(ctx))
	most := len(sizes) - 1
	fmt.Println(sizes[most], "of them have", most, "kings")
	// Output:
	// 1355115601 placements
	// 281571 of them have 16 kings
}

// Which sets of courses can a student have passed? Each points to those that it requires.
func ExampleNewDownsetModel() {
	const calculus, algebra, probability, statistics, learning = 0, 1, 2, 3, 4
	h := simple.NewDirectedGraph()
	for _, requires := range [][2]int{
		{probability, calculus}, {statistics, probability}, {learning, probability}, {learning, algebra},
	} {
		h.SetEdge(simple.Edge{F: simple.Node(requires[0]), T: simple.Node(requires[1])})
	}
	ctx := context.Background()
	m := must(count.NewDownsetModel(ctx, h))
	fmt.Println(must(m.Total(ctx)), "sets; by size:", must(m.Sizes(ctx)))
	// Output: 10 sets; by size: [1 2 2 2 2 1]
}

// Each square of a board holds a king with the chance 1/10. How likely is it that no
// two attack? A set of k squares has the chance (9/10)^16 · (1/9)^k.
func ExampleModel_Weighted() {
	ctx := context.Background()
	m := must(count.NewModel(ctx, kingsBoard(4)))
	odds := make([]*big.Rat, 16)
	allEmpty := big.NewRat(1, 1)
	for square := range odds {
		odds[square] = big.NewRat(1, 9)
		allEmpty.Mul(allEmpty, big.NewRat(9, 10))
	}
	chance := must(m.Weighted(ctx, odds))
	fmt.Println(chance.Mul(chance, allEmpty).FloatString(6))
	// Output: 0.730984
}

// Fitting weights by maximum likelihood. The data are placements of kings, drawn with
// the weight 3 on the border of the board and 1/2 inside. The log-likelihood is concave
// in the logarithms of the weights, and its gradient is what was observed less what the
// model expects. After the first two steps, the model reuses its plan.
func ExampleModel_LogSum() {
	const n, placements = 6, 2000
	const inside, border = 0, 1
	ctx := context.Background()
	m := must(count.NewModel(ctx, kingsBoard(n)))

	region, truth := make([]int, n*n), make([]*big.Rat, n*n)
	for square := range region {
		region[square], truth[square] = inside, big.NewRat(1, 2)
		if r, c := square/n, square%n; min(r, c) == 0 || max(r, c) == n-1 {
			region[square], truth[square] = border, big.NewRat(3, 1)
		}
	}
	var observed [2]float64 // the mean number of kings in each region
	drawn := 0
	for kings, err := range m.Samples(ctx, truth, rand.NewPCG(1, 2)) {
		if err != nil {
			log.Fatal(err)
		}
		for _, square := range kings {
			observed[region[square]] += 1.0 / placements
		}
		drawn++
		if drawn == placements {
			break
		}
	}

	var logWeights [2]float64
	weights, marginals := make([]float64, n*n), make([]float64, n*n)
	for step := range 101 {
		for square := range weights {
			weights[square] = math.Exp(logWeights[region[square]])
		}
		logZ := must(m.LogSum(ctx, weights, marginals))
		if step%100 == 0 {
			likelihood := observed[inside]*logWeights[inside] + observed[border]*logWeights[border] - logZ
			fmt.Printf("step %d: inside %.1f, border %.0f, log-likelihood %.0f\n", step, weights[n+1], weights[0], likelihood)
		}
		gradient := observed
		for square, chance := range marginals {
			gradient[region[square]] -= chance
		}
		const rate = 0.5
		logWeights[inside] += rate * gradient[inside]
		logWeights[border] += rate * gradient[border]
	}
	// Output:
	// step 0: inside 1.0, border 1, log-likelihood -12
	// step 100: inside 0.5, border 3, log-likelihood -11
}

func ExampleModel_Samples() {
	ctx := context.Background()
	m := must(count.NewModel(ctx, kingsBoard(5)))
	// High weights favour a full board. Nine kings fit, in just one way.
	weights := slices.Repeat([]*big.Rat{big.NewRat(100, 1)}, 25)
	for kings, err := range m.Samples(ctx, weights, rand.NewPCG(1, 2)) {
		if err != nil {
			log.Fatal(err)
		}
		if len(kings) == 9 {
			fmt.Println(kings)
			break
		}
	}
	// Output: [0 2 4 10 12 14 20 22 24]
}

// A refusal says which limit to raise, and how far.
func ExampleLimitError() {
	ctx, g := context.Background(), must(bipartite.Grid(12, 12))
	c := count.Counter{WorkLimit: 1e4}
	total, err := c.Total(ctx, g)
	if limit, ok := errors.AsType[*count.LimitError](err); ok && limit.WorkLimit > 0 {
		fmt.Println("raising WorkLimit")
		c.WorkLimit = limit.WorkLimit
		total, err = c.Total(ctx, g)
	}
	fmt.Println(total, err)
	// Output:
	// raising WorkLimit
	// 162481813349792588536582997 <nil>
}
