package biclique

import (
	"fmt"
	"math"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestAgainstTheDefinition(t *testing.T) {
	for _, narrow := range []int{0, 3, wordBits} {
		t.Run(fmt.Sprint("words of ", narrow), func(t *testing.T) {
			solved := 0
			solvertest.Check(t, job.Settings{Workers: 3}, 6, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
				s := New(j, core, a, p, 1e6)
				if s == nil {
					return branch.New(core, a)
				}
				solved++
				s.narrow = narrow
				return s
			})
			if solved == 0 {
				t.Error("no core was solved as bicliques")
			}
		})
	}
}

func TestWideListsAgreeWithBranching(t *testing.T) {
	j := testkit.Job(t, job.Settings{Workers: 3})
	g := testkit.Must(bipartite.Random(300, 10, 0.6, testkit.Rand(1)))
	for _, a := range []algebra.Semiring{algebra.Total(), algebra.Omissions(3, 10)} {
		core, weights := solvertest.Core(j, g, &a)
		want := testkit.Must(branch.New(core, &a).Sum(j, weights, problem.Assignment{}))
		got := testkit.Must(New(j, core, &a, problem.Summing, math.Inf(1)).Sum(j, weights, problem.Assignment{}))
		solvertest.Equal(t, want, got)
	}
}

func TestASampleForetellsTheSteps(t *testing.T) {
	a, j := algebra.Total(), testkit.Job(t, job.Settings{})
	core, _ := solvertest.Core(j, testkit.Must(bipartite.Random(150, 150, 0.85, testkit.Rand(1))), &a)
	s := New(j, core, &a, problem.Summing, math.Inf(1))
	all := s.restricted(problem.Assignment{}).newSearcher(j)
	for u, partners := range s.partners[0] {
		for _, v := range partners {
			all.pair(int32(u), v)
		}
	}
	if ratio := s.search / float64(all.work); ratio < 0.8 || ratio > 1.25 {
		t.Errorf("foretold %.3g steps, and took %d", s.search, all.work)
	}
}

func TestASparseCoreIsDeclinedWithinTheEffort(t *testing.T) {
	a, j := algebra.Total(), testkit.Job(t, job.Settings{})
	core, _ := solvertest.Core(j, testkit.Must(bipartite.Random(100, 100, 0.1, testkit.Rand(1))), &a)
	if s := New(j, core, &a, problem.Summing, 1e6); s != nil {
		t.Errorf("priced at %+v", s.Cost())
	}
}

func TestDrawsAreUniform(t *testing.T) {
	for _, narrow := range []int{0, wordBits} {
		solvertest.CheckDraws(t, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
			s := New(j, core, a, p, math.Inf(1))
			s.narrow = narrow
			return s
		})
	}
}
