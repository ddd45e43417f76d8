package engine

import (
	"math/big"
	"testing"

	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// Package count tests the engine against the definition.

func prepare(t *testing.T, name string, s job.Settings, o Options) (*job.Job, *Engine) {
	j := testkit.Job(t, s)
	g := testkit.Must(convert.Graph(testkit.Must(workload.Generate(name))))
	return j, testkit.Must(Prepare(j, problem.TwoSided(g), algebra.Total(), o))
}

func TestShardsOfTheHybrid(t *testing.T) {
	const name, shards = "heavy-300-100-740-1", 4
	j, whole := prepare(t, name, job.Settings{}, Options{})
	if name := whole.dearest().row.name; name != "hybrid" {
		t.Fatalf("the solver is %s", name)
	}
	sum, fingerprints := new(big.Int), map[uint64]bool{}
	for index := range shards { // each on a differently set machine
		settings := job.Settings{Workers: 1 + index, MemoryLimit: 1 << (24 + index)}
		j, e := prepare(t, name, settings, Options{Shard: Shard{index, shards}})
		if e.Cost().Work > whole.Cost().Work*3/4 {
			t.Errorf("shard %d takes %.2g steps of %.2g", index, e.Cost().Work, whole.Cost().Work)
		}
		sum.Add(sum, testkit.Must(e.Sum(j)).Int())
		fingerprints[e.Fingerprint()] = true
	}
	if diff := testkit.Diff(testkit.Must(whole.Sum(j)).Int(), sum); diff != "" || len(fingerprints) != 1 {
		t.Errorf("%d fingerprints, and the sum (-want +got):\n%s", len(fingerprints), diff)
	}
}

func TestFingerprintFollowsTheSplit(t *testing.T) {
	_, e := prepare(t, "regular-40-3-1", job.Settings{}, Options{Shard: Shard{0, 2}})
	core, pieces := e.reduced.Cores[0], e.shard.pieces
	before := fingerprintOf(core, pieces)
	pieces[0].owner++
	reassigned := fingerprintOf(core, pieces)
	pieces[0].owner--
	pieces[0].fixed, _ = core.Split(pieces[0].fixed, pieces[0].pivot)
	if refined := fingerprintOf(core, pieces); reassigned == before || refined == before {
		t.Errorf("the fingerprints are %x, %x with another owner, and %x with another piece", before, reassigned, refined)
	}
}
