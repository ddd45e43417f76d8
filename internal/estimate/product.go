package estimate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/estimate/chains"
	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// foldSteps is the price of folding, for each vertex and edge.
	foldSteps = 60

	// Components whose certain bounds are narrow are left at that, as long as they take
	// no more than settledShare of the width between them.
	settledShare = 1.0 / 8

	// Each grouping of the components leaves this share of δ to later ones.
	regroupShare = 1.0 / 32

	// widthRoom is the share of the width that is kept for rounding the product.
	widthRoom = 1.0 / 1024
)

// A product estimates a partition function by folding it into components, and annealing
// those that are not known otherwise.
//
// Components whose chains meet are annealed as one graph, each with its lighter class on
// the same side. Their variances then add up, where separate intervals would add their
// widths. A component whose chains stay apart is annealed alone, so that it spoils no other.
type product struct {
	input   hardcore.Input
	goal    chains.Goal // its LogDelta is what no group has had yet
	seeds   rand.Source
	planner planner

	folding *hardcore.Folding // nil before the first stage
	parts   []*part           // by core
	groups  []*group          // nil until the open parts are grouped
	earlier num.Interval      // what was known before the present groups
	spent   float64           // but for the present groups, as is paths
	paths   int64
}

// A part is a component that does not fold away.
type part struct {
	hardcore.Core
	input  hardcore.Input // the component as it was given; set when first needed
	bounds num.Interval   // certain, for the core
	known  Result         // certain, for the whole component
	solved bool           // by the exact engine
	group  *group         // nil unless it is being annealed
}

// A group is the annealing of one or more parts.
type group struct {
	*chains.Annealing
	exhausted bool
}

func (p *product) fold(j *job.Job) error {
	folding, err := hardcore.Fold(j, p.input)
	if err != nil {
		return err
	}
	parts := make([]*part, len(folding.Cores))
	for i, core := range folding.Cores {
		bounds, err := core.Bounds(j)
		if err != nil {
			return err
		}
		whole := bounds.Mul(core.Factor)
		parts[i] = &part{Core: core, bounds: bounds, known: Result{Interval: whole, Value: whole.Lo}}
		p.spent += core.BoundsWork()
	}
	p.folding = folding
	p.parts = parts
	p.spent += float64(foldSteps * Size(p.input.Graph))
	p.earlier = p.multiply().Interval
	return nil
}

// multiply multiplies out what is known of the parts and the groups.
func (p *product) multiply() Result {
	r := Result{Interval: p.folding.Trees, Value: p.folding.Trees.Middle(), Samples: p.paths}
	times := func(a num.Interval, value num.Float) {
		r.Interval = r.Mul(a)
		r.Value = r.Value.Mul(value)
	}
	for _, part := range p.parts {
		if part.group == nil {
			times(part.known.Interval, part.known.Value)
		} else {
			times(part.Factor, part.Factor.Middle())
		}
	}
	for _, g := range p.groups {
		times(g.Interval(), g.Value())
		r.Samples += g.Paths()
	}
	return r
}

func (p *product) result() Result {
	r := p.multiply()
	r.Interval = r.Cut(p.earlier)
	r.Value = r.Clamp(r.Value)
	return r
}

func (p *product) Done() bool { return p.folding != nil && p.result().Width() <= p.goal.Width }

func (p *product) Spent() float64 {
	spent := p.spent
	for _, g := range p.groups {
		spent += g.Spent()
	}
	return spent
}

func (p *product) Forecast() (steps float64) {
	if p.groups == nil {
		return chains.LeastWork(p.input.Graph, p.goal.Width)
	}
	for _, g := range p.groups {
		if !g.Done() {
			steps += g.Forecast()
		}
	}
	if steps == 0 { // rounding has taken all the width
		return math.Inf(1)
	}
	return steps
}

func (p *product) twoPhases() bool { return slices.ContainsFunc(p.groups, (*group).TwoPhases) }

// Refine folds, or groups the parts, or takes a stage in each group.
func (p *product) Refine(j *job.Job, allowance float64) (helped bool, err error) {
	switch {
	case p.folding == nil:
		return true, p.fold(j)
	case p.groups == nil:
		return true, p.regroup(j, allowance)
	case len(p.groups) == 1:
		if p.groups[0].Done() {
			return false, nil
		}
		return p.groups[0].Refine(j, allowance)
	}
	open := slices.DeleteFunc(slices.Clone(p.groups), func(g *group) bool { return g.exhausted || g.Done() })
	for _, g := range open {
		advanced, err := g.Refine(j.Part(0, 0), allowance/float64(len(open)))
		if err != nil {
			return false, err
		}
		g.exhausted = !advanced
	}
	return len(open) > 0, nil
}

// regroup starts to anneal the parts whose bounds are wide.
func (p *product) regroup(j *job.Job, allowance float64) error {
	var open []*part
	width := float64(p.goal.Width*(1-widthRoom)) - p.folding.Trees.Width()
	for _, part := range p.parts {
		if own := part.known.Width(); part.solved || own <= settledShare*p.goal.Width/float64(len(p.parts)) {
			width -= own
		} else {
			width -= part.Factor.Width()
			open = append(open, part)
		}
	}
	teams, flipped, err := p.sort(j, open, allowance)
	if err != nil {
		return err
	}
	// A wider share goes to a larger group, whose work it saves more of.
	models, shares := make([]hardcore.Model, len(teams)), 0.0
	for i, team := range teams {
		models[i] = hardcore.Union(modelsOf(team), flipped[i])
		shares += math.Sqrt(Size(models[i].Graph))
	}
	logDelta := p.goal.LogDelta + num.Log((1-regroupShare)/float64(max(len(teams), 1)))
	p.goal.LogDelta += num.Log(regroupShare)
	p.groups = []*group{}
	for i, team := range teams {
		certain := num.Point(num.NewFloat(1))
		for _, part := range team {
			certain = certain.Mul(part.bounds)
		}
		goal := chains.Goal{Width: max(width*math.Sqrt(Size(models[i].Graph))/shares, num.Roundoff), LogDelta: logDelta}
		run, err := chains.Anneal(j, models[i], certain, goal, p.seeds)
		if err != nil {
			return err
		}
		g := &group{Annealing: run}
		for _, part := range team {
			part.group = g
		}
		p.groups = append(p.groups, g)
	}
	return nil
}

// sort returns the parts of each group, and for each part whether to exchange its classes.
func (p *product) sort(j *job.Job, open []*part, allowance float64) (teams [][]*part, flipped [][]bool, err error) {
	survey := chains.Survey{Apart: make([]bool, len(open)), LeftHeavy: make([]bool, len(open))}
	if len(open) > 1 {
		survey, err = chains.NewSurvey(j, modelsOf(open), allowance, p.seeds)
		if err != nil {
			return nil, nil, err
		}
		p.spent += survey.StepsTaken
	}
	pool := -1
	for i, part := range open {
		team := pool
		if survey.Apart[i] || pool < 0 {
			team = len(teams)
			teams = append(teams, nil)
			flipped = append(flipped, nil)
		}
		if !survey.Apart[i] {
			pool = team
		}
		teams[team] = append(teams[team], part)
		flipped[team] = append(flipped[team], survey.LeftHeavy[i])
	}
	return teams, flipped, nil
}

func modelsOf(parts []*part) []hardcore.Model {
	models := make([]hardcore.Model, len(parts))
	for i, part := range parts {
		models[i] = part.Model
	}
	return models
}

// solveExactly offers the open parts to the exact engine, the smallest first.
// It returns the engine's last refusal, or else ErrTooLarge.
func (p *product) solveExactly(j *job.Job) error {
	if err := p.splitInput(j); err != nil {
		return err
	}
	open := slices.DeleteFunc(slices.Clone(p.parts), func(part *part) bool { return part.solved })
	refusal, err := offerEach(j, len(open), func(j *job.Job, i int) (float64, error) {
		part := open[i]
		if err := p.planner.refuse(j, part.input.Graph); err != nil {
			return 0, err
		}
		sum, work, err := follow(exact.Call{Job: j, Graph: problem.TwoSided(part.input.Graph)}.Real(part.input.Weights))(j)
		if err == nil {
			p.disband(part.group)
			part.known = Result{Interval: num.Interval{Lo: sum.Lo, Hi: sum.Hi}, Value: sum.Value}
			part.solved = true
			p.spent += work
		}
		return work, err
	})
	return cmp.Or(err, refusal)
}

// splitInput gives each part its input, unless it has it.
func (p *product) splitInput(j *job.Job) error {
	if len(p.parts) == 0 || p.parts[0].input.Graph != nil {
		return nil
	}
	inputs, err := splitByCores(j, p.input, p.folding.Cores)
	for i, in := range inputs {
		p.parts[i].input = in
	}
	return err
}

// disband ends all the groups if g is one, and keeps their result. The parts that are
// still open are then grouped afresh.
func (p *product) disband(g *group) {
	if g == nil {
		return
	}
	r := p.result()
	p.earlier = r.Interval
	p.paths = r.Samples
	p.spent = p.Spent()
	p.groups = nil
	for _, part := range p.parts {
		part.group = nil
	}
}
