package estimate

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/estimate/chains"
	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A marginalsRun estimates the marginals of the folded components that the exact engine
// has not solved, by chains on all of them together.
type marginalsRun struct {
	eps, logDelta float64 // the latter is what no run of the chains has had yet
	seeds         rand.Source
	planner       planner
	folding       *hardcore.Folding
	open          []hardcore.Core
	inputs        []hardcore.Input // of the open cores' components
	chances       []float64        // by the input's numbers
	solved        []solvedComponent
	run           *chains.Marginals
	spent         float64 // but for the present run
}

// Marginals returns each vertex's chance to be in the set, by the input's numbers. With
// probability 1 - delta all are within eps of the truth.
func Marginals(j *job.Job, in hardcore.Input, eps, delta float64, withExact bool, seeds rand.Source) ([]float64, error) {
	folding, err := hardcore.Fold(j, in)
	if err != nil {
		return nil, err
	}
	m := &marginalsRun{eps: eps - folding.UnfoldError(), logDelta: num.Log(delta), seeds: seeds, planner: planner{j.WorkLimit},
		folding: folding, open: folding.Cores, chances: make([]float64, in.Graph.Len())}
	if m.eps <= 0 {
		return nil, &Refusal{Need: math.Inf(1)}
	}
	race := Race{Refiner: m, Graph: in.Graph, Optimistic: true}
	if withExact {
		race.Exact = m.solveExactly
		m.inputs, err = splitByCores(j, in, folding.Cores)
		if err != nil {
			return nil, err
		}
	}
	if err := race.Run(j); err != nil {
		return nil, err
	}
	return m.finish(), nil
}

// splitByCores returns each core's component, as it was given.
func splitByCores(j *job.Job, in hardcore.Input, cores []hardcore.Core) ([]hardcore.Input, error) {
	components := make([][]int32, len(cores))
	for i, core := range cores {
		components[i] = core.Component
	}
	return in.Split(j, components...)
}

func (m *marginalsRun) Done() bool { return len(m.open) == 0 || m.run != nil && m.run.Done() }

func (m *marginalsRun) TwoPhases() bool { return m.run != nil && m.run.TwoPhases() }

func (m *marginalsRun) Spent() float64 {
	if m.run == nil {
		return m.spent
	}
	return m.spent + m.run.Spent()
}

func (m *marginalsRun) Forecast() float64 {
	if m.run == nil {
		return 0
	}
	return m.run.Forecast()
}

func (m *marginalsRun) Refine(j *job.Job, allowance float64) (helped bool, err error) {
	if m.run != nil {
		return m.run.Refine(j, allowance)
	}
	models := make([]hardcore.Model, len(m.open))
	for i, core := range m.open {
		models[i] = core.Model
	}
	union := hardcore.Union(models, make([]bool, len(models)))
	m.run, err = chains.NewMarginals(j, union, m.eps, m.logDelta+num.Log1p(-regroupShare), m.seeds)
	m.logDelta += num.Log(regroupShare)
	return true, err
}

// solveExactly takes out of the chains' hands the components that the exact engine solves.
func (m *marginalsRun) solveExactly(j *job.Job) error {
	var open []hardcore.Core
	var inputs []hardcore.Input
	refusal, err := offerEach(j, len(m.open), func(j *job.Job, i int) (float64, error) {
		in, core := m.inputs[i], m.open[i]
		chances, work, err := m.solve(j, in)
		if errors.Is(err, fault.ErrTooLarge) {
			open = append(open, core)
			inputs = append(inputs, in)
		}
		if err == nil {
			m.solved = append(m.solved, solvedComponent{core.Component, chances})
		}
		return work, err
	})
	if len(open) < len(m.open) {
		m.spent = m.Spent()
		m.run = nil
	}
	m.open, m.inputs = open, inputs
	if err != nil || len(open) == 0 {
		return err
	}
	return refusal
}

// solve returns the exact engine's chances for one component, and their price.
func (m *marginalsRun) solve(j *job.Job, in hardcore.Input) ([]float64, float64, error) {
	if err := m.planner.refuse(j, in.Graph); err != nil {
		return nil, 0, err
	}
	chances, work, err := follow(exact.Call{Job: j, Graph: problem.TwoSided(in.Graph)}.RealMarginals(in.Weights))(j)
	if err == nil && chances.Error > m.eps {
		err = fault.ErrTooLarge
	}
	return chances.In, work, err
}

// finish unfolds the chains' estimates, and lays the exact ones over them.
func (m *marginalsRun) finish() []float64 {
	next := 0
	for side := range 2 {
		for _, core := range m.open {
			from, to := core.Class(side)
			for _, v := range core.Vertices[from:to] {
				m.chances[v] = m.run.Chances()[next]
				next++
			}
		}
	}
	m.folding.Unfold(m.chances)
	for _, s := range m.solved {
		for i, v := range s.vertices {
			m.chances[v] = s.chances[i]
		}
	}
	return m.chances
}

// A solvedComponent is the exact engine's chances for some of the input's vertices.
type solvedComponent struct {
	vertices []int32
	chances  []float64
}
