package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/sharpbis/bis/count"
)

// A flagError is an error of the library's, in this program's words.
type flagError struct {
	error
	text string
}

func (e flagError) Error() string { return e.text }

func (e flagError) Unwrap() error { return e.error }

// flagNames has the longer of two phrases first.
var flagNames = strings.NewReplacer(
	"WorkLimit", "-work", "MemoryLimit", "-memory", "Workers", "-workers",
	"leaving Method at Auto", "leaving out -method", "Method", "-method",
	"Auto", "auto", "Sweep", "sweep", "Branch", "branch", "Subsets", "subsets", "Series", "series",
	"leave Shard at zero", "leave out -shard", "Shard with a Count of", "-shard i/n with an n of",
	"approx.Total or approx.ProbableTotal", "-probable", "approx.ProbableTotal", "-probable", "ProbableTotal", "-probable",
	"MaxSize, MaxSet and MaxSets", "-max-size, -max-set and -list max",
	"MaxSize", "-max-size", "MaxSets", "-list max", "MaxSet", "-max-set", "LeftSizes", "-left-sizes", "Sizes", "-sizes",
)

// inFlags rewords an error. A remedy, if there is one, replaces the error's own list
// of things to try.
func inFlags(err error, remedy string) error {
	if err == nil {
		return nil
	}
	estimatorName, accuracyName := regexp.MustCompile(`approx\.\w+`), regexp.MustCompile(` (eps|delta)\b`)
	text := estimatorName.ReplaceAllString(flagNames.Replace(err.Error()), "-estimate")
	text = accuracyName.ReplaceAllString(text, " -$1")
	if remedy != "" {
		// The library's advice follows what a refusal says was needed.
		libraryAdvice := regexp.MustCompile(`; (raise|try|no higher limit|an exact answer|an -eps) .*`)
		text = libraryAdvice.ReplaceAllString(text, "") + "\n" + remedy
	}
	return flagError{err, text}
}

const (
	// Limits below these are raised first, since that is cheap.
	usualWork, usualMemory = 1e13, 4 << 30

	// A count that needs more than a day of one core, or this memory, is better
	// estimated, or asked in a smaller form.
	practicalWork, practicalMemory = 1e14, 64 << 30

	// quickWork is a few seconds. No lower limit is worth advising, since a forecast
	// that was made under it is rough.
	quickWork = 5e9

	// limitMargin allows for another plan under another limit.
	limitMargin = 2

	// pricingTime is the longest that a refusal waits for the price of its remedy.
	pricingTime = 2 * time.Second
)

// exactRemedy names the flag that will get past the refusal of an exact count, or
// returns nothing if the library's advice is all there is.
func (a asking) exactRemedy(err error) string {
	if !errors.Is(err, count.ErrTooLarge) {
		return ""
	}
	limit, priced := errors.AsType[*count.LimitError](err)
	hopeless := priced && limit.WorkLimit == 0 && limit.MemoryLimit == 0
	if remedy := a.changeOfSetting(hopeless); remedy != "" {
		return remedy
	}
	switch {
	case a.estimate == nil || a.sharded():
		return ""
	case a.call.Problem == count.ProblemTotal:
		return "Try -probable, which estimates it."
	}
	return "Try -estimate."
}

// changeOfSetting looks for one setting under which the count is admitted. It prices
// each, since the figure in a refusal is that of a plan cut short. For a count that
// seems hopeless, it tries only a forced method and limits that are below the usual.
func (a asking) changeOfSetting(hopeless bool) string {
	ctx, cancel := context.WithTimeout(a.ctx, pricingTime)
	defer cancel()
	given := a.counter
	work, bytes := given.Limits()
	memory := float64(bytes)
	admitted := func(method count.Method, work, memory float64) (count.Cost, bool) {
		c := count.Counter{Workers: given.Workers, Shard: given.Shard, Method: method, WorkLimit: work, MemoryLimit: int64(memory)}
		cost, err := c.CostOf(ctx, a.g, a.call)
		return cost, err == nil && cost.Work <= work && cost.Memory <= memory
	}
	if given.Method != count.Auto {
		if _, ok := admitted(count.Auto, work, memory); ok {
			return "Try it without -method."
		}
	}
	if memory < usualMemory {
		if cost, ok := admitted(given.Method, work, usualMemory); ok {
			return tryMemory(limitMargin * max(cost.Memory, memory))
		}
	}
	if work < usualWork || work < practicalWork && !hopeless {
		if cost, ok := admitted(given.Method, practicalWork, memory); ok {
			return tryWork(limitMargin * max(cost.Work, work))
		}
	}
	if memory < practicalMemory && !hopeless {
		if cost, ok := admitted(given.Method, work, practicalMemory); ok {
			return tryMemory(limitMargin * max(cost.Memory, memory))
		}
	}
	return ""
}

func tryWork(steps float64) string {
	return fmt.Sprintf("Try -work %.0e.", roundedUp(max(steps, quickWork)))
}

func tryMemory(bytes float64) string {
	const mebibyte = 1 << 20
	return fmt.Sprintf("Try -memory %.0fM.", math.Ceil(bytes/mebibyte))
}

// roundedUp keeps one significant digit of a positive number.
func roundedUp(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	return math.Ceil(x/unit) * unit
}
