package subsets

import (
	"math"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/small/subsets/moments"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// Each benchmark here shows a method on an input that it suits, with and without it.

// withAndWithout times f both ways, on sides that have no tables yet.
func withAndWithout(b *testing.B, name string, a *adjacency.Graph, f func(left *side, with bool)) {
	for i, suffix := range []string{"/with", "/without"} {
		b.Run(name+suffix, func(b *testing.B) {
			j := testkit.Job(b, job.Settings{})
			for b.Loop() {
				left, _ := newSides(j, a)
				f(left, i == 0)
			}
		})
	}
}

func gnp(left, right int, p float64) *bipartite.Graph {
	return testkit.Must(bipartite.Random(left, right, p, testkit.Rand(1)))
}

func searchOf(left *side, p plan) *search { return newSearch(left.job, p, left.other.size) }

func BenchmarkMethods(b *testing.B) {
	for _, c := range []struct {
		name          string
		graph         *bipartite.Graph
		l             int
		method, rival method
	}{
		{"bitsets", gnp(200, 200, 0.5), 3, byBitsets, byCounters},
		{"counters", gnp(4000, 4000, 0.01), 2, byCounters, byBitsets},
		{"omission", gnp(200, 600, 0.02), 198, byOmission, byCounters},
		{"opposite", gnp(1000, 12, 0.3), 3, byOpposite, byBitsets},
		{"moments", gnp(2000, 200, 0.01), 3, byMoments, byCounters},
	} {
		withAndWithout(b, c.name, view(c.graph, nil), func(left *side, with bool) {
			p := left.price(c.l, c.rival, false)
			switch {
			case !with:
			case c.method == byOpposite:
				p = left.orByOpposite(p)
			case c.method == byMoments:
				p = left.orByMoments(p, moments.AtOneHalf)
			default:
				p = left.price(c.l, c.method, false)
			}
			testkit.Must(left.profile(searchOf(left, p)))
		})
	}
}

func BenchmarkTwins(b *testing.B) {
	rows := view(cloned(gnp(20, 30, 0.2), times(9), times(1)), nil)
	withAndWithout(b, "rows", rows, func(left *side, with bool) {
		testkit.Must(left.profile(searchOf(left, left.price(4, byBitsets, with))))
	})
	columns := view(cloned(gnp(100, 200, 0.2), times(1), times(50)), nil)
	withAndWithout(b, "columns", columns, func(left *side, with bool) {
		if !with {
			left.other.merged = left.other.singles()
		}
		testkit.Must(left.profile(searchOf(left, left.cheapest(4))))
	})
}

func BenchmarkPairs(b *testing.B) {
	withAndWithout(b, "sparse", view(gnp(20000, 20000, 0.0005), nil), func(left *side, with bool) {
		q := searchOf(left, left.price(2, byCounters, false))
		q.unpaired = !with
		testkit.Must(left.profile(q))
	})
}

// The series is far quicker on this graph, so all that counts is the time to plan.
func BenchmarkThinGraphsSkipMoments(b *testing.B) {
	a := view(bipartite.RandomRegular(200000, 5, testkit.Rand(1)))
	withAndWithout(b, "regular", a, func(left *side, with bool) {
		left.best(3, moments.Profile)
		if !with {
			left.momentPlanner().Plan(3, moments.Profile, math.Inf(1))
		}
	})
}

func BenchmarkLeftMaxPruning(b *testing.B) {
	const l = 4
	run := func(left *side, fromRight, greedy bool) {
		p, all := left.cheapest(l), &budget{job: left.job, limit: math.Inf(1)}
		var err error
		switch {
		case fromRight:
			_, _, err = leftMaxFromRight(all, left.other, p, p.Cost)
		case greedy:
			_, _, err = leftMaxFromLeft(all, left, p)
		default:
			_, _, err = left.least(searchOf(left, p))
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	withAndWithout(b, "densest", randomIncidence(60, 0.3, testkit.Rand(1)),
		func(left *side, with bool) { run(left, with, true) })
	withAndWithout(b, "greedy", view(gnp(200, 100, 0.2), nil),
		func(left *side, with bool) { run(left, false, with) })
}
