package series

import (
	"encoding/binary"
	"slices"
)

const (
	// maxBall and maxCode are the most vertices, and the most bytes for edges, in
	// a ball that is worth describing.
	maxBall, maxCode = 1 << 13, 1 << 16

	// A description has numberBytes for each entry of a list, and degreeBytes for
	// each vertex on the rim. So it takes at most codeBytes.
	numberBytes, degreeBytes = 2, 4
	codeBytes                = maxCode + degreeBytes*maxBall + numberBytes

	// memoBytes is the size at which a worker's memo starts afresh.
	memoBytes = 16 << 20
)

// A memo keeps the results of walks, each under a full description of the ball
// that the walk could see. Equal descriptions mean isomorphic balls.
type memo struct {
	known map[string][]uint64
	bytes int

	number []uint16 // of each vertex in the ball, from 1
	ball   *[maxBall]int32
	size   int // of the last ball, or 0 if it was not described
	code   *[codeBytes]byte
}

func (m *memo) forget() {
	clear(m.known)
	m.bytes = 0
}

// recall is walk, answered from the memo where an equal ball has been seen.
func (w *walkTree) recall(v int32) []uint64 {
	memo := &w.memo
	code := w.describe(v, w.rim(w.IsLeft(v)))
	// The conversion does not copy the key. No entry has the empty one.
	if term, ok := memo.known[string(code)]; ok {
		w.remove(v) // as the walk would have
		return term
	}
	term := w.walk(v)
	if code != nil {
		// Starting afresh bounds the memory, and costs only some walks made again.
		if memo.known == nil || memo.bytes > memoBytes {
			memo.known = make(map[string][]uint64)
			memo.bytes = 0
		}
		memo.known[string(code)] = slices.Clone(term) // the next walk overwrites term
		memo.bytes += len(code) + wordBytes*len(term)
	}
	return term
}

// describe numbers the live vertices within rim steps of root, breadth first.
// It returns the side of the root, the neighbours of each vertex inside the
// rim, and the degree of each on it; or nil if there are too many.
func (w *walkTree) describe(root int32, rim int) []byte {
	memo := &w.memo
	memo.size = 0
	if memo.number == nil {
		// Most plans have no memo, and do not pay for its space.
		memo.number = make([]uint16, w.Len())
		memo.ball = new([maxBall]int32)
		memo.code = new([codeBytes]byte)
	}
	degree, number, start, adjacent := w.degree, memo.number, w.Start, w.Adjacent
	ball, code := memo.ball, memo.code
	ball[0] = root
	number[root] = 1
	code[0] = uint8(sideOf(&w.Graph, root))
	next, size, at := 0, 1, 1
	for depth := 0; depth < rim && next < size; depth++ {
		for end := size; next < end; next++ {
			v := ball[next]
			neighbors := adjacent[start[v]:start[v+1]]
			if size+len(neighbors) > maxBall || at+numberBytes*len(neighbors) > maxCode {
				memo.unnumber(size)
				return nil
			}
			for _, u := range neighbors {
				n := number[u]
				if n == 0 {
					if degree[u] < 0 {
						continue
					}
					ball[size] = u
					size++
					n = uint16(size)
					number[u] = n
				}
				code[at], code[at+1] = uint8(n), uint8(n>>8)
				at += numberBytes
			}
			// Numbers start at 1, so a 0 ends the list.
			code[at], code[at+1] = 0, 0
			at += numberBytes
		}
	}
	// The order runs out before a walk could tell who the neighbours of these are.
	for _, v := range ball[next:size] {
		binary.LittleEndian.PutUint32(code[at:], uint32(degree[v]))
		at += degreeBytes
	}
	memo.unnumber(size)
	memo.size = size
	w.Stopped(at)
	return code[:at]
}

func (m *memo) unnumber(size int) {
	for _, v := range m.ball[:size] {
		m.number[v] = 0
	}
}
