package problem

import "github.com/sharpbis/bis/internal/exact/algebra"

// OutIsOne reports whether v is known to weigh 1 when it is Out, so that shutting
// it out costs no product.
func (g *Graph) OutIsOne(a *algebra.Semiring, v int32) bool { return g.Recipe(v).outIsOne(a) }

func (r *Recipe) outIsOne(a *algebra.Semiring) bool {
	switch r.How {
	case Single:
		shifts, ok := a.Shifts(r.Base)
		return ok && shifts[algebra.Out] == algebra.Shift{}
	case Twin, Tied, PendantImplying: // the whole is Out only if both parts are
		return r.First.outIsOne(a) && (r.Second == r.First || r.Second.outIsOne(a))
	}
	return false
}
