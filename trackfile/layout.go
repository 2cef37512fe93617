package trackfile

// Layout is the way in which a track stores its road. The names appear in JSON.
type Layout string

// These are the layouts.
const (
	// Plain stores every vector, as Silverstone does. A plain track may have a hook too.
	Plain Layout = "plain"
	// Extra is the layout of the five extra tracks. Their hook makes the vectors as the car
	// moves, from rates of turn and changes of slope.
	Extra Layout = "extra"
	// GeneratedLayout uses our own hook, which makes the vectors from a [Shape] as the car moves.
	GeneratedLayout Layout = "generated"
	// Custom has a hook that makes the road in some other way. Only the section
	// tables and the settings are known.
	Custom Layout = "custom"
)

// Layout returns the track's layout. Only the generated layout labels itself, so the
// others are recognised by their content.
func (t *Track) Layout() Layout {
	switch {
	case t.isGenerated():
		return GeneratedLayout
	case t.isExtra():
		return Extra
	case t.HasHook() && !t.vectorsFitSections():
		return Custom
	}
	return Plain
}

// sectionLimit returns the number of sections that the layout has room for.
func (l Layout) sectionLimit() int {
	switch l {
	case Plain:
		return MaxPlainSections
	case Extra:
		return maxExtraSections
	case GeneratedLayout:
		return MaxGeneratedSections
	}
	return sectionSlots - 1
}

// movableTables holds the addresses of the tables that each layout keeps in a different place.
type movableTables struct {
	signData, signsX, signsY, signsZ int
	steering                         int
}

var plainTables = movableTables{
	signData: addrSignData,
	signsX:   addrSignsX,
	signsY:   addrSignsY,
	signsZ:   addrSignsZ,
	steering: addrSteering,
}

// tables returns where the track keeps its signs and steering.
func (t *Track) tables() movableTables {
	switch {
	case t.isGenerated():
		return generatedTables
	case t.isExtra():
		return extraTables
	}
	return plainTables
}

// vectorsFitSections reports whether the vector tables lead from the start of most sections to
// the start of the next. They cannot if a hook keeps its own code or data there.
func (t *Track) vectorsFitSections() bool {
	count := t.SectionCount()
	fitting := 0
	for i := range count {
		segments := t.sectionSegments(i)
		if len(segments) == 0 {
			continue
		}
		end := segments[len(segments)-1].End()
		gap := t.Section((i + 1) % count).Inner.Sub(end).Wrapped()
		if gap.length() < SegmentLength {
			fitting++
		}
	}
	return 2*fitting > count
}
