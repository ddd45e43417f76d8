package num

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
)

func start(tb testing.TB, ctx context.Context) *job.Job {
	j, err := job.Start(ctx, job.Settings{})
	if err != nil {
		tb.Fatal(err)
	}
	return j
}

func decimals(numbers []big.Int) (list []string) {
	for i := range numbers {
		list = append(list, numbers[i].String())
	}
	return list
}

func residuesOf(numbers []big.Int, m Modulus) (residues []uint64) {
	modulus := new(big.Int).SetUint64(uint64(m))
	if m == 0 {
		modulus.SetBit(modulus, wordBits, 1)
	}
	for i := range numbers {
		residues = append(residues, new(big.Int).Mod(&numbers[i], modulus).Uint64())
	}
	return residues
}

// The largest magnitudes of each size come back, with and without unlucky primes.
func TestIntegersAtTheirBound(t *testing.T) {
	j, rng := start(t, t.Context()), rand.New(rand.NewPCG(1, 1))
	for _, limit := range []uint64{0, 1 << 62, 5 << 47, 1<<30 + 1} {
		for flags := range 8 {
			c, unlucky := CRT{Limit: limit, Wraps: flags&1 != 0, Signed: flags&2 != 0}, flags&4 != 0
			for size := range 260 {
				want := make([]big.Int, 3)
				want[0].SetBit(&want[0], size, 1).Sub(&want[0], big.NewInt(1))
				if c.Signed {
					want[1].Neg(&want[0])
				}
				passes := 0
				got, err := c.Integers(j, int64(size), func(_ *job.Job, m Modulus) ([]uint64, error) {
					if limit != 0 && uint64(m) >= limit {
						t.Fatalf("the modulus %d is past %d", m, limit)
					}
					if unlucky && m != 0 && rng.IntN(20) == 0 {
						return nil, ErrUnlucky
					}
					passes++
					return residuesOf(want, m), nil
				})
				diff := cmp.Diff(decimals(want), decimals(got))
				if err != nil || diff != "" || passes != c.Moduli(int64(size)) {
					t.Fatalf("limit %d, flags %03b, size %d: %d passes, %v\n%s",
						limit, flags, size, passes, err, diff)
				}
			}
		}
	}
}

func TestModuliWasteLittle(t *testing.T) {
	var plain CRT
	wraps := CRT{Wraps: true}
	got := []int{plain.Moduli(0), plain.Moduli(62), plain.Moduli(63), plain.Moduli(629),
		wraps.Moduli(64), wraps.Moduli(65)}
	if diff := cmp.Diff([]int{1, 1, 2, 10, 1, 2}, got); diff != "" {
		t.Error(diff)
	}
}

var spacings = map[string]func(k uint64) uint64{
	"even":   func(k uint64) uint64 { return 7 + 3*k },
	"uneven": func(k uint64) uint64 { return k * k },
}

// The terms of (1 - x)^n come back from values that are written only at the flush.
func TestPolynomialOfBinomials(t *testing.T) {
	j := start(t, t.Context())
	for name, point := range spacings {
		var pending []func()
		c := CRT{Signed: true, Flush: func() {
			for _, write := range pending {
				write()
			}
			pending = nil
		}}
		for _, n := range []int{0, 1, 2, 3, 150} {
			want, calls := make([]big.Int, n+1), 0
			for k := range want {
				want[k].Mul(Binomial(n, k), big.NewInt(int64(1-k%2*2)))
			}
			at := func(_ *job.Job, f *Field, k int, s *Sample) error {
				calls++
				if calls == n+3 { // partway through the second prime
					return ErrUnlucky
				}
				s.X = f.FromWord(point(uint64(k)))
				pending = append(pending, func() { s.Y = f.Pow(f.Sub(f.One(), s.X), uint64(n)) })
				return nil
			}
			got, err := c.Polynomial(j, int64(n+1), n+1, at)
			if diff := cmp.Diff(decimals(want), decimals(got)); err != nil || diff != "" {
				t.Errorf("%s, n = %d: %v\n%s", name, n, err, diff)
			}
		}
	}
}

func TestCRTStops(t *testing.T) {
	zero := func(*job.Job, Modulus) ([]uint64, error) { return []uint64{0}, nil }
	few := CRT{Limit: 1 << 16}
	if _, err := few.Integers(start(t, t.Context()), 1e4, zero); !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("with too few primes: %v", err)
	}
	for name, point := range spacings {
		for _, last := range []int{3, 9} {
			ctx, cancel := context.WithCancel(t.Context())
			at := func(_ *job.Job, f *Field, k int, s *Sample) error {
				s.X = f.FromWord(point(uint64(k)))
				if k == last {
					cancel()
				}
				return nil
			}
			_, err := new(CRT).Polynomial(start(t, ctx), 1, 10, at)
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%s, cancelled at point %d: %v", name, last, err)
			}
			cancel()
		}
	}
}

func BenchmarkPolynomial(b *testing.B) {
	j := start(b, b.Context())
	for _, terms := range []int{1, 30, 1000} {
		for _, name := range []string{"even", "uneven"} {
			b.Run(fmt.Sprint(name, "/", terms), func(b *testing.B) {
				var c CRT
				point := spacings[name]
				for b.Loop() {
					c.Polynomial(j, 250, terms, func(_ *job.Job, f *Field, k int, s *Sample) error {
						*s = Sample{f.FromWord(point(uint64(k))), Residue(k * k * k)}
						return nil
					})
				}
			})
		}
	}
}
