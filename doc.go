// Package bis is the map of a library that counts the independent sets of
// bipartite graphs. It has no code of its own.
//
// An independent set is a set of vertices with no edge between any two. Counting
// those of a bipartite graph is the problem #BIS. The library implements "A
// Fixed-Parameter Perspective on #BIS" by Radu Curticapean, Holger Dell, Fedor
// Fomin, Leslie Ann Goldberg and John Lapinskas, and faster ways to its numbers.
//
// # Which package
//
//   - [github.com/sharpbis/bis/bipartite] builds, reads and writes the graph.
//   - [github.com/sharpbis/bis/count] counts exactly, with or without weights,
//     and lists and draws the sets. Start here. Its Model takes any other graph
//     too, and the downsets of an order.
//   - [github.com/sharpbis/bis/approx] estimates, with guarantees, and samples
//     what is too wide to count.
//   - [github.com/sharpbis/bis/boundeddeg] counts small patterns, and small sets, in
//     huge graphs of low degree.
//   - [github.com/sharpbis/bis/reduce] builds the paper's reductions, as gadget graphs
//     with a decoder.
//   - [github.com/sharpbis/bis/interp] interpolates and solves linear systems exactly.
//
// # How hard each count is
//
// The paper studies three counts, each with a parameter: the sets of k vertices
// (Size), those with l vertices in the left class (LeftSize), and the largest
// among those (LeftMax). Package count has a function for each. This is the
// paper's table of results, with the function behind each cell. A name without a
// package is in package reduce, and is the reduction that proves the hardness.
//
//	                  Size                  LeftSize               LeftMax
//
//	exact, in         #P-complete, even     #P-complete, even      #P-hard, even
//	polynomial time   at degree 3           at degree 3            at degree 3
//	                  TotalToSize           TotalToLeftSize        MaxToLeftMax
//
//	exact, in FPT     #W[1]-complete        #W[2]-hard             W[1]-hard
//	time              BicliqueToSize,       DominatingToLeftSize   CliqueCountToLeftMax
//	                  SizeToClique
//
//	the same, at      linear time           linear time            linear time
//	bounded degree    boundeddeg.Size       boundeddeg.LeftSize    boundeddeg.LeftMax
//
//	approximate, in   NP-hard               NP-hard                NP-hard
//	polynomial time   LeftSizeToSize        LeftMaxToLeftSize      CliqueToLeftMax
//
//	approximate, in   has an FPTRAS         W[1]-hard              W[1]-hard
//	FPT time          approx.Size           LeftMaxToLeftSize      CliqueToLeftMaxFPT
//
// FPT time is a function of the parameter times a polynomial in the graph, and an
// FPTRAS is a randomised approximation scheme that takes such time. The hardness
// of approximation holds for every polynomial factor. One bound differs from the
// paper's: its scheme takes time proportional to 4^k, not the stated 2^k. The page
// docs/departures.md has that and the other steps that we changed.
//
// # Rules of every package
//
// Counts are exact, fresh *big.Int values that the caller owns. Graphs are
// immutable, and everything is safe for concurrent use. Whatever can run long
// takes a context, and stops soon after it ends. Settings are the fields of a
// struct whose zero value gives the defaults. The same input and seed give the
// same result on any number of workers.
//
// Each package has the same two errors. ErrInvalid marks an argument or a file
// with no meaning. ErrTooLarge marks work past a limit, and says what was needed
// and what to try instead.
package bis
