package exact

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/small/series"
	"github.com/sharpbis/bis/internal/exact/small/subsets"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// A Method names a row of the table. Its order means nothing.
type Method int

// The methods, with the numbers that package count gives them.
const (
	Auto Method = iota
	Sweep
	Branch
	Subsets
	Series
)

// An ability is something that not every method can do.
type ability uint8

const (
	canSum         ability = 1 << iota // in any semiring, which is to run the engine
	canMarginalize                     // tell each vertex's part of the sum
	canSample
	canShard
)

// A pricer returns a method's route for a problem with a size. It does not count.
type pricer[T any] func(j *job.Job, g *adjacency.Graph, size int) Route[T]

// A row says what a method can do, and how it is priced. One that can sum is
// priced by the engine's plan. Any other has a pricer for size and for
// neighborhoods, from which all the counts without weights follow.
type row struct {
	method Method
	name   string
	can    ability

	solver        engine.Method
	size          pricer[*big.Int]   // the sets of k vertices
	neighborhoods pricer[[]*big.Int] // the left sets of l vertices, by their neighbours
	leftSize      pricer[*big.Int]   // if not nil, a shorter way than through neighborhoods
	least         pricer[Least]      // if not nil, a search that prunes, and so stops itself at the limits
}

const everything = canSum | canMarginalize | canSample | canShard

// methods is the one table of methods. Auto prices the rows that have pricers
// from the top down, and then the engine. It is never written.
var methods = []row{
	{method: Auto, name: "Auto", can: everything, solver: engine.Auto},
	{method: Sweep, name: "Sweep", can: everything, solver: engine.Sweep},
	{method: Branch, name: "Branch", can: everything, solver: engine.Branch},
	{method: Series, name: "Series", size: sizeBySeries, neighborhoods: neighborhoodsBySeries},
	{method: Subsets, name: "Subsets", size: sizeBySubsets, neighborhoods: neighborhoodsBySubsets, leftSize: leftSizeBySubsets, least: leastBySubsets},
}

// row returns nil for an unknown method.
func (m Method) row() *row {
	i := slices.IndexFunc(methods, func(r row) bool { return r.method == m })
	if i < 0 {
		return nil
	}
	return &methods[i]
}

// methodOf returns the method that forces a solver of the engine.
func methodOf(solver engine.Method) Method {
	for _, r := range methods {
		if r.can&canSum != 0 && r.solver == solver {
			return r.method
		}
	}
	return Auto
}

// String returns the name of the method's constant.
func (m Method) String() string {
	if r := m.row(); r != nil {
		return r.name
	}
	return fmt.Sprintf("Method(%d)", int(m))
}

func (m Method) can(a ability) bool { return m.row().can&a == a }

// require returns an ErrInvalid that names the methods fit for a result, unless m
// is one of them.
func (m Method) require(a ability, result string) error {
	if m.can(a) {
		return nil
	}
	var names []string
	for _, r := range methods {
		if r.method.can(a) {
			names = append(names, r.name)
		}
	}
	return fmt.Errorf("%w: %s needs Method %s, not %v", fault.ErrInvalid, result, oneOf(names, " or "), m)
}

// oneOf lists some choices, with the given joint before the last.
func oneOf(choices []string, joint string) string {
	last := len(choices) - 1
	if last < 1 {
		return strings.Join(choices, "")
	}
	return strings.Join(choices[:last], ", ") + joint + choices[last]
}

func sizeBySeries(j *job.Job, g *adjacency.Graph, k int) Route[*big.Int] {
	planned := series.Sizes(j, g, k)
	sizes := Route[[]*big.Int]{Method: Series, Cost: planned.Cost, run: planned.Run}
	return then(sizes, func(_ *job.Job, counts []*big.Int) (*big.Int, error) { return counts[k], nil })
}

func neighborhoodsBySeries(j *job.Job, g *adjacency.Graph, l int) Route[[]*big.Int] {
	planned := series.Neighborhoods(j, g, l)
	return Route[[]*big.Int]{Method: Series, Cost: planned.Cost, run: planned.Run}
}

func sizeBySubsets(j *job.Job, g *adjacency.Graph, k int) Route[*big.Int] {
	planned := subsets.Size(j, g, k)
	return Route[*big.Int]{Method: Subsets, Cost: planned.Cost, run: planned.Run}
}

func neighborhoodsBySubsets(j *job.Job, g *adjacency.Graph, l int) Route[[]*big.Int] {
	planned := subsets.Neighborhoods(j, g, l)
	return Route[[]*big.Int]{Method: Subsets, Cost: planned.Cost, run: planned.Run}
}

func leftSizeBySubsets(j *job.Job, g *adjacency.Graph, l int) Route[*big.Int] {
	planned := subsets.LeftSize(j, g, l)
	return Route[*big.Int]{Method: Subsets, Cost: planned.Cost, run: planned.Run}
}

func leastBySubsets(j *job.Job, g *adjacency.Graph, l int) Route[Least] {
	run := func(j *job.Job) (Least, error) {
		sets, neighbors, err := subsets.LeftMax(j, g, l)
		return Least{neighbors, sets}, err
	}
	return Route[Least]{Method: Subsets, Cost: subsets.LeftMaxCost(j, g, l), run: run, stopsItself: true}
}
