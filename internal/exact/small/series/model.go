package series

// A model is the polynomial to expand, and the power of x at which to stop.
//
// For sizes it is the sum of x^|I| over independent sets I. For left counts it
// is the sum of x^|X| y^|Γ(X)| over sets X of left vertices.
type model struct {
	leftOnly bool
	order    int
}

// counted reports whether a vertex of the given side carries a factor x.
func (m model) counted(left bool) bool { return left || !m.leftOnly }

// stride returns the number of levels of the walk tree that one order takes.
func (m model) stride() int {
	if m.leftOnly {
		return 2
	}
	return 1
}

// span returns the length of the longest cycle that can affect the result.
func (m model) span() int { return m.stride() * m.order }

// rim returns the distance from a root at which only degrees matter to its
// ratio. Nothing farther matters at all.
func (m model) rim(left bool) int {
	if m.counted(left) {
		return m.span() - 2
	}
	return m.span() - 1
}

// messageRadius returns a distance past which no degree affects the messages that
// a vertex receives.
func (m model) messageRadius() int { return max(m.stride()*(m.order/2), 1) }
