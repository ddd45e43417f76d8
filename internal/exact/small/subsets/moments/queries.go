package moments

import (
	"slices"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A query asks for second moments of W, given that some columns are kept.
type query struct {
	from, to int32 // its columns, ascending, in the worker's list
	weight   num.Residue
}

// squares are sums of squared coefficients: over the itemsets of the columns before
// some column, and over those that end in it.
type squares struct{ before, at num.Residue }

// A frame is the state after a column has been kept.
type frame struct {
	squares
	mark int // the length of the trail
}

// A worker answers a batch of queries. It takes them in lexicographic order, so that
// a prefix of columns is fixed once for all the queries that share it.
type worker struct {
	spectrum
	sets    *itemsets
	columns []int32
	queries []query
	frames  []frame
	paths   []int32 // scratch for the caller
}

func (w *worker) columnsOf(q query) []int32 { return w.columns[q.from:q.to] }

// ask adds a query for the columns that have been appended since the last one.
func (w *worker) ask(weight num.Residue) {
	q := query{to: int32(len(w.columns)), weight: weight}
	if len(w.queries) > 0 {
		q.from = w.queries[len(w.queries)-1].to
	}
	w.queries = append(w.queries, q)
}

// A window is the itemsets that a batch looks at. Those below middle count as
// before, and the others below end as at.
type window struct {
	middle, end int32
	start       squares // with no column kept
	own         []link  // whose products are summed too
}

// totals are the weighted sums of the answers to a batch.
type totals struct {
	squares
	cross num.Residue
}

// answer empties the batch, and leaves the spectrum as it found it.
func (w *worker) answer(j *job.Job, win window) (sum totals, err error) {
	queries := w.queries
	slices.SortFunc(queries, func(a, b query) int {
		return slices.Compare(w.columnsOf(a), w.columnsOf(b))
	})
	w.frames = append(w.frames[:0], frame{squares: win.start})
	for i, q := range queries {
		if err := j.Err(); err != nil {
			return sum, err
		}
		columns, shared := w.columnsOf(q), 0
		if i+1 < len(queries) {
			shared = commonPrefix(columns, w.columnsOf(queries[i+1]))
		}
		// The frames that are left are those of the prefix shared with the query before.
		for _, column := range columns[len(w.frames)-1:] {
			w.push(column, win)
		}
		top := w.frames[len(columns)]
		sum.before = w.Add(sum.before, w.Mul(q.weight, top.before))
		sum.at = w.Add(sum.at, w.Mul(q.weight, top.at))
		sum.cross = w.Add(sum.cross, w.Mul(q.weight, w.cross(win.own)))
		// The last query shares nothing, which returns the spectrum to its start.
		w.frames = w.frames[:shared+1]
		w.undo(w.frames[shared].mark)
	}
	w.queries = w.queries[:0]
	w.columns = w.columns[:0]
	return sum, nil
}

// push adds the frame in which a column is kept.
func (w *worker) push(column int32, win window) {
	// Keeping a column moves weight only to earlier itemsets, and those past the window hold a
	// coin that is not yet revealed, so they average to 0.
	links := below(w.sets.links[column], win.end)
	f, before := w.frames[len(w.frames)-1], below(links, win.middle)
	// The rises are read off the coefficients before keep changes them.
	f.before = w.Add(f.before, w.rise(before))
	f.at = w.Add(f.at, w.rise(links[len(before):]))
	w.keep(links)
	f.mark = len(w.trail)
	w.frames = append(w.frames, f)
}

func commonPrefix(a, b []int32) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// appendUnion appends the union of two ascending lists.
func appendUnion(union, a, b []int32) []int32 {
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		union = append(union, least)
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(union, a...), b...)
}
