package series

import (
	"math/bits"

	"golang.org/x/sys/cpu"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// maxCluster is the most vertices in a cluster that is listed.
const maxCluster = 6

// shortSums are the power sums up to maxCluster, modulo 2^64. Entry 0 is not used.
type shortSums [maxCluster + 1]int64

func (s *shortSums) addScaled(t *shortSums, factor int64) {
	for i := range s {
		s[i] += factor * t[i]
	}
}

// A pattern is a graph on a few vertices. Those before vertex i that are next to it
// are the i bits from position i(i-1)/2 on.
type pattern uint16

func (p pattern) plus(vertex int, earlier uint8) pattern {
	return p | pattern(earlier)<<(vertex*(vertex-1)/2)
}

func (p pattern) earlier(vertex int) uint {
	return uint(p) >> (vertex * (vertex - 1) / 2) & (1<<vertex - 1)
}

// share returns what a cluster of this pattern adds to the power sums of any graph
// that holds it. Power sums are sums of such shares over the connected induced
// subgraphs, so Möbius inversion gives it.
func (p pattern) share(size int) *shortSums {
	// z[set] counts the independent subsets of a set of vertices, by size.
	z, share := make([]shortSums, 1<<size), new(shortSums)
	z[0][0] = 1
	for set := uint(1); set < 1<<size; set++ {
		last := bits.Len(set) - 1
		rest := set &^ (1 << last)
		z[set] = z[rest]
		var sums shortSums
		for n := 1; n <= maxCluster; n++ {
			// A subset either lacks the last vertex, or has it and none of its neighbours.
			z[set][n] += z[rest&^p.earlier(last)][n-1]
			// Newton's identities, solved for the power sums.
			sums[n] = int64(n) * z[set][n]
			for i := 1; i < n; i++ {
				sums[n] -= sums[i] * z[set][n-i]
			}
		}
		share.addScaled(&sums, sign(size-bits.OnesCount(set)))
	}
	return share
}

// sign returns (-1)^n.
func sign(n int) int64 { return int64(1 - n%2*2) }

// A shareMap holds, for a set of hubs, the shares of the clusters next to just those.
type shareMap map[uint64]*shortSums

// A clusterLister is one worker's search for the clusters, or connected sets, that
// are next to a hub. It meets each once, from the first of its vertices that is, by
// Wernicke's ESU algorithm.
type clusterLister struct {
	job.Poller
	graph *adjacency.Graph
	masks []uint64 // see hubMasks
	most  int      // vertices in a cluster
	root  int32

	near       []uint8                      // by vertex, the members next to it, and isRoot
	candidates []int32                      // a stack
	shares     [maxCluster + 1][]*shortSums // by size and pattern, once met
	byHubs     shareMap

	_ cpu.CacheLinePad // keeps workers apart
}

const isRoot = 1 << 7

// listClusters returns the shares of the clusters of up to most vertices. A set of hubs
// may be in several of the maps.
func listClusters(j *job.Job, g *adjacency.Graph, masks []uint64, most int) ([]shareMap, error) {
	listers, found := make([]*clusterLister, j.Workers), make([]shareMap, j.Workers)
	return found, inBatches(j, g.Len(), func(worker, from, to int) error {
		if listers[worker] == nil {
			found[worker] = make(shareMap)
			c := &clusterLister{
				Poller: j.Poller(), graph: g, masks: masks, most: most,
				near: make([]uint8, g.Len()), byHubs: found[worker],
			}
			for size := 1; size <= most; size++ {
				c.shares[size] = make([]*shortSums, 1<<(size*(size-1)/2))
			}
			listers[worker] = c
		}
		c := listers[worker]
		for c.root = int32(from); c.root < int32(to) && c.Err() == nil; c.root++ {
			// A cluster that is next to no hub is in every branch, and so in the constant.
			if masks[c.root] != 0 {
				c.near[c.root] = isRoot
				c.add(c.root, 0, cluster{})
				c.near[c.root] = 0
			}
		}
		return c.Err()
	})
}

// A cluster is a connected set, as far as its share depends on it.
type cluster struct {
	size    int
	pattern pattern
	hubs    uint64
	sums    *shortSums // of those hubs
}

// add lists the cluster k with v, and those that add to it the neighbours of v or
// the candidates from the given one on.
func (c *clusterLister) add(v int32, from int, k cluster) {
	// Most vertices bring no new hub, and so need no look into the map.
	if hubs := k.hubs | c.masks[v]; hubs != k.hubs {
		k.hubs = hubs
		k.sums = c.byHubs[hubs]
		if k.sums == nil {
			k.sums = new(shortSums)
			c.byHubs[hubs] = k.sums
		}
	}
	member := uint8(1) << k.size
	k.pattern = k.pattern.plus(k.size, c.near[v]&^isRoot)
	k.size++
	shares := c.shares[k.size]
	if shares[k.pattern] == nil {
		shares[k.pattern] = k.pattern.share(k.size)
	}
	// A cluster has no share in the power sums below its size.
	for n := k.size; n <= c.most; n++ {
		k.sums[n] += shares[k.pattern][n]
	}
	if k.size == c.most {
		return
	}
	neighbors, mark := c.graph.Neighbors(v), len(c.candidates)
	for _, u := range neighbors {
		// A vertex next to an earlier member is a candidate already, or was passed over. One
		// that is next to a hub and before the root was the root of such clusters itself.
		if c.near[u] == 0 && (u > c.root || c.masks[u] == 0) {
			c.candidates = append(c.candidates, u)
		}
		c.near[u] |= member
	}
	// Those passed over stay out, so each cluster is met in only one order.
	end := len(c.candidates)
	c.Stopped(len(neighbors))
	for i := from; i < end && !c.Stopped(1); i++ {
		c.add(c.candidates[i], i+1, k)
	}
	for _, u := range neighbors {
		c.near[u] &^= member
	}
	c.candidates = c.candidates[:mark]
}

// A supersetSummer turns values at sets of hubs into monomials: for each small set,
// the sum of the values at its supersets, with the sign of its size.
type supersetSummer struct {
	job.Poller
	buckets  [][maxHubs][]monomial // by depth, the values whose sets hold each hub
	byDegree [][]monomial          // the result, each list ascending
}

// extend adds the sets that are the given one and some lower bits. The list has the
// values at its supersets, with only their lower bits.
func (s *supersetSummer) extend(set uint64, list []monomial) {
	degree := bits.OnesCount64(set) + 1
	buckets, deeper := &s.buckets[degree], degree+1 < len(s.byDegree)
	var (
		sums [maxHubs]int64
		used uint64
	)
	// Each value is filed under every hub that it holds. The deeper calls take only lower
	// bits, so they meet a set of hubs once, from its highest bit down.
	for _, m := range list {
		if s.Stopped(maxHubs) {
			return
		}
		used |= m.hubs
		for bit := range bitset.Ones(m.hubs) {
			sums[bit] += m.coefficient
			if lower := m.hubs & (1<<bit - 1); deeper && lower != 0 {
				buckets[bit] = append(buckets[bit], monomial{lower, m.coefficient})
			}
		}
	}
	for bit := range bitset.Ones(used) {
		m := monomial{set | 1<<bit, sign(degree) * sums[bit]}
		s.byDegree[degree] = append(s.byDegree[degree], m)
		if len(buckets[bit]) > 0 {
			s.extend(m.hubs, buckets[bit])
			buckets[bit] = buckets[bit][:0]
		}
	}
}
