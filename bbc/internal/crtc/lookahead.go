package crtc

// LookAhead finds a chip's later state, as [CRTC.Skip] does. A chip that is left alone does the same in every
// other field, so LookAhead remembers its last few answers. It is only a cache, and no part of the machine's state.
type LookAhead struct {
	answers [4]answer // enough for both edges of vertical sync, in both fields
	next    int       // the index of the answer to be replaced next
}

type answer struct {
	from, to          CRTC
	limit, characters int
}

// Skip returns the chip as [CRTC.Skip] would leave it, and the number of characters that would pass.
func (l *LookAhead) Skip(chip CRTC, limit int) (later CRTC, characters int) {
	// The counters depend only on whether the count of fields is odd, and not at all on the cursor's place.
	from := chip
	from.fields &= 1
	from.selected = 0
	from.reg[regCursorHigh], from.reg[regCursorLow] = 0, 0
	a := l.find(from, limit)
	later = a.to
	later.fields += chip.fields - from.fields
	later.selected, later.reg = chip.selected, chip.reg
	return later, a.characters
}

func (l *LookAhead) find(from CRTC, limit int) *answer {
	for i := range l.answers {
		a := &l.answers[i]
		if a.limit == limit && a.from == from {
			return a
		}
	}
	a := &l.answers[l.next]
	l.next = (l.next + 1) % len(l.answers)
	*a = answer{from: from, to: from, limit: limit}
	a.characters = a.to.Skip(limit)
	return a
}
