package table

import (
	"slices"
	"strings"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/graphio"
	"github.com/sharpbis/bis/internal/graphio/text"
)

// A list collects the edges of a table.
type list struct {
	*table
	collector
	ends    ends
	weight  int // the column of the weights, or -1
	header  bool
	numeric bool // the vertices are numbers, so a row of words is not an edge
	lone    bool // some row has one end only
}

// shortestRow is the fewest bytes that an edge takes.
const shortestRow = len("a,b\n")

func (t *table) readEdges() (g csr.Graph, err error) {
	t.Made.Format = graphio.EdgeList
	l := list{table: t}
	l.ends, l.header, err = t.chooseEnds()
	if err != nil {
		return g, err
	}
	l.weight = l.weightColumn()
	both := sum([]tally{t.column(l.ends[0].from), t.column(l.ends[1].from)})
	l.numeric = !t.own && both.numbers() >= max(2*both.texts(), 1) && both.texts() <= fewSlips
	most := min(strings.Count(t.body.rest, "\n"), len(t.body.rest)/shortestRow) + 2
	l.collector = newCollector(t.Scope, most, len(t.body.rest), t.OneMode == graphio.Yes)
	if err := t.each(l.header, l.add, l.skimmer()); err != nil {
		return g, err
	}
	l.flush()
	if len(l.pairs) == 0 && l.last > 0 && !t.own && t.ZeroEdges != graphio.No {
		return g, t.first.errorf("no row has a vertex in both of columns %d and %d", l.ends[0].from+1, l.ends[1].from+1)
	}
	return l.build()
}

// fewSlips is the most words that a list of numbers is taken to hold by mistake.
const fewSlips = 4

// build asks the questions that take all the edges to answer, and makes the graph.
func (l *list) build() (g csr.Graph, err error) {
	if l.Header == graphio.Open && !l.header && !l.lone && l.first.extras == "" {
		if l.firstMayBeSizes() {
			return g, graphio.Ask(l.first.errorf("the first row, %q, could be the sizes of the graph or an edge", l.first.cells), sizesWay, edgeWay)
		}
		if l.firstMayNumberColumns() {
			return g, graphio.Ask(l.first.errHeader(), graphio.Header.Way(graphio.Yes), edgeWay)
		}
	}
	if _, err := l.Decide(graphio.ZeroEdges, l.zerosAreEdges, l.errZeros); err != nil {
		return g, err
	}
	oneMode, err := l.Decide(graphio.OneMode, l.oneSet, l.first.errOneMode)
	if err != nil {
		return g, err
	}
	if oneMode && l.OneMode == graphio.Open {
		// The columns have been numbered apart, so this takes another run.
		return g, graphio.Ask(l.first.errOneMode(), graphio.OneMode.Way(graphio.Yes))
	}
	sizes := l.sizes
	if sizes == nil && l.header && !l.first.numbersColumns() && len(l.first.cells) <= maxSizes {
		sizes = l.first.wholes()
	}
	guessed := false
	if sizes != nil {
		guessed, err = l.addDeclared(sizes)
		if err != nil {
			return g, err
		}
	}
	g, err = l.graph(l.Options)
	g.Guessed = g.Guessed || guessed
	return g, err
}

func (l *list) add(r *row) error {
	l.last = r.line
	if err := l.checkWidth(r); err != nil {
		return err
	}
	u, v := l.ends[0].name(r), l.ends[1].name(r)
	if u == "" || v == "" {
		l.lone = true
		if err := l.checkLone(r, u+v); err != nil {
			return err
		}
	} else if l.numeric && u[0] > '9' && v[0] > '9' {
		return r.errorf("%.40q and %.40q are words, and the other vertices are numbers", u, v)
	} else if u == "-" && v == "-" && !r.quoted(l.ends[0].from) {
		return r.errorf("the row has dashes for both ends; remove it, or quote them if they are names")
	}
	u, err := r.vertex(u, l.ends[0].from)
	if err != nil {
		return err
	}
	v, err = r.vertex(v, l.ends[1].from)
	if err != nil {
		return err
	}
	if u == "" || v == "" || l.ZeroEdges == graphio.No && l.weighsZero(r) {
		l.addVertex(0, u)
		l.addVertex(1, v)
		return nil
	}
	return l.addEdge(r, u, v)
}

// checkWidth refuses a row whose cells may have slipped out of their columns.
func (l *list) checkWidth(r *row) error {
	want, spaced := l.first.width, l.body.separator == blanks
	last := max(l.ends[0].to, l.ends[1].to)
	switch {
	case r.width <= last:
		return r.errorf("%.40q is not an edge: the row is short or truncated", r.cells)
	case r.extras != "" && r.width != last+1 && l.Given.Columns == [2]string{}:
		return r.errorf("%.40q has %d cells before its braces, so a name holds spaces; write the list with tabs or commas", r.cells, r.width)
	case r.width == want:
		return nil
	case !l.header && (l.Given.Format == graphio.EdgeList || l.Hint == graphio.EdgeList && l.addsWeights(r)):
		return nil
	case !spaced && len(r.cells) <= want && (r.width > want || l.header && !r.open):
		return nil
	case spaced && l.header && l.numeric && l.narrowest == len(l.columns) && r.width == l.narrowest:
		return nil // the names of the columns hold spaces
	case l.Format == graphio.EdgeList && !l.header && l.addsWeights(r):
		return nil
	}
	cause := "a name may hold the separator, and must then be quoted"
	if spaced {
		cause = "a name may hold spaces, and must then be quoted"
	}
	err := r.errorf("the row has %d cells, and line %d has %d; if it is not truncated, %s", r.width, l.first.line, want, cause)
	if l.addsWeights(r) {
		return l.Advise(err, graphio.Way{Settings: AsEdgeList.Settings, Meaning: "as an edge list in which some rows have weights"})
	}
	return err
}

// addsWeights reports whether a row, and the first, have at most a weight and a time
// after their first two cells.
func (l *list) addsWeights(r *row) bool {
	isValues := func(r *row) bool {
		return len(r.cells) <= narrowTable &&
			!slices.ContainsFunc(r.cells[min(2, len(r.cells)):], func(cell string) bool { return kindOf(cell) == word })
	}
	return isValues(r) && isValues(&l.first)
}

// checkLone accepts a row with one end as an isolated vertex, unless it looks
// like something else.
func (l *list) checkLone(r *row, name string) error {
	switch {
	case name == "":
		return r.errorf("the row names no vertex")
	case r.open && l.ends[1].name(r) == "":
		return r.errorf("the row may be truncated after %.40q; if it is whole, end it with a line break", name)
	case l.own:
		return nil
	case r.gap, totalWords.has(name), l.numeric && kindOf(name) == word, !l.header && r.filled() > 1:
		return r.errorf(`%.40q has no partner, and could be a note; start it with "# ", or mend the row`, name)
	}
	return nil
}

// oneSet weighs whether the two columns hold one set of vertices.
func (l *list) oneSet() graphio.Choice {
	switch {
	case l.own:
		return graphio.No
	case l.first.extras != "":
		// NetworkX wrote it, and has one set. If no name is at both ends, the
		// columns are its classes.
		return graphio.ChoiceOf(l.classes[0].sharesWith(l.classes[1]))
	}
	return l.mayBeOneSet(namesClasses(l.heading(l.ends[0].from, l.header), l.heading(l.ends[1].from, l.header)))
}

// weightColumn returns the column that is named as a weight, or else the first that
// holds numbers or ticks and is no index, best after the ends. With none it returns -1.
func (l *list) weightColumn() int {
	var before, after []int
	for i := range l.width() {
		name, column := l.heading(i, l.header), l.column(i)
		switch {
		case l.ends.holds(i), column.isText(), timeWords.has(name), l.rows > 0 && column[blank] == l.rows:
		case valueWords.has(name):
			return i
		case i > max(l.ends[0].to, l.ends[1].to):
			after = append(after, i)
		case name != "" && !indexWords.has(name) && !namesKey(name):
			before = append(before, i)
		}
	}
	return slices.Concat(after, before, []int{-1})[0]
}

func (l *list) weighsZero(r *row) bool {
	if _, rest, ok := strings.Cut(r.extras, "'weight': "); ok {
		weight, _, _ := strings.Cut(rest, ",")
		return text.IsZero(strings.TrimRight(weight, "} \r"))
	}
	if l.weight < 0 {
		return false
	}
	k := kindOf(r.cell(l.weight))
	return k == zero || k == dash || k == blank
}

// nearlyAll is the share of all pairs that makes a list a melted matrix. Melting
// may drop the missing values.
const nearlyAll = 0.95

// zerosAreEdges weighs whether a pair of weight zero is an edge. It is, unless the
// list has every pair: then it may be a matrix that has been melted, zeros and all.
func (l *list) zerosAreEdges() graphio.Choice {
	left, right := l.classes[0].len(), l.classes[1].len()
	pairs := float64(left) * float64(right)
	if l.OneMode == graphio.Yes {
		pairs -= float64(left)
	}
	if l.weight < 0 || min(left, right) < 2 && !l.isStacked() || float64(len(l.pairs)) < nearlyAll*pairs {
		return graphio.Yes
	}
	if float64(len(csr.Build(left, right, l.pairs)[0].Adjacent)) < nearlyAll*pairs {
		return graphio.Yes
	}
	found := !l.header && l.weighsZero(&l.first)
	for c := l.body.fork(); !found && c.next(); {
		found = l.weighsZero(&c.row)
	}
	if found {
		return graphio.Open
	}
	return graphio.Yes
}

func (l *list) errZeros() error {
	return l.first.errorf("the list has every pair, and some have the weight zero, so it could be a melted matrix")
}
