package branch

import (
	"maps"
	"sync"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// stripes is how many locks a cache has, so that workers seldom meet.
const stripes = 64

// mapOverhead is how many times the size of its keys and values a map takes.
const mapOverhead = 2

// A cache remembers results for components within a budget of bytes. When it is
// full it forgets the smaller components, which are the cheaper to redo.
type cache[R row, V interface{ Bytes() int }] struct {
	budget  int // for each stripe
	stripes [stripes]stripe[R, V]
}

type stripe[R row, V interface{ Bytes() int }] struct {
	sync.Mutex
	results map[set[R]]V
	bytes   int
	_       cpu.CacheLinePad
}

func newCache[R row, V interface{ Bytes() int }](bytes int64) *cache[R, V] {
	return &cache[R, V]{budget: int(bytes / stripes)}
}

func (c *cache[R, V]) get(s *set[R]) (V, bool) {
	at := &c.stripes[s.hash()%stripes]
	at.Lock()
	result, ok := at.results[*s]
	at.Unlock()
	return result, ok
}

func (c *cache[R, V]) put(s *set[R], result V) {
	bytes := func(v V) int { return mapOverhead*int(unsafe.Sizeof(*s)+unsafe.Sizeof(v)) + v.Bytes() }
	at := &c.stripes[s.hash()%stripes]
	at.Lock()
	defer at.Unlock()
	if at.results == nil {
		at.results = make(map[set[R]]V)
	}
	// Two workers may store one component. Their results are equal, and the bytes that are
	// counted twice only bring the next sweep of the stripe forward.
	at.results[*s] = result
	at.bytes += bytes(result)
	if at.bytes <= c.budget {
		return
	}
	// Going down to half the budget spreads the cost of this over many entries. Each round
	// forgets at least the smallest, and which it forgets does not depend on the order of
	// the map.
	for at.bytes > c.budget/2 && len(at.results) > 0 {
		sum := 0
		for key := range at.results {
			sum += key.size()
		}
		mean := sum / len(at.results)
		at.bytes = 0
		maps.DeleteFunc(at.results, func(key set[R], v V) bool {
			if key.size() <= mean {
				return true
			}
			at.bytes += bytes(v)
			return false
		})
	}
}
