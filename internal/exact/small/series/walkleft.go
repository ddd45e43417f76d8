package series

// leftRatio deletes the left vertex u and sets r to its ratio in the left
// model: 1 + x y^degree/Π, with Π as in sizeRatio.
func (w *walkTree) leftRatio(r []uint64, u int32, order int) {
	degree := int(w.degree[u])
	w.remove(u)
	q, child := w.scratch[order-1].inverse, w.scratch[order-1].right
	w.ring.one(q, order-1)
	mark := len(w.trail)
	for _, v := range w.Neighbors(u) {
		// A right vertex with no live neighbour has ratio 1.
		if w.degree[v] <= 0 || order == 1 {
			continue
		}
		if w.Stopped(len(q)) {
			break
		}
		w.rightRatio(child, v, order-1)
		w.trail = append(w.trail, v)
		w.ring.divide(q, child, order-1)
	}
	w.restoreNeighbors(mark)
	w.ring.occupy(r, q, degree, order)
}

// rightRatio deletes the right vertex v and sets r to its ratio in the left
// model: y + (1-y)/Π.
func (w *walkTree) rightRatio(r []uint64, v int32, order int) {
	w.remove(v)
	w.ring.one(r, order)
	if order <= w.closed {
		w.closedInverse(r, v, order)
	} else {
		child := w.scratch[order].counted
		mark := len(w.trail)
		for _, u := range w.Neighbors(v) {
			if w.degree[u] < 0 {
				continue
			}
			if w.Stopped(len(child)) {
				break
			}
			w.leftRatio(child, u, order)
			w.trail = append(w.trail, u)
			w.ring.divide(r, child, order)
		}
		w.restoreNeighbors(mark)
	}
	w.ring.cover(r, order)
}

// closedInverse turns r from 1 into 1/Π for the deleted right vertex v, up to
// closedLeftOrder, from histograms of degrees.
func (w *walkTree) closedInverse(r []uint64, v int32, order int) {
	degree, start, adjacent := w.degree, w.Start, w.Adjacent
	neighbors := adjacent[start[v]:start[v+1]]
	first := w.ring.at(r, 1)
	w.Stopped(len(neighbors))
	if order == 1 {
		for _, u := range neighbors {
			if d := degree[u]; d >= 0 {
				first[d]--
			}
		}
		w.ring.reduce(first)
		return
	}
	second := w.ring.at(r, 2)
	mark := len(w.trail)
	for _, u := range neighbors {
		d := degree[u]
		if d < 0 {
			continue
		}
		// The ratio at u is 1 + x y^d + x² y^d (1-y) Σ y^degree, summed over the
		// left vertices two steps on.
		degree[u] -= gone
		w.trail = append(w.trail, u)
		shifted, around, steps := second[d:], adjacent[start[u]:start[u+1]], len(first)
		for _, s := range around {
			if degree[s] < 0 {
				continue
			}
			for _, t := range adjacent[start[s]:start[s+1]] {
				degree[t]--
				if e := degree[t]; e >= 0 {
					shifted[e]--
					shifted[e+1]++
				}
			}
		}
		for _, s := range around {
			if degree[s] < 0 {
				continue
			}
			further := adjacent[start[s]:start[s+1]]
			steps += len(further)
			for _, t := range further {
				degree[t]++
			}
		}
		first[d]--
		for e, c := range first {
			shifted[e] -= c
		}
		if w.Stopped(steps) {
			break
		}
	}
	for _, u := range w.trail[mark:] {
		degree[u] += gone
	}
	w.trail = w.trail[:mark]
	w.ring.reduce(r[:w.ring.size(order)])
}
