// Package eliminate sums over the allowed sets of a core by variable
// elimination. The public name of this method is Sweep.
//
// Variable elimination, or bucket elimination (Dechter), sums out one vertex at a
// time. What has been summed out meets the rest of the graph in a separator, and
// leaves a table: for each way to choose the separator, the sum over the compatible
// sets inside. This is dynamic programming over a tree decomposition, and along a
// lattice it is the transfer matrix. Its time is exponential in the width alone.
//
// We changed the tables. They have an entry only for each subset of the separator
// that the edges within it allow, which on a lattice is 1.62^w and not 2^w, and they
// hold no keys. An entry's place is the rank of its set in lexicographic order, the
// vertex eliminated soonest being the most significant. So a step is a pass of gathers
// and additions, and its size is known before it runs. Edges of both kinds count. A
// subset that only a chain of implications outside the separator rules out keeps its
// entry, which may be 0.
//
// Read sweep.go, then schedule.go, which turns an order into steps, and bag.go and
// index.go, which rank; then run.go and pass.go, which make the tables. The rest are
// independent: marginals.go, sample.go, and for tables that do not fit, modular.go
// and condition.go (cutset conditioning).
package eliminate
