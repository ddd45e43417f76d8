// Package exact chooses among the exact methods. For each counting problem it
// prices the ways to the answer, and returns the cheapest as a [Route], ready to run.
//
// It works as the query optimiser of a database does: each method has a cost
// model, nothing runs until all are priced, and the time spent on pricing is
// itself bounded by the best price so far, as package race does it. The methods are
// of two kinds. The engine (variable elimination and branching) computes any sum
// over the sets, and a problem only names its semiring. The others (subsets,
// series) count the sets of one size, or the left sets of one size by their
// neighbours, and the remaining problems are derived from those two.
//
// Read method.go, which has the one table of methods, then route.go and entrants.go.
// The problems are in size.go (one size), downsets.go (the largest), left.go (one left
// size), all.go (totals and whole polynomials), weights.go (rational weights),
// real.go (floating point) and vertices.go (marginals and samplers). advice.go
// words the refusals.
package exact
