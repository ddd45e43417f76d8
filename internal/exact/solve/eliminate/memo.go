package eliminate

import "math/bits"

// A memo maps keys to words. Unlike a map it is emptied in constant
// time, which matters since every step starts afresh. It must be reset before
// its first use.
type memo struct {
	slots []memoSlot
	used  int
	epoch uint32
	bytes float64 // if not 0, it forgets all rather than grow past about so many
}

// A key is up to three masks. It is no array, so that it is passed in registers.
type key struct{ a, b, c mask }

type memoSlot struct {
	key
	value uint64
	epoch uint32 // the slot is empty unless this is the memo's
}

func (m *memo) reset() {
	m.used = 0
	m.epoch++
	if m.epoch == 0 { // it has wrapped round, and old slots would seem to be in use
		clear(m.slots)
		m.epoch = 1
	}
}

func (m *memo) find(k key) *memoSlot {
	high, low := bits.Mul64(k.a^0x9e3779b97f4a7c15, (k.b+k.c<<1)^0xd6e8feb86659fd93)
	for at := high ^ low; ; at++ {
		if s := &m.slots[at&uint64(len(m.slots)-1)]; s.epoch != m.epoch || s.key == k {
			return s
		}
	}
}

func (m *memo) get(k key) (value uint64, ok bool) {
	if m.used == 0 { // there may be no slots yet
		return 0, false
	}
	s := m.find(k)
	return s.value, s.epoch == m.epoch
}

// put adds a key that is not there.
func (m *memo) put(k key, value uint64) {
	// At most half full, so that a search soon meets an empty slot.
	const leastSlots, growth, slotBytes = 1 << 10, 4, 40
	full := 2*m.used >= len(m.slots)
	grown := growth * slotBytes * float64(len(m.slots))
	if full && m.bytes > 0 && len(m.slots) > leastSlots && grown > m.bytes {
		m.reset()
	} else if full {
		old := m.slots
		m.slots = make([]memoSlot, max(32, growth*len(old)))
		for _, s := range old {
			if s.epoch == m.epoch {
				*m.find(s.key) = s
			}
		}
	}
	m.used++
	*m.find(k) = memoSlot{k, value, m.epoch}
}
