// Package count counts the independent sets of a bipartite graph, exactly. An
// independent set is a set of vertices with no edge between any two; the empty
// set is one. A [Model] does the same for any other graph, and for the downsets of
// an order.
//
// # Which function
//
//	all the sets                       Total
//	by size                            Size (one size), Sizes (all)
//	the largest sets                   Max (how many), MaxSize, MaxSet (one of them)
//	by vertices in the left class      LeftSize, LeftSizes, Joint (and in the right)
//	the largest, given the left size   LeftMax (how many), LeftMaxSize
//	left sets by their neighbours      Neighborhoods
//	weighted, by class or by vertex    HardCore, Weighted
//	those that hold each vertex        VertexCounts, Marginals (with weights)
//	random sets, exactly distributed   NewSampler, NewSizeSampler, NewWeightedSampler
//	the sets themselves                Sets, SizeSets, MaxSets, MaximalSets, LeftMaxSets
//	any graph, any order, ln Z         NewModel, NewDownsetModel
//
// # What it costs
//
// MaxSize and MaxSet take polynomial time. The counts are hard, so what can be
// counted depends on the graph's shape more than on its size:
//
//   - Narrow graphs, which a few vertices cut apart, take time that is exponential
//     only in that width: trees of a million vertices, grids 30 wide, random cubic
//     graphs of 200 vertices. Twins and pendant vertices are nearly free.
//   - Real networks are often narrow once a few hubs are fixed. Those of a thousand
//     edges can usually be counted, and those of over ten thousand usually cannot.
//   - Dense graphs are quick up to a hundred or so vertices a side, and so is any
//     graph with a class of up to about 30.
//   - With a small k or l any graph will do: Size needs only subsets of k/2
//     vertices, and on a sparse graph its time is linear in the graph.
//
// Each call prices these methods and takes the cheapest. [CostOf] tells the price
// beforehand. A call that would pass a limit of its [Counter] returns a
// [*LimitError] without counting, which names what could help; package approx may
// then give an estimate.
//
// # Rules
//
// Results are fresh values that the caller owns. A function returns within about
// 100 ms of the end of its context, with an error that wraps the context's, and
// never with a partial count. A nil graph or a negative size is [ErrInvalid]; a
// size that no set has counts 0. No argument is changed or kept. Everything is safe
// for concurrent use.
package count
