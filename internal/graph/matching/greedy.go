package matching

// urgentDegree is the highest degree that the greedy pass keeps in order.
// Choices among vertices of higher degree seldom matter.
const urgentDegree = 4

// matchGreedily matches a vertex of least remaining degree to its neighbour of
// least remaining degree, until no edge is left. At degree 1 that is never a
// mistake. Ties go to the vertex touched last, so that a lattice is matched
// along one front, however it is numbered.
func (m *matcher) matchGreedily() error {
	a := m.graph
	q := urgency{degree: m.level}
	for v := range int32(a.Len()) {
		q.degree[v] = int32(a.Degree(v))
	}
	for v := q.pop(); v != none; v = q.pop() {
		partner := int32(none)
		for _, w := range a.Neighbors(v) {
			if q.degree[w] > 0 && (partner == none || q.degree[w] < q.degree[partner]) {
				partner = w
			}
		}
		m.mate[v], m.mate[partner] = partner, v
		m.size++
		q.degree[v], q.degree[partner] = 0, 0
		q.lower(a.Neighbors(partner))
		q.lower(a.Neighbors(v))
		if m.poller.Stopped(a.Degree(v) + a.Degree(partner)) {
			return m.poller.Err()
		}
	}
	return nil
}

// An urgency is a queue of vertices by remaining degree. A vertex whose degree
// has fallen is on a stack; a scan for each degree finds the others. Entries
// whose degree has changed since are skipped.
type urgency struct {
	degree  []int32                   // unmatched neighbours; 0 once matched
	fallen  [urgentDegree + 1][]int32 // by degree - 1; the last stays empty
	scanned [urgentDegree + 1]int     // the last scan takes any higher degree
}

// lower takes one from the degree of each unmatched vertex.
func (q *urgency) lower(vertices []int32) {
	for _, v := range vertices {
		d := q.degree[v] - 1
		if d < 0 {
			continue
		}
		q.degree[v] = d
		if d > 0 && d <= urgentDegree {
			q.fallen[d-1] = append(q.fallen[d-1], v)
		}
	}
}

// pop returns a vertex of least positive degree, or none.
func (q *urgency) pop() int32 {
	for i := range q.fallen {
		d := int32(i + 1)
		for len(q.fallen[i]) > 0 {
			last := len(q.fallen[i]) - 1
			v := q.fallen[i][last]
			q.fallen[i] = q.fallen[i][:last]
			if q.degree[v] == d {
				return v
			}
		}
		for v := &q.scanned[i]; *v < len(q.degree); *v++ {
			if min(q.degree[*v], urgentDegree+1) == d {
				return int32(*v)
			}
		}
	}
	return none
}
