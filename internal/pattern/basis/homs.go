package basis

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/pattern/canon"
	"github.com/sharpbis/bis/internal/pattern/colored"
	"github.com/sharpbis/bis/internal/pattern/enumerate"
	"github.com/sharpbis/bis/internal/pattern/hom"
)

// A Host is a graph that obeys the rules of the bases that it is used with.
type Host struct {
	g *colored.Host

	census  *enumerate.Census // nil unless listing is allowed, and fits the limits
	listing job.Cost
}

// NewHost returns a host in which each connected pattern is counted on its own.
func NewHost(g *colored.Host) *Host { return &Host{g: g, listing: job.Cost{Work: math.Inf(1)}} }

// AllowListing lets the counts for patterns of up to the given size come from one
// list of the host's connected sets, where that is cheaper.
func (h *Host) AllowListing(j *job.Job, size int) error {
	census := enumerate.NewCensus(h.g, size)
	if census == nil {
		return nil
	}
	cost, err := census.Estimate(j)
	if err == nil && j.Fits(cost) {
		h.census, h.listing = census, cost
	}
	return err
}

// leastCountWork is the work of planning one count, and of a few passes over the host.
func (h *Host) leastCountWork() float64 {
	const planWork, passWork = 5e4, 20
	return planWork + passWork*float64(h.g.Len()+len(h.g.Adjacent))
}

// A HomPlan is ready to count the homomorphisms from every pattern to one host.
type HomPlan struct {
	Cost job.Cost

	b     *Basis
	host  *Host
	plans []*hom.Plan // by component; nil if the connected sets are listed
}

// PlanHoms chooses how to count. It may give up once the cost is past the job's limits,
// so the caller must admit the cost.
func (b *Basis) PlanHoms(j *job.Job, host *Host) (*HomPlan, error) {
	if host.census == nil {
		return b.planComponents(j, host)
	}
	if host.listing.Work > float64(len(b.components))*host.leastCountWork() {
		limited := *j
		limited.WorkLimit = min(j.WorkLimit, host.listing.Work)
		if p, err := b.planComponents(&limited, host); err != nil || limited.Fits(p.Cost) {
			return p, err
		}
	}
	return &HomPlan{Cost: host.listing, b: b, host: host}, nil
}

func (b *Basis) planComponents(j *job.Job, host *Host) (*HomPlan, error) {
	prepared, err := hom.NewHost(j, host.g)
	if err != nil {
		return nil, err
	}
	p := &HomPlan{b: b, host: host, plans: make([]*hom.Plan, len(b.components))}
	var component canon.Pattern
	for i, key := range slices.Backward(b.components) { // the costly ones were met last
		component.Decode(key)
		p.plans[i], err = prepared.Plan(j, component.Graph())
		if err != nil {
			return nil, err
		}
		p.Cost.Work += p.plans[i].Cost.Work
		p.Cost.Memory = max(p.Cost.Memory, p.plans[i].Cost.Memory)
		if !j.Fits(p.Cost) {
			break
		}
	}
	return p, nil
}

// Count returns Hom for each pattern, as a product over its components.
func (p *HomPlan) Count(j *job.Job) ([]*big.Int, error) {
	countComponents := p.oneByOne
	if p.plans == nil {
		countComponents = p.byListing
	}
	counts, err := countComponents(j)
	if err != nil {
		return nil, err
	}
	homs := make([]*big.Int, p.b.Len())
	for i, pattern := range p.b.patterns {
		if err := j.Err(); err != nil {
			return nil, err
		}
		homs[i] = big.NewInt(1)
		for _, c := range pattern.components {
			homs[i].Mul(homs[i], counts[c])
		}
	}
	return homs, nil
}

// Solve returns Ind for each pattern.
func (p *HomPlan) Solve(j *job.Job) ([]*big.Int, error) {
	homs, err := p.Count(j)
	if err != nil {
		return nil, err
	}
	return p.b.HomToInd(j, homs)
}

// oneByOne returns Hom for each component from its own plan. The workers share each of
// the costly plans, and then take the others one apiece, which keeps them all busy even
// where a hub is most of the work.
func (p *HomPlan) oneByOne(j *job.Job) ([]*big.Int, error) {
	counts := make([]*big.Int, len(p.plans))
	var cheap []int
	var done float64
	for i, plan := range p.plans {
		share := plan.Cost.Work / max(p.Cost.Work, 1)
		if workers := float64(j.Workers); share*workers < cheapShare && plan.Cost.Memory*workers <= float64(j.MemoryLimit) {
			cheap = append(cheap, i)
			continue
		}
		var err error
		counts[i], err = plan.Count(j.Part(done, done+share))
		if err != nil {
			return nil, err
		}
		done += share
	}
	alone := j.Part(0, 0)
	alone.Workers = 1
	return counts, j.Each(len(cheap), func(_, i int) (err error) {
		j.Report(done + (1-done)*float64(i)/float64(len(cheap)))
		counts[cheap[i]], err = p.plans[cheap[i]].Count(alone)
		return err
	})
}

// cheapShare is the part of one worker's load up to which a plan is cheap.
const cheapShare = 0.25

// byListing returns Hom for each component from a census of the connected sets. The
// image of a connected pattern is connected, so its row of Surj·Ind needs only the
// connected entries of Ind.
func (p *HomPlan) byListing(j *job.Job) ([]*big.Int, error) {
	b := p.b
	found, err := p.host.census.Count(j)
	if errors.Is(err, enumerate.ErrFull) {
		p, err = b.planComponents(j, p.host)
		if err != nil {
			return nil, err
		}
		if err := j.Admit(p.Cost, "smaller patterns"); err != nil {
			return nil, err
		}
		return p.oneByOne(j)
	}
	if err != nil {
		return nil, err
	}
	ind := make([]*big.Int, b.Len())
	for i := range ind {
		ind[i] = new(big.Int).SetUint64(found[b.Key(i)])
	}
	homs, err := b.IndToHom(j, ind)
	if err != nil {
		return nil, err
	}
	counts := make([]*big.Int, len(b.components))
	for i, key := range b.components {
		counts[i] = homs[b.index[key]]
	}
	return counts, nil
}
