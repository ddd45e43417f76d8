// Package hybrid sums over the sets of a core by branching on its
// hubs until what is left is narrow, and eliminating the rest.
//
// Fixing a few vertices each way so that variable elimination fits is cutset
// conditioning (Pearl); doing it in a search that splits components and shares equal
// ones is AND/OR search (Dechter and Mateescu), and tensor networks know it as
// slicing. Those fix the vertices under one order. But real degrees are
// heavy-tailed, and so the two sides of Z(G) = Z(G-v) + Z(G-v-Γ(v)) differ: with a hub
// In, its neighbours go, and much else folds away. So here each side is folded,
// split and planned again, starting from its parent's order, and chooses its own
// next vertex. The search stops where the tables fit the cache.
//
// With implications, a hub that is Out decides other vertices too, and each side loses
// all that follows from its state.
//
// How a part is split depends on the part alone, so the tree is never held whole.
// A few paths of it give the cost, and the workers grow the rest as they go.
//
// Read part.go for the tree, plan.go for its decisions and leaf.go for its leaves;
// then estimate.go, memory.go, evaluate.go, tasks.go, sample.go and solver.go.
package hybrid
