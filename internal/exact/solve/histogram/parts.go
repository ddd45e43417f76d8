package histogram

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
)

// maxParts is the most different parts into which a folded vertex is split. Each
// may add a digit to the key, where the whole vertex adds only one.
const maxParts = 4

// A Part is some twins of one weight.
type Part struct {
	Recipe *problem.Recipe
	Copies int
}

// A Splitter undoes the merging of twins. The zero Splitter is ready for use.
type Splitter struct {
	known map[*problem.Recipe][]Part
}

// Twins returns vertices that, with the neighbours of a vertex made by r, could
// take its place. The caller must not change them.
func (s *Splitter) Twins(r *problem.Recipe) []Part {
	// Clones share their recipes, which double at each level, so without this the recursion
	// would visit every one.
	if parts, ok := s.known[r]; ok {
		return parts
	}
	parts := []Part{{r, 1}}
	if r.How == problem.Twin {
		if both := union(s.Twins(r.First), s.Twins(r.Second)); len(both) <= maxParts {
			parts = both
		}
	}
	if s.known == nil {
		s.known = make(map[*problem.Recipe][]Part)
	}
	s.known[r] = parts
	return parts
}

func union(first, second []Part) []Part {
	parts := slices.Clone(first)
	for _, p := range second {
		if at := slices.IndexFunc(parts, func(q Part) bool { return q.Recipe == p.Recipe }); at >= 0 {
			parts[at].Copies += p.Copies
		} else {
			parts = append(parts, p)
		}
	}
	return parts
}
