package job

import (
	"context"
	"errors"
	"testing"
)

func cancellable(t *testing.T) (*Job, context.CancelFunc) {
	ctx, cancel := context.WithCancel(t.Context())
	j, err := Start(ctx, Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return j, cancel
}

func TestStoppedAtLooksFirstAndThenSeldom(t *testing.T) {
	j, cancel := cancellable(t)
	looks := func() (n int) {
		for turn := range pollSteps {
			if j.StoppedAt(turn) {
				n++
			}
		}
		return n
	}
	if looks() != 0 {
		t.Error("a live job has stopped")
	}
	cancel()
	if n := looks(); !j.StoppedAt(0) || n < 2 || n > pollSteps/100 {
		t.Errorf("%d looks in %d turns; the first turn looks: %v", n, pollSteps, j.StoppedAt(0))
	}
}

func TestPollerNoticesInTimeAndForGood(t *testing.T) {
	j, cancel := cancellable(t)
	p := j.Poller()
	if p.Stopped(10*pollSteps) || p.Err() != nil {
		t.Fatal("a live job has stopped")
	}
	cancel()
	if p.Stopped(pollSteps) || p.Err() != nil {
		t.Error("it looked before it was due")
	}
	for _, steps := range []int{1, 0, 1} {
		if !p.Stopped(steps) || !errors.Is(p.Err(), context.Canceled) {
			t.Errorf("after %d more steps the error is %v", steps, p.Err())
		}
	}
	if fresh := j.Poller(); !fresh.Stopped(0) {
		t.Error("a new poller did not look at its first call")
	}
}
