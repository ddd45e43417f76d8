package graphio

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/graph/twocolor"
	"github.com/sharpbis/bis/internal/memory"
)

// A Way is one answer to a question: the settings that give it, and its meaning
// in words that start with "as" or "with".
type Way struct {
	Settings
	Meaning string
}

// A Fork is what a reader returns in place of a guess, or with a fault that other
// settings might avoid.
type Fork struct {
	Err    error // the question or the fault
	Ways   []Way // the likeliest first
	failed bool  // Err is a fault, so the ways are advice, and none is taken unasked
}

func (f *Fork) Error() string { return f.Err.Error() }
func (f *Fork) Unwrap() error { return f.Err }

// Ask returns a question and the answers that the evidence allows.
func Ask(question error, ways ...Way) error { return &Fork{Err: question, Ways: ways} }

// Advise adds to a fault the other ways in which the file may have been meant,
// unless the settings rule them out. It leaves nil, a question and a limit alone.
func (o *Options) Advise(err error, ways ...Way) error {
	fork, ok := err.(*Fork)
	if !ok {
		fork = &Fork{Err: err, failed: true}
	}
	if err == nil || !fork.failed || errors.Is(err, fault.ErrTooLarge) {
		return err
	}
	for _, way := range ways {
		if tried := o.Settings.or(way.Settings); tried != o.Settings && tried == way.or(o.Settings) {
			fork.Ways = append(fork.Ways, way)
		}
	}
	return fork
}

// A Question is one that a Choice answers.
type Question struct {
	field   func(*Settings) *Choice
	yes, no string // the meanings
}

// The questions, each named after its setting.
var (
	Header    = Question{func(s *Settings) *Choice { return &s.Header }, "with a header", "with no header"}
	RowNames  = Question{func(s *Settings) *Choice { return &s.RowNames }, "with names in the first column", "with data in the first column"}
	OneMode   = Question{func(s *Settings) *Choice { return &s.OneMode }, "as one set of vertices", "as two sets of vertices"}
	Comments  = Question{func(s *Settings) *Choice { return &s.Comments }, "with such rows as comments", "with such rows as data"}
	ZeroEdges = Question{func(s *Settings) *Choice { return &s.ZeroEdges }, "with the zeros as edges", "with the zeros as no edges"}
)

// Way returns one of the two answers to q.
func (q Question) Way(answer Choice) Way {
	way := Way{Meaning: q.no}
	if answer == Yes {
		way.Meaning = q.yes
	}
	*q.field(&way.Settings) = answer
	return way
}

// Decide answers q by the settings or else by the evidence, and records the
// answer. If both leave it open, the error is a Fork that asks in the given words.
func (o *Options) Decide(q Question, evidence func() Choice, ask func() error) (bool, error) {
	answer := *q.field(&o.Settings)
	if answer == Open {
		answer = evidence()
	}
	if answer == Open {
		return false, Ask(ask(), q.Way(Yes), q.Way(No))
	}
	*q.field(&o.Made) = answer
	return answer == Yes, nil
}

// A Reading is a graph that a text may mean.
type Reading struct {
	Way            // with the caller's settings included
	Made  Settings // those, and every choice that the evidence settled
	Graph csr.Graph
}

// Unsettled is the error for a text that other settings read.
type Unsettled struct {
	Err      error
	Readings []Reading // of distinct graphs
}

func (u *Unsettled) Error() string { return u.Err.Error() }
func (u *Unsettled) Unwrap() error { return u.Err }

// maxRuns bounds the runs of a reader on one text, and so the time of a refusal.
const maxRuns = 32

// Resolve returns the one graph that a text can mean under the given options.
// If there is none, but other settings give graphs, the error is an Unsettled.
func Resolve(data []byte, o Options, read ReadFunc) (Reading, error) {
	o.Given = o.Settings
	s := search{data: data, options: o, read: read}
	err := s.visit(Way{Settings: o.Settings}, true)
	if len(s.readings) == 1 && len(s.failures) == 0 && s.runs <= maxRuns {
		return s.readings[0], nil
	}
	err = s.explain(err)
	if len(s.readings) == 0 {
		return Reading{}, err
	}
	return Reading{}, &Unsettled{err, s.readings}
}

// A search walks the tree of a text's readings, depth first.
type search struct {
	data     []byte
	options  Options
	read     ReadFunc
	runs     int
	readings []Reading
	failures []failure
}

// A failure is a reading that the evidence allows, and that meets a fault. It
// stands in the way of an answer: the file may well be damaged, or not bipartite.
type failure struct {
	meaning string
	err     error
}

// visit reads the text in one way, and then in those that the reader forks into.
// A way is plausible unless it is advice. It returns the reader's error.
func (s *search) visit(way Way, plausible bool) error {
	s.runs++
	if s.runs > maxRuns {
		return nil
	}
	o := s.options
	o.Settings = way.Settings
	g, err := s.run(&o)
	if err == nil {
		if !slices.ContainsFunc(s.readings, func(r Reading) bool { return sameGraph(&r.Graph, &g) }) {
			s.readings = append(s.readings, Reading{way, o.Settings.or(o.Made), g})
		}
		return nil
	}
	fork, ok := err.(*Fork)
	if !ok {
		fork = &Fork{Err: err, failed: true}
	}
	if fork.failed && plausible {
		s.failures = append(s.failures, failure{way.Meaning, fork.Err})
	}
	for _, next := range fork.Ways {
		meaning := strings.TrimPrefix(way.Meaning+", "+next.Meaning, ", ")
		_ = s.visit(Way{way.or(next.Settings), meaning}, plausible && !fork.failed) // kept in s.failures if it matters
	}
	return fork.Err
}

func (s *search) run(o *Options) (csr.Graph, error) {
	o.Scope = new(memory.Scope)
	defer o.Scope.Close()
	return s.read(s.data, o)
}

func sameGraph(g, h *csr.Graph) bool {
	return g.Rows[1].Len() == h.Rows[1].Len() &&
		slices.Equal(g.Rows[0].Start, h.Rows[0].Start) && slices.Equal(g.Rows[0].Adjacent, h.Rows[0].Adjacent)
}

// shownFailures is how many failed readings a message gives.
const shownFailures = 3

// explain adds the failed readings to the reader's first error. They are given by
// meaning alone, since a setting that leads to an error is no advice.
func (s *search) explain(err error) error {
	distinct := slices.CompactFunc(s.failures, func(a, b failure) bool { return a.err.Error() == b.err.Error() })
	if len(distinct) == 1 && (len(s.readings) == 0 || distinct[0].meaning == "") {
		return distinct[0].err
	}
	for _, f := range distinct[:min(len(distinct), shownFailures)] {
		cause := strings.TrimPrefix(f.err.Error(), fault.ErrInvalid.Error()+": ")
		if odd, ok := errors.AsType[*twocolor.OddCycle](f.err); ok {
			cause = fmt.Sprintf("not bipartite: an odd cycle of length %d passes through %.40q", len(odd.Names), odd.Names[0])
		}
		err = fmt.Errorf("%w\n\t%s, it fails: %s", err, f.meaning, cause)
	}
	return err
}
