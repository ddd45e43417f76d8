// Package bipartite holds the graph that the rest of the module counts on: it
// builds one, reads and writes it, and passes it to and from gonum.
//
// A [Graph] has a left class and a right class, each indexed from 0, and every
// edge joins the two. The classes are part of the graph, as the left counts of the
// other packages depend on them.
//
// # Getting a graph
//
//	from edges        New, or FromPairs where the vertices have names
//	from a file       ReadFile, or Read; a Reader settles what a file leaves open
//	from nauty        ReadAll, for a stream of graph6 or sparse6
//	from gonum        FromGonum, and Graph.Undirected for the way back
//	from a family     Path, Cycle, Complete, Crown, Grid, Torus, Hypercube, Knight
//	at random         Random, RandomRegular
//	from other graphs Union, Product, Graph.Induced, Graph.Without,
//	                  Graph.Complement, Graph.Components, Graph.Transpose
//
// [WriteFile] and [Write] save a graph, turn it into a formula for a model
// counter, or draw it with Graphviz. [Format] lists the formats. A graph also
// passes through encoding/json, with its labels: see [Graph.MarshalJSON].
//
// [Graph.Label] names a vertex, and [Graph.Index] finds one by its name.
//
// # Costs and limits
//
// Building, reading and writing take linear time unless a function says otherwise,
// so none of them takes a context. A graph takes 8 bytes an edge and 4 a vertex.
// It holds at most 2^27 vertices and 2^28 edges, or an eighth of that on a 32-bit
// machine; more is refused with [ErrTooLarge] before memory is taken.
//
// # Rules
//
// A graph never changes, so any number of goroutines may share it. Slices that
// are passed in are not kept, and those that are returned belong to the caller.
// Bad arguments and bad files give errors that wrap [ErrInvalid]. Only a side or
// a vertex that does not exist, given to Len, Degree, Neighbors or Label, panics.
// A nil *Graph answers questions as an empty graph does, and is invalid wherever
// an error can be returned.
package bipartite
