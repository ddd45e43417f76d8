package eliminate

import "math/bits"

// A memo maps pairs of masks to words. Unlike a map it is emptied in constant
// time, which matters since every step starts afresh.
type memo struct {
	slots []memoSlot
	used  int
	epoch uint32
}

type memoSlot struct {
	a, b  mask
	value uint64
	epoch uint32 // the slot is empty unless this is the memo's
}

func (m *memo) reset() {
	m.used = 0
	m.epoch++
	if m.epoch == 0 {
		clear(m.slots)
		m.epoch = 1
	}
}

func (m *memo) find(a, b mask) *memoSlot {
	high, low := bits.Mul64(a^0x9e3779b97f4a7c15, b^0xd6e8feb86659fd93)
	for at := high ^ low; ; at++ {
		if s := &m.slots[at&uint64(len(m.slots)-1)]; s.epoch != m.epoch || s.a == a && s.b == b {
			return s
		}
	}
}

func (m *memo) get(a, b mask) (value uint64, ok bool) {
	if m.used == 0 {
		return 0, false
	}
	s := m.find(a, b)
	return s.value, s.epoch == m.epoch
}

// put adds a pair that is not there.
func (m *memo) put(a, b mask, value uint64) {
	m.used++
	if 2*m.used > len(m.slots) {
		old := m.slots
		m.slots = make([]memoSlot, max(32, 4*len(old)))
		for _, s := range old {
			if s.epoch == m.epoch {
				*m.find(s.a, s.b) = s
			}
		}
	}
	*m.find(a, b) = memoSlot{a, b, value, m.epoch}
}
