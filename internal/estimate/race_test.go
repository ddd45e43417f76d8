package estimate

import (
	"errors"
	"math"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// twoComponents stands for a graph with one component that only the exact methods can
// solve, at a price, and one that only the refiner can, in one stage.
type twoComponents struct {
	price           float64
	solved, refined bool
}

func (c *twoComponents) Done() bool     { return c.refined }
func (c *twoComponents) Spent() float64 { return 0 }

func (c *twoComponents) Forecast() float64 {
	if c.solved {
		return 1
	}
	return math.Inf(1)
}

func (c *twoComponents) Refine(*job.Job, float64) (bool, error) {
	c.refined = c.solved
	return c.refined, nil
}

func (c *twoComponents) exact(j *job.Job) error {
	c.solved = c.solved || c.price <= j.WorkLimit
	return fault.ErrTooLarge
}

func TestTheRefinerFinishesWhatExactMethodsLeave(t *testing.T) {
	const limit = 1e13
	g := testkit.Must(convert.Graph(testkit.Must(bipartite.Path(2))))
	for price, want := range map[float64]error{1: nil, limit / 2: nil, 2 * limit: fault.ErrTooLarge} {
		c := &twoComponents{price: price}
		race := Race{Refiner: c, Graph: g, Exact: c.exact, Optimistic: true}
		err := race.Run(testkit.Job(t, job.Settings{WorkLimit: limit}))
		if !errors.Is(err, want) || c.Done() != (want == nil) {
			t.Errorf("at a price of %g: got %v and done %t, want %v", price, err, c.Done(), want)
		}
	}
}
