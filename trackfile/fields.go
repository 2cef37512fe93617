package trackfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Field is one value in a track file.
type Field struct {
	Name string
	// Addresses holds the address of each of the field's bytes. A number's low byte comes first.
	Addresses []uint16
	// Value says what the bytes mean. For an opaque field it says only what kind of bytes they are.
	Value string
	// Opaque is set for a run of code or unused bytes, which has no value.
	Opaque bool
}

// Symbol returns the field's name as a hook or the debugger spells it. For example,
// "section 1 inner z" becomes section1InnerZ.
func (f Field) Symbol() string {
	words := strings.FieldsFunc(f.Name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	for i := 1; i < len(words); i++ {
		words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
	}
	return strings.Join(words, "")
}

// Fields returns the track's fields, in order of their lowest address. Every byte of the file
// is in exactly one field.
func (t *Track) Fields() []Field {
	l := &fieldList{Track: t, claimed: make([]bool, len(t.data))}
	l.addTail()
	l.addSections()
	layout := t.Layout()
	if layout != Custom {
		l.addSignsAndSteering()
	}
	switch layout {
	case Plain:
		l.addVectors()
	case Extra:
		l.addExtraTables()
	case GeneratedLayout:
		l.addGeneratedTables()
	}
	l.addUnclaimed()
	slices.SortFunc(l.fields, func(a, b Field) int {
		return int(slices.Min(a.Addresses)) - int(slices.Min(b.Addresses))
	})
	return l.fields
}

// fieldList collects a track's fields. A broken track's tables can overlap, so each byte
// belongs to the first field that claims it.
type fieldList struct {
	*Track
	fields  []Field
	claimed []bool // claimed is indexed by offset in the file.
}

// add adds a field with whichever of the addresses are unclaimed. If none is, it adds nothing.
func (l *fieldList) add(name, value string, addrs ...int) {
	f := Field{Name: name, Value: value}
	for _, addr := range addrs {
		if !l.claimed[addr-Base] {
			l.claimed[addr-Base] = true
			f.Addresses = append(f.Addresses, uint16(addr))
		}
	}
	if len(f.Addresses) > 0 {
		l.fields = append(l.fields, f)
	}
}

// addUnsigned adds a field of one unsigned byte.
func (l *fieldList) addUnsigned(name string, addr int) {
	l.add(name, strconv.Itoa(int(l.at(addr)[0])), addr)
}

// addSigned adds a field of one signed byte, whose value is that byte times scale.
func (l *fieldList) addSigned(name string, addr, scale int) {
	l.add(name, strconv.Itoa(l.signedAt(addr)*scale), addr)
}

// addLength adds a field of one byte that counts segments.
func (l *fieldList) addLength(name string, addr int) {
	l.add(name, fmt.Sprintf("%d segments", l.at(addr)[0]), addr)
}

// addressRange returns count addresses in a row.
func addressRange(start, count int) (addrs []int) {
	for i := range count {
		addrs = append(addrs, start+i)
	}
	return addrs
}

// formatAngle returns an angle in degrees. The angle is given in 65,536ths of a turn.
func formatAngle(angle int) string {
	return fmt.Sprintf("%.3f degrees", float64(angle)*360/(1<<16))
}

// addTail adds the fields that end a track in every layout.
func (l *fieldList) addTail() {
	s := l.Settings()
	// A broken track's count is shown with a fraction.
	sections := float64(s.SectionBytes) / sectionSize
	l.add("section count", strconv.FormatFloat(sections, 'f', -1, 64), addrSectionBytes)
	l.addUnsigned("vector count", addrVectorCount)
	l.add("lap length", fmt.Sprintf("%d segments", s.LapLength), addrLapLength, addrLapLength+1)
	l.add("start line", fmt.Sprintf("%d segments before section 0", s.StartLine), addrStartLine, addrStartLine+1)
	for i, class := range ClassNames() {
		l.add(class+" lap time", s.ClassTime(i), addrClassSeconds+i, addrClassMinutes+i)
		l.addUnsigned(class+" base speed", addrBaseSpeeds+i)
	}
	for i, gear := range GearNames() {
		l.addUnsigned("gear "+gear+" ratio", addrGearRatios+i)
		l.addUnsigned("gear "+gear+" power", addrGearPowers+i)
	}
	l.addUnsigned("qualifying start position", addrStartPosition)
	l.addUnsigned("car spacing", addrCarSpacing)
	l.addUnsigned("timer adjustment", addrTimerAdjust)
	l.addUnsigned("race slowdown", addrRaceSlowdown)
	l.add("CallTrackHook", l.HookText(), addressRange(HookAddress, hookCallSize)...)
	stored, _ := l.Checksums()
	l.add("checksum", stored.String(), addressRange(addrChecksum, len(stored))...)
	if l.hasTag() {
		l.add("tag", tag, addressRange(addrTag, len(tag))...)
		// The file may end before the name's carriage return.
		nameSize := min(len(l.rawName())+len(nameEnd), len(l.at(addrName)))
		l.add("name", strconv.Quote(l.Name()), addressRange(addrName, nameSize)...)
	}
}

func (l *fieldList) addSections() {
	for i := range l.SectionCount() {
		s := l.Section(i)
		name := fmt.Sprintf("section %d ", i)
		low, high := sectionAddresses(i, 0)
		addCoordinate := func(part string, offset, value int) {
			l.add(name+part, strconv.Itoa(value), low+offset, high+offset)
		}
		l.add(name+"sign and view", fmt.Sprintf("sign %d, section list of %d", s.Sign, s.ListSize), high+offsetFlags)
		l.add(name+"flags", s.Flags.String(), low+offsetFlags)
		addCoordinate("inner x", offsetInnerX, s.Inner.X)
		addCoordinate("inner y", offsetInnerY, s.Inner.Y)
		addCoordinate("inner z", offsetInnerZ, s.Inner.Z)
		addCoordinate("outer x", offsetOuterX, s.Outer.X)
		addCoordinate("outer z", offsetOuterZ, s.Outer.Z)
		l.addUnsigned(name+"turn", high+offsetVector)
		l.addUnsigned(name+"speed", high+offsetLength)
		l.addUnsigned(name+"first vector", low+offsetVector)
		l.addLength(name+"length", low+offsetLength)
	}
}

func (l *fieldList) addSignsAndSteering() {
	tables := l.tables()
	for i := range SignCount {
		s := l.Sign(i)
		name := fmt.Sprintf("sign %d ", i)
		l.add(name+"kind", fmt.Sprintf("%v, placed from section %d", s.Object, s.Section), tables.signData+i)
		l.addSigned(name+"x", tables.signsX+i, signScaleXZ)
		l.addSigned(name+"y", tables.signsY+i, signScaleY)
		l.addSigned(name+"z", tables.signsZ+i, signScaleXZ)
	}
	for i := range l.SectionCount() {
		l.add(fmt.Sprintf("section %d steering", i), l.Steering(i).String(), tables.steering+i)
	}
}

func (l *fieldList) addVectors() {
	for i := range l.vectorCount() {
		name := fmt.Sprintf("vector %d ", i)
		l.addSigned(name+"x", addrAlongX+i, 1)
		l.addSigned(name+"y", addrAlongY+i, 1)
		l.addSigned(name+"z", addrAlongZ+i, 1)
		l.addSigned(name+"across x", addrAcrossX+i, acrossScale)
		l.addSigned(name+"across z", addrAcrossZ+i, acrossScale)
	}
}

func (l *fieldList) addExtraTables() {
	addWord := func(name string, low, high int) {
		l.add(name, fmt.Sprintf("&%04X", l.wordAt(low, high)), low, high)
	}
	l.addUnsigned("sub-section count", l.subCountAddress())
	for i := range l.patchCount() {
		name := fmt.Sprintf("patch %d ", i)
		addWord(name+"address", extraPatchAddrLow+i, extraPatchAddrHigh+i)
		addWord(name+"value", extraPatchValueLow+i, extraPatchValueHigh+i)
	}
	for i := range min(l.subSectionCount(), maxSubSections) {
		name := fmt.Sprintf("sub-section %d ", i)
		low, high := extraTurnLow+i, extraTurnHigh+i
		turn := int(int16(l.wordAt(low, high)))
		l.add(name+"turn", formatAngle(turn)+" a segment", low, high)
		l.addSigned(name+"change of slope", extraSlopeChange+i, 1)
		l.addLength(name+"length", extraSubLength+i)
	}
	for i := range min(l.SectionCount(), maxExtraSections) {
		name := fmt.Sprintf("section %d ", i)
		low, high := extraHeadingLow+i, extraHeadingHigh+i
		l.add(name+"heading", formatAngle(l.wordAt(low, high)), low, high)
		l.addSigned(name+"slope", extraSlope+i, 1)
		l.add(name+"first sub-section", l.describeFirstSubSection(i), extraFirstSub+i)
	}
	for i := range curveTableSize {
		l.addUnsigned(fmt.Sprintf("curve table x %d", i), extraSines+i)
		l.addUnsigned(fmt.Sprintf("curve table z %d", i), extraCosines+i)
	}
}

func (l *fieldList) describeFirstSubSection(section int) string {
	text := strconv.Itoa(l.firstSubSection(section))
	flags := l.at(extraFirstSub)[section]
	if flags&extraNoTurning != 0 {
		text += ", no turning"
	}
	if flags&extraHorizonNotHeld != 0 {
		text += ", horizon not held"
	}
	return text
}

var kerbNames = map[Flags]string{
	0:                  "no kerbs",
	RedLeft:            "left kerb",
	RedRight:           "right kerb",
	RedLeft | RedRight: "both kerbs",
}

func (l *fieldList) addGeneratedTables() {
	addHeading := func(name string, addr int) { l.add(name, formatAngle(int(l.at(addr)[0])<<8), addr) }
	addRise := func(name string, addr int) { l.add(name, strconv.Itoa(int(l.at(addr)[0])-riseBias), addr) }

	pieces := l.Shape().Pieces
	l.add("layout", "generated, version 1", addressRange(addrSpare, len(generatedSignature))...)
	l.addUnsigned("object scale", generatedScale)
	for i := range quarterTurn + 1 {
		l.addUnsigned(fmt.Sprintf("sine %d along", i), generatedSines+2*i)
		l.addSigned(fmt.Sprintf("sine %d across", i), generatedSines+2*i+1, acrossScale)
	}
	for i, p := range pieces {
		name := fmt.Sprintf("piece %d ", i)
		offset := pieceStride * i
		l.addLength(name+"length", generatedLengths+offset)
		addHeading(name+"heading", generatedHeadings+offset)
		addRise(name+"rise", generatedRises+offset)
		trims := fmt.Sprintf("(%d, %d, %d), %s", p.Trim.X, p.Trim.Y, p.Trim.Z, kerbNames[p.Kerbs])
		l.add(name+"trims", trims, generatedTrims+offset)
	}
	addHeading("closing heading", generatedHeadings+pieceStride*len(pieces))
	addRise("opening rise", generatedOpeningRise)
}

// addUnclaimed adds an opaque field for each run of bytes that no other field has claimed.
func (l *fieldList) addUnclaimed() {
	for start := range l.data {
		end := start
		for end < len(l.data) && !l.claimed[end] {
			end++
		}
		if end == start {
			continue
		}
		name, value := l.describeUnclaimed(start)
		l.add(fmt.Sprintf("%s at &%04X", name, Base+start), value, addressRange(Base+start, end-start)...)
		l.fields[len(l.fields)-1].Opaque = true
	}
}

// describeUnclaimed says what the unclaimed bytes at an offset in the file may be.
func (l *fieldList) describeUnclaimed(offset int) (name, value string) {
	switch {
	case offset >= MinSize:
		return "leftover", "not part of the track"
	case l.HasHook():
		return "hook", "the hook's code and variables, or unused"
	}
	return "unused", "not read by the engine"
}
