package series

import (
	"math"
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// probeEdges is about the most edges that a probe may follow, on average; past
// it fewer probes are made. Probes that meet hubs vary more, and get hubProbeEdges.
const probeEdges, hubProbeEdges = 1 << 5, 1 << 10

const (
	// Once sampled searches have followed one edge in longSearches, each further one
	// follows about one in shortSearch at most.
	longSearches, shortSearch = 4, 256

	// tallyFactor prices a search whose cycles are counted: that follows its edges
	// again, and more slowly.
	tallyFactor = 3

	// A probe is drawn to a vertex by one part in biasShare of the degrees of its
	// heavy neighbours.
	biasShare = 4
)

// A shape is the estimated size of some walk trees, level by level. A root is
// at level 1, or at level 0 if it carries no x.
type shape []struct{ roots, nodes, edges float64 }

// A stratum is a run of roots, and the one that stands for them.
type stratum struct {
	from, to, sample int
	found            finding // from the sample
}

// A treeSampler estimates the size of walk trees by importance sampling. Its generator
// has a fixed seed, so equal inputs get equal estimates.
type treeSampler struct {
	job   *job.Job
	graph *adjacency.Graph
	gone  []bool
	model
	hubs       []int32
	bias       []int32 // see biasTowards; may be nil
	degree     []int32 // without the hubs
	random     *rand.Rand
	probeEdges int
	path       []int32
	edges      int // followed so far
}

func newTreeSampler(j *job.Job, g *adjacency.Graph, m model, hubs, degree []int32) *treeSampler {
	return &treeSampler{
		job: j, graph: g, gone: make([]bool, g.Len()), model: m, hubs: hubs, degree: degree,
		probeEdges: probeEdges, random: rand.New(rand.NewPCG(1, 1)),
	}
}

// reset leaves only the hubs deleted.
func (s *treeSampler) reset() {
	clear(s.gone)
	for _, v := range s.hubs {
		s.gone[v] = true
	}
}

// stratify cuts [from, to) into about the given number of runs. If the first
// roots are much dearer than the rest, it cuts finer there.
func (s *treeSampler) stratify(from, to, runs int, steep bool) []stratum {
	var strata []stratum
	for at := from; at < to; {
		length := (to-from-1)/runs + 1
		if steep {
			length = min(length, 1+(at-from)/2) // runs that grow by half at a time
		}
		length = min(length, to-at)
		sample := at + s.random.IntN(length)
		strata = append(strata, stratum{from: at, to: at + length, sample: sample})
		at += length
	}
	return strata
}

// search sets the found fields, and returns how many edges sortRoots and
// tightSums follow.
func (s *treeSampler) search(roots []int32, heavy int, groups [2][]stratum) (edges float64) {
	sample := cycleSearch{
		Poller: s.job.Poller(), graph: s.graph, radius: max(s.radius(), 1),
		rank: ranks(s.graph, roots, heavy, s.hubs),
	}
	followed, last := 0, noCycle
	for _, strata := range groups {
		for i, run := range strata {
			// In a tree every search may cover most of the graph. Once they add up
			// to much of it, a long one is taken to end like the last.
			if followed > len(s.graph.Adjacent)/longSearches {
				sample.mostEdges = len(s.graph.Adjacent)/shortSearch + maxPaths
			}
			sample.roots = roots[run.sample:]
			sample.found = []finding{noCycle}
			sample.edges = 0
			sample.search(0, 1)
			if sample.found[0] != noCycle || sample.mostEdges == 0 || sample.edges < sample.mostEdges {
				last = sample.found[0]
			}
			followed += sample.edges
			strata[i].found = last
			if last == tightCycle {
				sample.edges *= tallyFactor
			}
			edges += float64(sample.edges) * float64(run.to-run.from)
		}
	}
	return edges
}

// walks estimates the walk trees at the roots whose search finds at least so
// much, from about the given number of probes.
func (s *treeSampler) walks(roots []int32, strata []stratum, least finding, probes int) shape {
	tree := make(shape, s.span()+1)
	for _, run := range strata {
		if run.found < least || s.job.Err() != nil {
			continue
		}
		n, at := (probes-1)/len(strata)+1, run.from
		if n > 2 { // a probe of no weight shows how many the budget allows
			before := s.edges
			s.probe(tree, roots[run.from], 0)
			n = min(n, 1+probes*s.probeEdges/len(strata)/(s.edges-before+1))
		}
		weight := float64(run.to-run.from) / float64(n)
		for i := range n {
			// The probes are spread over the run, which keeps them in order.
			next := min(run.from+int(weight*(float64(i)+s.random.Float64())), run.to-1)
			s.delete(roots[at:next]) // a real walk does not see the earlier roots
			at = next
			s.probe(tree, roots[at], weight)
		}
		s.delete(roots[at:run.to])
	}
	return tree
}

func (s *treeSampler) delete(vertices []int32) {
	for _, v := range vertices {
		s.gone[v] = true
	}
}

// probe follows one random branch of the walk tree at v, and adds to the shape
// each node that it meets, divided by the chance of meeting it (Knuth's
// estimator). A child is drawn in proportion to its mass, so that no hub is missed.
func (s *treeSampler) probe(tree shape, v int32, weight float64) {
	g := s.graph
	level := 0
	if s.counted(g.IsLeft(v)) {
		level = 1
	}
	tree[level].roots += weight
	s.path = append(s.path[:0], v)
	s.gone[v] = true
	for ; ; level++ {
		neighbors := g.Neighbors(v)
		s.edges += len(neighbors)
		tree[level].nodes += weight
		tree[level].edges += weight * float64(s.degree[v])
		// The closed forms look no deeper.
		if level >= s.span()-2 || math.IsInf(weight, 1) {
			break
		}
		var total int64
		for _, u := range neighbors {
			if !s.gone[u] {
				total += s.mass(u)
			}
		}
		if total == 0 {
			break
		}
		// The siblings before the child are deleted too, as they are in the real walk.
		draw := s.random.Int64N(total)
		for _, u := range neighbors {
			if !s.gone[u] {
				s.gone[u] = true
				v = u
				s.path = append(s.path, u)
				draw -= s.mass(u)
				if draw < 0 {
					break
				}
			}
		}
		weight *= float64(total) / float64(s.mass(v))
	}
	for _, u := range s.path {
		s.gone[u] = false
	}
}

// biasTowards draws probes towards the given vertices from one step further away.
func (s *treeSampler) biasTowards(heavy []int32) {
	s.bias = make([]int32, s.graph.Len())
	s.probeEdges = hubProbeEdges
	for _, v := range heavy {
		for _, u := range s.graph.Neighbors(v) {
			s.bias[u] += s.degree[v] / biasShare
		}
	}
}

// mass is how strongly a probe is drawn to v.
func (s *treeSampler) mass(v int32) int64 {
	if s.bias == nil {
		return int64(s.degree[v])
	}
	return int64(s.degree[v]) + int64(s.bias[v])
}
