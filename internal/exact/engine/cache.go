package engine

import (
	"slices"
	"sync"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// cachedPlans is enough for one plan of each question that a graph can be asked.
const cachedPlans = 8

// A Cache keeps the plans that were used last, for calls that differ only in the
// values of their weights. It gives only the plan that Prepare would make anyway, so
// no result depends on earlier calls. It is safe for concurrent use, and its zero
// value is empty.
type Cache struct {
	mu      sync.Mutex
	entries []*cached // the latest first
}

// cached is an engine with all that its plan depends on.
type cached struct {
	*Engine
	shape problem.Shape
	settings
}

type settings struct {
	options     Options
	workLimit   float64
	memoryLimit int64
}

func (c *Cache) prepare(j *job.Job, g problem.Shape, a algebra.Semiring, o Options) (*Engine, error) {
	o.Cache = nil
	wanted := settings{o, j.WorkLimit, j.MemoryLimit}
	entry := c.find(func(e *cached) bool {
		return e.settings == wanted && e.semiring.Alike(&a) && e.shape.Equal(&g)
	})
	if entry == nil { // planned outside the lock, so that no call waits past its context
		e, err := Prepare(j, g, a, o)
		if err != nil {
			return nil, err
		}
		entry = &cached{e, g, wanted}
	}
	c.keep(entry)
	// The solvers keep the old semiring for its arithmetic, and are handed the weights.
	reweighed := *entry.Engine
	reweighed.semiring = a
	return &reweighed, nil
}

func (c *Cache) find(matches func(*cached) bool) *cached {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.entries, matches); i >= 0 {
		return c.entries[i]
	}
	return nil
}

// keep moves an entry to the front, and lets the oldest go.
func (c *Cache) keep(entry *cached) {
	c.mu.Lock()
	defer c.mu.Unlock()
	others := slices.DeleteFunc(c.entries, func(e *cached) bool { return e == entry })
	c.entries = slices.Insert(others[:min(len(others), cachedPlans-1)], 0, entry)
}
