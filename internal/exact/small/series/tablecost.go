package series

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// clusterProbes is the number of random clusters from which tables are priced.
const clusterProbes = 512

// Prices of tables, in steps and in bytes.
const (
	clusterSteps   = 60  // to list a cluster and extend it
	lastSteps      = 12  // to list one of the greatest size
	lookupSteps    = 50  // to find the sums of a set of hubs
	hubSetSteps    = 300 // to file the share of a new set of hubs
	supersetSteps  = 10  // for each small subset of a set of hubs, and each order
	mergeSteps     = 4   // for each monomial of a table, in a substitution
	tableNodeSteps = 70  // for each list of a table, in a substitution
	tableRootSteps = 3e3 // to hand over a sum of branches

	hubSetBytes   = 200
	monomialBytes = 48 // with the room that its list has grown
)

// A clusterSample estimates, by their size, the clusters that are next to a hub.
type clusterSample struct {
	clusters [maxCluster + 1]float64
	lookups  [maxCluster + 1]float64              // those whose last vertex brings a new hub
	byHubs   [maxCluster + 1][maxHubs + 1]float64 // and by the number of hubs next to them
}

// sampleClusters follows random branches of the search for clusters (Knuth's estimator).
func (s *treeSampler) sampleClusters(hubs []hub) *clusterSample {
	g, sample := s.graph, new(clusterSample)
	bit := make(map[int32]uint64, len(hubs))
	for i, h := range hubs {
		bit[h.twins[0]] = 1 << i
	}
	s.reset()
	for probe := 0; probe < clusterProbes && s.job.Err() == nil; probe++ {
		around := g.Neighbors(hubs[probe%len(hubs)].twins[0])
		v := around[s.random.IntN(len(around))]
		if s.gone[v] {
			continue
		}
		s.gone[v] = true
		s.path = append(s.path[:0], v) // from next on, the candidates
		// The probes go round the hubs, and each draws one edge of its hub.
		weight := float64(len(around)*len(hubs)) / clusterProbes
		var near uint64
		for size, next, edges := 1, 1, 0; ; size++ {
			before := near
			for _, u := range g.Neighbors(v) {
				// The hubs are marked as gone too, so they are met but never join.
				if !s.gone[u] {
					s.gone[u] = true
					s.path = append(s.path, u)
				} else if bit[u] != 0 {
					near |= bit[u]
					edges++
				}
			}
			// The cluster could have been drawn from each of its edges to a hub.
			sample.clusters[size] += weight / float64(edges)
			sample.byHubs[size][bits.OnesCount64(near)] += weight / float64(edges)
			if near != before {
				sample.lookups[size] += weight / float64(edges)
			}
			if size == maxCluster || next == len(s.path) {
				break
			}
			// As in the search, the candidates before the one that is drawn are passed over.
			weight *= float64(len(s.path) - next)
			next += 1 + s.random.IntN(len(s.path)-next)
			v = s.path[next-1]
		}
		for _, u := range s.path {
			s.gone[u] = false
		}
	}
	return sample
}

// tableCost prices the tables of p, and the branches that they serve. It takes the
// number of branches by the hubs that they choose.
func (p *plan) tableCost(c *clusterSample, branches []float64) (cost job.Cost) {
	hubs := len(p.hubs)
	var clusters [maxHubs + 1]float64
	for n := 1; n <= p.tableOrder; n++ {
		listing := float64(clusterSteps)
		if n == p.tableOrder {
			// These are not extended.
			listing = lastSteps
		}
		cost.Work += listing*c.clusters[n] + lookupSteps*c.lookups[n]
		var sets float64
		var subsets [maxHubs + 1]float64
		for near := 1; near <= hubs; near++ {
			clusters[near] += c.byHubs[n][near]
			// Clusters with the same hubs share one entry.
			distinct := min(clusters[near], num.RoughBinomial(hubs, near))
			sets += distinct
			for degree := 1; degree <= min(near, p.order-n); degree++ {
				subsets[degree] += distinct * num.RoughBinomial(near, degree)
			}
		}
		if n == p.tableOrder {
			cost.Work += hubSetSteps * sets
			cost.Memory += hubSetBytes * sets
		}
		for degree := 1; degree <= min(hubs, p.order-n); degree++ {
			all := num.RoughBinomial(hubs, degree)
			fill := 1 - num.Exp(-subsets[degree]/all) // the share of them that occur
			cost.Work += supersetSteps * subsets[degree]
			cost.Memory += monomialBytes * all * fill
			// A monomial of a branch's table extends that branch by later hubs.
			most := min(p.order-max(n+degree, closedTableOrder), len(branches)-1)
			for chosen := 1; chosen <= most; chosen++ {
				later := num.RoughBinomial(hubs, chosen+degree) / num.RoughBinomial(hubs, chosen)
				cost.Work += branches[chosen] * (tableNodeSteps + mergeSteps*fill*later)
			}
		}
	}
	// The branches that first reach the table's order turn its sums into big numbers.
	if first := p.order - p.tableOrder; first < len(branches) {
		cost.Work += tableRootSteps * branches[first]
	}
	return cost
}
