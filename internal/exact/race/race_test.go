package race

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// A script is an entrant that makes given bids, one a turn.
type script struct {
	name  string
	first Ask
	bids  []Bid[string]
}

func bid(standing Standing, work float64, next Ask) Bid[string] {
	return Bid[string]{Standing: standing, Cost: job.Cost{Work: work}, Next: next}
}

// play returns the turns that were given, with a * for a final one, and then the winner.
func play(t *testing.T, limit, ceiling float64, scripts ...script) (log []string) {
	var entrants []Entrant[string]
	for _, s := range scripts {
		entrants = append(entrants, Entrant[string]{First: s.first, Turn: func(terms Terms) (Bid[string], error) {
			log = append(log, s.name+map[bool]string{true: "*"}[terms.Final])
			b := s.bids[0]
			s.bids = s.bids[1:]
			b.Way = s.name
			return b, nil
		}})
	}
	winner, b, err := Run(testkit.Job(t, job.Settings{WorkLimit: limit, MemoryLimit: 100}), ceiling, entrants)
	if err != nil || winner != None && scripts[winner].name != b.Way {
		t.Fatalf("entrant %d won with %+v, and the error %v", winner, b, err)
	}
	return append(log, fmt.Sprintf("%s wins at %g", b.Way, b.Cost.Work))
}

func TestWhoGetsATurn(t *testing.T) {
	const limit = 1e9
	none := math.Inf(1)
	once := func(name string, first Ask, work float64) script {
		return script{name, first, []Bid[string]{bid(Firm, work, Ask{})}}
	}
	bulky := Bid[string]{Standing: Firm, Cost: job.Cost{Work: 10, Memory: 101}}
	for name, test := range map[string]struct {
		ceiling float64
		scripts []script
		want    []string
	}{
		"the smallest request first, and none that costs more than it could save": {
			none, []script{once("dear", Ask{600, 0.5}, 1), once("fair", Ask{500, 0.5}, 2000), once("quick", Ask{1, 1}, 1000)},
			[]string{"quick", "fair", "quick wins at 1000"},
		},
		"a bid that fits beats a cheaper one that does not": {
			none, []script{{"bulky", Ask{1, 1}, []Bid[string]{bulky}}, once("slim", Ask{500, 1}, 1000)},
			[]string{"bulky", "slim", "slim wins at 1000"},
		},
		"an estimate that rises when it is made firm raises the stake": {
			none, []script{
				{"hopeful", Ask{1, 1}, []Bid[string]{bid(Rough, 10, Ask{}), bid(Firm, 1000, Ask{})}},
				once("slow", Ask{100, 1}, 500),
			},
			[]string{"hopeful", "hopeful*", "slow", "slow wins at 500"},
		},
		"an estimate far behind gets a smaller share": {
			none, []script{
				once("leader", Ask{1, 1}, 1e4),
				{"laggard", Ask{2, 1}, []Bid[string]{bid(Rough, 1e6, Ask{50, 1}), bid(Rough, 1e6, Ask{100, 1}), {}}},
			},
			[]string{"leader", "laggard", "laggard", "laggard*", "leader wins at 10000"},
		},
		"a long shot waits while anything fits": {
			none, []script{once("long shot", Ask{1, 0}, 1), once("usual", Ask{2, 1}, limit)},
			[]string{"usual", "usual wins at 1e+09"},
		},
		"and is tried before a refusal, even past the limit": {
			none, []script{once("long shot", Ask{2 * limit, 0}, 3*limit), once("usual", Ask{2, 1}, 4*limit)},
			[]string{"usual", "long shot", "long shot wins at 3e+09"},
		},
		"but not when the caller has another way": {
			100, []script{once("long shot", Ask{1, 0}, 1), once("slow", Ask{101, 1}, 1)},
			[]string{" wins at 0"},
		},
	} {
		if diff := cmp.Diff(test.want, play(t, limit, test.ceiling, test.scripts...)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestABidThatWasCutShortDoesNotWin(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	j := testkit.Must(job.Start(ctx, job.Settings{}))
	winner, _, err := Run(j, math.Inf(1), []Entrant[string]{{First: Ask{1, 1}, Turn: func(Terms) (Bid[string], error) {
		cancel()
		return bid(Firm, 1, Ask{}), nil
	}}})
	if winner != None || !errors.Is(err, context.Canceled) {
		t.Errorf("got the winner %d and the error %v", winner, err)
	}
}
