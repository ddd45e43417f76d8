package bipartite_test

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/graphs/gen"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/sharpbis/bis/bipartite"
)

func ExampleNew() {
	g, err := bipartite.New(2, 3, []bipartite.Edge{{U: 0, V: 2}, {U: 0, V: 0}, {U: 1, V: 0}, {U: 0, V: 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g)
	fmt.Println(slices.Collect(g.Edges()))
	fmt.Println(slices.Collect(g.Neighbors(bipartite.Right, 0)))
	// Output:
	// 2 + 3 vertices, 3 edges
	// [{0 0} {0 2} {1 0}]
	// [0 1]
}

func ExampleRead() {
	const visits = `Spring survey
;bee;hoverfly;moth
rose;2,5;1;
iris;;0,5;0
`
	g, err := bipartite.Read(strings.NewReader(visits), bipartite.Auto)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g)
	for e := range g.Edges() {
		fmt.Println(g.Label(bipartite.Left, e.U), g.Label(bipartite.Right, e.V))
	}
	// Output:
	// 2 + 3 vertices, 3 edges
	// rose bee
	// rose hoverfly
	// iris hoverfly
}

// A file that could be read in two ways is refused, and the error names the field
// that chooses.
func ExampleReader() {
	const table = "guest,dish\nAnn,soup\nBob,stew\n"
	_, err := bipartite.Reader{}.Read(strings.NewReader(table))
	fmt.Println(err)
	fmt.Println(bipartite.Reader{Header: bipartite.Yes}.Read(strings.NewReader(table)))
	// Output:
	// bis: invalid input: line 1: the first row, ["guest" "dish"], could be a header or data
	// 	with a header, it has 2 + 2 vertices, 2 edges: set Reader.Header to Yes
	// 	with no header, it has 3 + 3 vertices, 3 edges: set Reader.Header to No
	// 2 + 2 vertices, 2 edges <nil>
}

// The stream is what nauty's "genbg -c 2 2" prints.
func ExampleReadAll() {
	for g, err := range bipartite.ReadAll(strings.NewReader("CU\nC]\n"), bipartite.Graph6) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(g)
	}
	// Output:
	// 2 + 2 vertices, 3 edges
	// 2 + 2 vertices, 4 edges
}

// Graph6 has no classes, so those of a disconnected graph are a guess unless the
// reader is told.
func ExampleGraph_SidesGuessed() {
	for _, reader := range []bipartite.Reader{{}, {LeftVertices: 2}} {
		g, err := reader.Read(strings.NewReader("CO\n"))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(g, g.SidesGuessed())
	}
	// Output:
	// 3 + 1 vertices, 1 edge true
	// 2 + 2 vertices, 1 edge false
}

func ExampleReadFile() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	name := filepath.Join(folder, "cube.mtx.gz")

	cube, _ := bipartite.Hypercube(3)
	if err := bipartite.WriteFile(name, cube); err != nil {
		log.Fatal(err)
	}
	g, err := bipartite.ReadFile(name)
	fmt.Println(g, g.Equal(cube), err)
	// Output: 4 + 4 vertices, 12 edges true <nil>
}

func ExampleWrite() {
	g, _ := bipartite.Path(3)
	for _, format := range []bipartite.Format{bipartite.EdgeList, bipartite.CNF} {
		if err := bipartite.Write(os.Stdout, g, format); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// left,right
	// 0,1
	// 2,1
	// c t mc
	// p cnf 3 2
	// -1 -3 0
	// -2 -3 0
}

func ExampleWriter() {
	g, _ := bipartite.Path(2)
	drawing := bipartite.Writer{Format: bipartite.DOT, Highlight: bipartite.Set{Right: []int{0}}}
	if err := drawing.Write(os.Stdout, g); err != nil {
		log.Fatal(err)
	}
	// Output:
	// graph {
	// 	ranksep=1.2
	// 	{
	// 		rank=source
	// 		node [shape=ellipse]
	// 		L0 [label="0"]
	// 	}
	// 	{
	// 		rank=sink
	// 		node [shape=box]
	// 		R0 [label="1", style=filled, fillcolor=gold, penwidth=2]
	// 	}
	// 	L0 -- R0
	// }
}

func ExampleFormat() {
	var reader bipartite.Reader
	flags := flag.NewFlagSet("example", flag.ExitOnError)
	flags.TextVar(&reader.Format, "format", bipartite.Auto, "the format of the input")
	flags.TextVar(&reader.Header, "header", bipartite.Detect, "whether the first row is a header")
	if err := flags.Parse([]string{"-format", "Matrix", "-header", "no"}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(reader.Format, reader.Header)
	// Output: matrix no
}

func ExampleFromGonum() {
	for _, last := range []int64{6, 5} {
		ring := simple.NewUndirectedGraph()
		gen.Cycle(ring, gen.IDRange{First: 1, Last: last})
		g, err := bipartite.FromGonum(ring, nil)
		if odd, ok := errors.AsType[*bipartite.OddCycleError](err); ok {
			fmt.Println("odd cycle:", odd.Cycle)
		} else {
			fmt.Println(g)
		}
	}
	// Output:
	// 3 + 3 vertices, 6 edges
	// odd cycle: [1 2 3 4 5]
}

// A knight needs six moves to cross a chessboard from corner to corner.
func ExampleGraph_Undirected() {
	g, _ := bipartite.Knight(8, 8)
	view := g.Undirected()
	corner := int64(g.Len(bipartite.Left) - 1)
	fmt.Println(path.DijkstraFrom(view.Node(0), view).WeightTo(corner))
	// Output: 6
}

func ExampleKnight() {
	g, _ := bipartite.Knight(8, 8)
	for v := range g.Neighbors(bipartite.Left, 0) {
		fmt.Println(g.Label(bipartite.Left, 0), "attacks", g.Label(bipartite.Right, v))
	}
	// Output:
	// 0,0 attacks 1,2
	// 0,0 attacks 2,1
}

// No knight's move reaches the centre of a 3 by 3 board.
func ExampleGraph_Components() {
	g, _ := bipartite.Knight(3, 3)
	for _, set := range g.Components() {
		part, _ := g.Induced(set)
		fmt.Println(part, "from", part.Label(bipartite.Left, 0))
	}
	// Output:
	// 4 + 4 vertices, 8 edges from 0,0
	// 1 + 0 vertices, 0 edges from 1,1
}

func ExampleGraph_WithLabels() {
	names := [2][]string{{"Ann", "Bob"}, {"soup"}}
	g, _ := bipartite.Complete(2, 1)
	g = g.WithLabels(func(s bipartite.Side, i int) string { return names[s][i] })
	fmt.Println(g.Label(bipartite.Left, 1), g.Transpose().Label(bipartite.Left, 0))
	// Output: Bob soup
}

func ExampleGraph_Induced() {
	g, _ := bipartite.Complete(3, 4)
	fmt.Println(g.Induced(bipartite.Set{Left: []int{0, 2}, Right: []int{1, 2, 3}}))
	// Output: 2 + 3 vertices, 6 edges <nil>
}

func ExampleUnion() {
	star, _ := bipartite.Complete(1, 2)
	fmt.Println(bipartite.Union(star, star.Transpose()))
	// Output: 3 + 3 vertices, 4 edges <nil>
}

// A path times a cycle is a cylinder, and a grid times a path is a box.
func ExampleProduct() {
	path, _ := bipartite.Path(3)
	cycle, _ := bipartite.Cycle(4)
	fmt.Println(bipartite.Product(path, cycle))

	grid, _ := bipartite.Grid(3, 3)
	box, _ := bipartite.Product(grid, path)
	fmt.Println(box, "with a corner at", box.Label(bipartite.Left, 0))
	// Output:
	// 6 + 6 vertices, 20 edges <nil>
	// 14 + 13 vertices, 54 edges with a corner at 0,0,0
}

func ExampleRandom() {
	g, _ := bipartite.Random(100, 100, 0.05, rand.NewPCG(1, 2))
	fmt.Println(g)
	// Output: 100 + 100 vertices, 466 edges
}

func ExampleRandomRegular() {
	g, _ := bipartite.RandomRegular(100, 3, rand.NewPCG(1, 2))
	fmt.Println(g, "and degree", g.MaxDegree())
	// Output: 100 + 100 vertices, 300 edges and degree 3
}

func ExamplePath() {
	fmt.Println(bipartite.Path(5))
	// Output: 3 + 2 vertices, 4 edges <nil>
}

func ExampleCycle() {
	fmt.Println(bipartite.Cycle(6))
	// Output: 3 + 3 vertices, 6 edges <nil>
}

func ExampleComplete() {
	fmt.Println(bipartite.Complete(2, 3))
	// Output: 2 + 3 vertices, 6 edges <nil>
}

func ExampleCrown() {
	fmt.Println(bipartite.Crown(4))
	// Output: 4 + 4 vertices, 12 edges <nil>
}

func ExampleGrid() {
	fmt.Println(bipartite.Grid(3, 3))
	// Output: 5 + 4 vertices, 12 edges <nil>
}

func ExampleTorus() {
	fmt.Println(bipartite.Torus(4, 6))
	// Output: 12 + 12 vertices, 48 edges <nil>
}

func ExampleHypercube() {
	fmt.Println(bipartite.Hypercube(4))
	// Output: 8 + 8 vertices, 32 edges <nil>
}
