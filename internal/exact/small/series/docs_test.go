package series

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// written returns a series as the manual writes it.
func written(series []uint64) string {
	var text string
	for n, word := range series {
		c, sign := int64(word), " + "
		if c < 0 {
			c = -c
			sign = " − "
		}
		term := fmt.Sprint(c) + []string{"", "x", "x²", "x³", "x⁴"}[n]
		if c == 1 && n > 0 {
			term = term[1:]
		}
		if c != 0 {
			text += sign + term
		}
	}
	return strings.TrimPrefix(text, " + ")
}

func TestTheManualsExample(t *testing.T) {
	const (
		a, b, c, d, e, f = 0, 1, 2, 3, 4, 5
		order            = 4
	)
	g := adjacent(bipartite.New(3, 3, []bipartite.Edge{{U: 0, V: 0}, {U: 0, V: 1}, {U: 1, V: 0}, {U: 1, V: 1}, {U: 1, V: 2}, {U: 2, V: 2}}))
	j := testkit.Job(t, job.Settings{})
	expect := func(file, text string) {
		if !strings.Contains(string(testkit.Must(os.ReadFile("../../../../docs/"+file))), text) {
			t.Errorf("%s lacks %q", file, text)
		}
	}
	walk := func(v int32, order int, deleted ...int32) (ratio, term []uint64) {
		w := newWalkTree(g)
		w.prepare(j, ring{}, model{order: order})
		for _, u := range deleted {
			w.remove(u)
		}
		term = w.walk(v)
		return w.scratch[order].counted, term
	}
	for _, node := range []struct {
		vertex  int32
		order   int
		deleted []int32
	}{
		{a, 4, nil}, {d, 3, []int32{a}}, {b, 2, []int32{a, d}}, {e, 1, []int32{a, d, b}},
		{e, 3, []int32{a, d}}, {b, 2, []int32{a, d, e}}, {f, 1, []int32{a, d, e, b}},
	} {
		ratio, _ := walk(node.vertex, node.order, node.deleted...)
		expect("series.svg", ">"+written(ratio)+"<")
	}
	const isolated = "each of d, e and f"
	rows := []string{a: "a", b: "b", c: "c", d: isolated, e: isolated, f: isolated}
	var deleted []int32
	sums := make([]uint64, order+1)
	for v := range int32(len(rows)) {
		ratio, term := walk(v, order, deleted...)
		expect("series.md", fmt.Sprintf("| %s | %s | %s |", rows[v], written(ratio), written(term)))
		ring{}.addScaled(sums, term, 1)
		deleted = append(deleted, v)
	}
	expect("series.md", "| sum | | "+written(sums)+" |")
	var z []uint64
	for _, sets := range testkit.Must(Sizes(j, g, order).Run(j)) {
		z = append(z, sets.Uint64())
	}
	expect("series.md", "Z = "+written(z)+",")
}
