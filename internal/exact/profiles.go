package exact

import (
	"math/big"

	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/job"
)

// profiles holds N(l, ·) for every l, from the smaller class. Every count without
// weights follows from it, which is how a method that cannot sum gives totals.
type profiles struct {
	bySize     [][]*big.Int
	others     int // the size of the other class
	transposed bool
}

// profiles is the route to every profile by the forced method, which cannot sum.
func (c Call) profiles() Route[profiles] {
	m := c.Method.row()
	g := c.Graph.Bipartite()
	transposed := g.Right < g.Left
	if transposed {
		g = g.Transposed()
	}
	route := Route[profiles]{Method: m.method}
	var parts []Route[[]*big.Int]
	// Once past the limit the route will be refused, and further prices are of no use.
	for l := 0; l <= g.Left && route.Cost.Work <= c.Job.WorkLimit && c.Job.Err() == nil; l++ {
		part := m.neighborhoods(c.Job, g, l)
		parts = append(parts, part)
		route.Cost.Work += part.Cost.Work
		route.Cost.Memory = max(route.Cost.Memory, part.Cost.Memory)
	}
	route.run = func(j *job.Job) (profiles, error) {
		p := profiles{others: g.Right, transposed: transposed}
		for l, part := range parts {
			n, err := part.run(j.Part(float64(l)/float64(len(parts)), float64(l+1)/float64(len(parts))))
			if err != nil {
				return p, err
			}
			p.bySize = append(p.bySize, n)
		}
		return p, nil
	}
	return route
}

func (c Call) jointByProfiles() Route[[][]*big.Int] {
	g := c.Graph.Bipartite()
	many := float64(max(g.Left, g.Right))
	extra := jointNumbers(g)
	// Each entry sums a profile against binomials, which are as long as a class.
	extra.Work *= many * (1 + many/numberBytes/wordBits)
	extra.Memory *= 1 + many/numberBytes/8
	return then(c.profiles(), func(j *job.Job, p profiles) ([][]*big.Int, error) {
		joint := make([][]*big.Int, g.Left+1)
		for a := range joint {
			joint[a] = make([]*big.Int, g.Right+1)
			for b := range joint[a] {
				listed, rest := a, b
				if p.transposed {
					listed, rest = b, a
				}
				sets, err := profile.WithRight(j.Err, p.bySize[listed], p.others, rest)
				if err != nil {
					return nil, err
				}
				joint[a][b] = sets
			}
		}
		return joint, nil
	}).plus(extra)
}
