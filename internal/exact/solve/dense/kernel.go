package dense

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
	"github.com/sharpbis/bis/internal/num"
)

// A cell holds a residue in each of its lanes. For the portable kernel that is a
// num.Residue. For a vector kernel it is the bits of a float64: an integer between
// -p and p.
const (
	narrowLanes, wideLanes = 4, 8
	laneBytes              = 8
	wideCellBytes          = wideLanes * laneBytes
)

// primeLimit keeps the vector kernels exact: kernel_amd64.s has the proof.
const primeLimit = 5 << 47

// A machine runs a program for several sets of weights at once, one in each lane.
type machine struct {
	*program
	portable, narrow bool // even where the processor has a faster kernel

	job     *job.Job
	memory  []uint64 // the cells, end to end
	used    int      // lanes
	fields  [wideLanes]num.Field
	moduli  moduli
	scales  [wideLanes]num.Residue
	results [wideLanes]*num.Residue
}

// moduli are the constants of the vector kernels.
type moduli struct{ primes, reciprocals [wideLanes]float64 }

// lanesFor returns the lanes of a cell, for a program that runs for so many sets of
// weights. Wide cells touch twice the memory, which a few runs do not repay.
func (m *machine) lanesFor(sets int) int {
	if sets > wideLanes && m.vector() && hasWideKernel() && !m.narrow {
		return wideLanes
	}
	return narrowLanes
}

func (m *machine) load(j *job.Job, p *program, scope *memory.Scope) {
	m.program = p
	m.job = j
	m.used = 0 // a sum that was stopped may have left lanes open
	if needed := int(p.cells) * p.lanes; len(m.memory) < needed {
		// Pages cost nothing until they are touched, and then more than a pass over
		// them. So once the tables are large, they get all the room they usually need.
		const large, usual = 1 << 14, 1 << 22 // words
		words := 2 * needed
		if scope != nil && needed > large {
			words = max(words, usual)
		}
		// One cell more leaves room to align them, so that none straddles a cache line.
		space := memory.Scratch[uint64](scope, words+wideLanes)
		m.memory = space[-uintptr(unsafe.Pointer(&space[0]))%wideCellBytes/laneBytes:]
	}
}

func (m *machine) cell(at int32) []uint64 { return m.memory[int(at)*m.lanes:][:m.lanes] }

func (m *machine) vector() bool { return hasVectorKernel() && !m.portable }

// open begins a lane, whose sum times scale is in result after the next flush.
func (m *machine) open(f *num.Field, scale num.Residue, result *num.Residue) {
	if m.used == m.lanes {
		m.flush()
	}
	// A lane has its own field, so one run can serve the points of several primes.
	m.fields[m.used] = *f
	m.moduli.primes[m.used] = float64(f.Modulus())
	m.moduli.reciprocals[m.used] = 1 / float64(f.Modulus())
	m.scales[m.used] = scale
	m.results[m.used] = result
	m.used++
	m.set(zeroCell, 0)
	m.set(oneCell, f.One())
}

// set writes a cell in the lane that was opened last.
func (m *machine) set(at int32, x num.Residue) {
	lane := m.used - 1
	if m.vector() {
		m.cell(at)[lane] = math.Float64bits(float64(m.fields[lane].Word(x)))
	} else {
		m.cell(at)[lane] = uint64(x)
	}
}

func (m *machine) get(at int32, lane int) num.Residue {
	word, f := m.cell(at)[lane], &m.fields[lane]
	if m.vector() { // adding p makes it non-negative, and is exact below 2⁵³
		return f.FromWord(uint64(math.Float64frombits(word) + float64(f.Modulus())))
	}
	return num.Residue(word)
}

// flush runs the program for the open lanes. If the job ends, they get no results.
func (m *machine) flush() {
	if m.used == 0 {
		return
	}
	// An idle lane computes with zeros, since stale words could be slow denormals.
	for at := range m.constants {
		clear(m.cell(at)[m.used:])
	}
	// Neither the job nor the scheduler can interrupt assembly, so it gets a stretch at a time.
	const stretch = 32
	for instructions := range slices.Chunk(m.instructions, stretch) {
		switch {
		case m.job.Err() != nil:
			m.used = 0
			return
		case m.vector():
			m.runVector(instructions)
		default:
			m.runPortable(instructions)
		}
	}
	for lane := range m.used {
		*m.results[lane] = m.fields[lane].Mul(m.get(m.result, lane), m.scales[lane])
	}
	m.used = 0
}

func (m *machine) runPortable(instructions []instruction) {
	for _, in := range instructions {
		if in.vertices == 0 { // the loop below takes two cells a turn
			m.step(in.cells, in.op == opAdd)
			continue
		}
		at, strides := in.cells, m.strides[in.strides:][:in.vertices]
		for pair := uint(1); ; pair++ {
			m.step(at, in.op == opAdd)
			m.step(strides[0].from(at), in.op == opAdd)
			// The lowest set bit of a counter is the vertex that has just come In.
			next := 1 + bits.TrailingZeros(pair)
			if next == len(strides) {
				break
			}
			at = strides[next].from(at)
		}
	}
}

// from moves on from some cells. The portable kernel has narrow ones.
func (s *stride) from(at [3]int32) [3]int32 {
	const cellBytes = narrowLanes * laneBytes
	return [3]int32{
		at[0] + int32(s[0]/cellBytes), at[1] + int32(s[1]/cellBytes), at[2] + int32(s[2]/cellBytes),
	}
}

func (m *machine) step(at [3]int32, adds bool) {
	z, x, y := m.narrowCell(at[0]), m.narrowCell(at[1]), m.narrowCell(at[2])
	for lane := range min(m.used, narrowLanes) {
		f := &m.fields[lane]
		// A copy needs no case of its own, since its y is 1.
		product := f.Mul(num.Residue(x[lane]), num.Residue(y[lane]))
		if adds {
			product = f.Add(product, num.Residue(z[lane]))
		}
		z[lane] = uint64(product)
	}
}

func (m *machine) narrowCell(at int32) *[narrowLanes]uint64 {
	return (*[narrowLanes]uint64)(m.memory[int(at)*narrowLanes:])
}
