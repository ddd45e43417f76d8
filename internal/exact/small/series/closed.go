package series

const (
	// closedOrder and closedLeftOrder are the highest orders at which the ratio
	// at a vertex has a closed form, for sizes and for a right vertex of the
	// left model.
	closedOrder, closedLeftOrder = 4, 2

	// closedDegree is the degree below which the form of closedOrder fits a word.
	closedDegree = 1 << 20
)

// closedSizeRatio deletes v and sets r to its ratio for sizes, up to closedOrder, from
// degrees alone. docs/series.md has the formula.
func (w *walkTree) closedSizeRatio(r []uint64, v int32, order int) {
	degree, start, adjacent := w.degree, w.Start, w.Adjacent
	neighbors := adjacent[start[v]:start[v+1]]
	d := int64(degree[v])
	degree[v] -= gone
	var second, third int64 // what levels 2 and 3 of the walk tree add
	steps := len(neighbors)
	for _, u := range neighbors {
		degree[u]--
		e := int64(degree[u])
		// A deleted neighbour is not in the tree, and a leaf is already counted in d.
		if e <= 0 {
			continue
		}
		second += e
		if order == closedOrder {
			third += e * (e + 1) >> 1
			// Only degrees are read, and u is next to no other neighbour of v. So
			// lowering those around u is all that its deletion takes.
			for _, t := range adjacent[start[u]:start[u+1]] {
				degree[t]--
				third += int64(max(degree[t], 0))
			}
		}
	}
	pairs := d * (d + 1) >> 1
	if order == closedOrder {
		// The neighbours are put back. Their own degrees are as in the loop above.
		for _, u := range neighbors {
			if degree[u] > 0 {
				further := adjacent[start[u]:start[u+1]]
				steps += len(further)
				for _, t := range further {
					degree[t]++
				}
			}
		}
		r[4] = uint64(-pairs*(d+2)/3 - (d+1)*second - third)
	}
	w.Stopped(steps)
	r[0], r[1] = 1, 1
	if order >= 2 {
		r[2] = uint64(-d)
	}
	if order >= 3 {
		r[3] = uint64(pairs + second)
	}
	// The words are exact signed integers, which are residues modulo 2^64 as they are.
	if w.ring.Modulus != 0 {
		w.ring.reduce(r[:order+1])
	}
}

// closedInverse turns r from 1 into 1/Π for the deleted right vertex v, up to
// closedLeftOrder, from histograms of degrees.
func (w *walkTree) closedInverse(r []uint64, v int32, order int) {
	degree, start, adjacent := w.degree, w.Start, w.Adjacent
	neighbors := adjacent[start[v]:start[v+1]]
	first := w.ring.at(r, 1)
	w.Stopped(len(neighbors))
	if order == 1 {
		// To this order the ratio at u is 1 + x y^d, and the inverse of a product of
		// those is 1 - x Σ y^d.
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
		// Those degrees were taken with the earlier s deleted, which is now undone.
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
		// The rest of the division by that ratio. It goes from the lowest power up, so
		// the term in x² reads the term in x that it has just changed.
		first[d]--
		for e, c := range first {
			shifted[e] -= c
		}
		if w.Stopped(steps) {
			break
		}
	}
	// The neighbours were only marked, since only the sign of a right vertex's degree is read.
	for _, u := range w.trail[mark:] {
		degree[u] += gone
	}
	w.trail = w.trail[:mark]
	w.ring.reduce(r[:w.ring.size(order)])
}
