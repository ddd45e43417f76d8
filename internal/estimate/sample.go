package estimate

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/estimate/chains"
	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
)

// Sample returns, ascending and by the caller's numbers, a set drawn exactly in proportion
// to its weight.
//
// To fall back on another method when coupling from the past is slow would bias the
// sample, since slow runs end in other sets than quick ones. So a trial with coins of its
// own decides beforehand which components go to the exact engine.
func Sample(j *job.Job, in hardcore.Input, withExact bool, seeds rand.Source) ([]int32, error) {
	model := in.Model()
	trial, err := chains.NewTrial(j, model, seeds)
	if err != nil {
		return nil, err
	}
	var set []int32
	race, coupled := Race{Refiner: trial, Graph: in.Graph, Optimistic: true}, in
	if withExact {
		var components componentFinder
		planner := planner{j.WorkLimit}
		race.Exact = func(j *job.Job) error {
			if trial.Done() {
				return fault.ErrTooLarge
			}
			slow, quick, err := components.split(j, in, trial.Apart())
			if err != nil {
				return err
			}
			if err := planner.refuse(j, slow.Graph); err != nil {
				return err
			}
			set, err = sampleExactly(j, slow, seeds)
			if err == nil {
				coupled = quick
			}
			return err
		}
	}
	if err := race.Run(j); err != nil {
		return nil, err
	}
	if coupled.Graph.Len() == 0 {
		return set, nil
	}
	if coupled.Graph != in.Graph {
		model = coupled.Model()
	}
	drawn, ok, err := trial.Draw(j, model, j.WorkLimit-trial.Spent(), seeds)
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, &Refusal{Spent: j.WorkLimit, Need: 2 * j.WorkLimit}
	}
	for _, v := range drawn {
		set = append(set, coupled.Vertices[v])
	}
	slices.Sort(set)
	return set, nil
}

// sampleExactly returns a set from the exact engine, by the caller's numbers.
func sampleExactly(j *job.Job, in hardcore.Input, seeds rand.Source) ([]int32, error) {
	weights := make([]*big.Rat, in.Graph.Len())
	for v := range weights {
		weights[v] = new(big.Rat).SetFloat64(in.Weight(int32(v)))
	}
	sampler, _, err := follow(exact.Call{Job: j, Graph: problem.TwoSided(in.Graph)}.WeightedSampler(weights))(j)
	if err != nil {
		return nil, err
	}
	set, err := sampler.Draw(j, rand.New(seeds))
	for i, v := range set {
		set[i] = in.Vertices[v]
	}
	return set, err
}

// A componentFinder labels the components of one input, when it is first asked.
type componentFinder struct{ label []int32 }

// split returns the components that hold any of the given vertices, and the others.
func (f *componentFinder) split(j *job.Job, in hardcore.Input, vertices []int32) (with, without hardcore.Input, err error) {
	if f.label == nil {
		traversal, err := in.Graph.Components(j)
		if err != nil {
			return with, without, err
		}
		f.label = traversal.Labels()
	}
	held := make([]bool, in.Graph.Len())
	for _, v := range vertices {
		held[f.label[v]] = true
	}
	var inside, outside []int32
	for v, label := range f.label {
		if held[label] {
			inside = append(inside, int32(v))
		} else {
			outside = append(outside, int32(v))
		}
	}
	parts, err := in.Split(j, inside, outside)
	if err != nil {
		return with, without, err
	}
	return parts[0], parts[1], nil
}
