package adjacency

import "slices"

// ByFallingDegree returns the indices of the degrees that are above the threshold,
// those of the highest first, and equal ones in order. It is a counting sort.
func ByFallingDegree(degree []int32, threshold int) []int32 {
	var place []int32 // by degree above the threshold
	var above []int32
	for v, d := range degree {
		if excess := int(d) - threshold; excess > 0 {
			place = append(place, make([]int32, max(excess+1-len(place), 0))...)
			place[excess]++
			above = append(above, int32(v))
		}
	}
	var higher int32
	for excess, n := range slices.Backward(place) {
		place[excess] = higher
		higher += n
	}
	sorted := make([]int32, len(above))
	for _, v := range above {
		excess := int(degree[v]) - threshold
		sorted[place[excess]] = v
		place[excess]++
	}
	return sorted
}
