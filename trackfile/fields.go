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
	// Addresses are those of its bytes; of a number, the low byte first.
	Addresses []uint16
	// Value says what the bytes mean. For code and unused bytes it says only that.
	Value string
	// Opaque is set for a run of bytes that has no value.
	Opaque bool
}

// Symbol is the field's name in a hook and in the debugger: "section 1 inner z" is section1InnerZ.
func (f Field) Symbol() string {
	words := strings.FieldsFunc(f.Name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	for i := 1; i < len(words); i++ {
		words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
	}
	return strings.Join(words, "")
}

// The offsets of the settings, in the order of [Settings].
const (
	addrSectionBytes  = addrSettings
	addrVectorCount   = addrSettings + 1
	addrLapLength     = addrSettings + 2
	addrStartLine     = addrSettings + 4
	addrClassSeconds  = addrSettings + 6
	addrClassMinutes  = addrSettings + 9
	addrGearRatios    = addrSettings + 12
	addrGearPowers    = addrSettings + 19
	addrBaseSpeeds    = addrSettings + 26
	addrStartPosition = addrSettings + 29
	addrCarSpacing    = addrSettings + 30
	addrTimerAdjust   = addrSettings + 31
	addrRaceSlowdown  = addrSettings + 32
)

// ClassNames names the classes, in the order of the settings.
func ClassNames() [3]string { return [3]string{"Novice", "Amateur", "Professional"} }

// GearNames names the gears, in the order of the settings.
func GearNames() [7]string { return [7]string{"R", "N", "1", "2", "3", "4", "5"} }

// ClassTime gives a class's lap time, such as 1:33.
func (s Settings) ClassTime(class int) string {
	return fmt.Sprintf("%X:%02X", s.ClassMinutes[class], s.ClassSeconds[class])
}

func (f Flags) String() string {
	names := []string{"straight"}
	if f&Curved != 0 {
		names[0] = "curved"
	}
	for bit, name := range [...]string{
		1: "red left verge", "red right verge", "markers on the right", "markers on the left", "red markers", "generated", "speed limit",
	} {
		if bit > 0 && f>>bit&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

func (s Steering) String() string {
	text := fmt.Sprintf("%d to the %s", s>>2, [2]string{"left", "right"}[s&1])
	if s&2 == 0 {
		text += ", scaled by speed"
	}
	return text
}

// fieldList gives each byte to the first field that claims it.
type fieldList struct {
	*Track
	fields  []Field
	claimed []bool
}

func (l *fieldList) add(name, value string, addrs ...int) {
	f := Field{Name: name, Value: value}
	for _, addr := range addrs {
		if !l.claimed[addr-Base] {
			l.claimed[addr-Base], f.Addresses = true, append(f.Addresses, uint16(addr))
		}
	}
	if len(f.Addresses) > 0 {
		l.fields = append(l.fields, f)
	}
}

func (l *fieldList) unsigned(name string, addr int) {
	l.add(name, strconv.Itoa(int(l.at(addr)[0])), addr)
}

func (l *fieldList) signed(name string, addr, scale int) {
	l.add(name, strconv.Itoa(int(int8(l.at(addr)[0]))*scale), addr)
}

func span(start, count int) (addrs []int) {
	for i := range count {
		addrs = append(addrs, start+i)
	}
	return addrs
}

// Fields names every byte of the file, once, in order of first address.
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
	l.addRest()
	slices.SortFunc(l.fields, func(a, b Field) int { return int(slices.Min(a.Addresses)) - int(slices.Min(b.Addresses)) })
	return l.fields
}

func (l *fieldList) addTail() {
	s := l.Settings()
	l.add("section count", strconv.FormatFloat(float64(s.SectionBytes)/sectionSize, 'f', -1, 64), addrSectionBytes)
	l.unsigned("vector count", addrVectorCount)
	l.add("lap length", fmt.Sprintf("%d segments", s.LapLength), addrLapLength, addrLapLength+1)
	l.add("start line", fmt.Sprintf("%d segments before section 0", s.StartLine), addrStartLine, addrStartLine+1)
	for i, class := range ClassNames() {
		l.add(class+" lap time", s.ClassTime(i), addrClassSeconds+i, addrClassMinutes+i)
		l.unsigned(class+" base speed", addrBaseSpeeds+i)
	}
	for i, gear := range GearNames() {
		l.unsigned("gear "+gear+" ratio", addrGearRatios+i)
		l.unsigned("gear "+gear+" power", addrGearPowers+i)
	}
	l.unsigned("qualifying start position", addrStartPosition)
	l.unsigned("car spacing", addrCarSpacing)
	l.unsigned("timer adjustment", addrTimerAdjust)
	l.unsigned("race slowdown", addrRaceSlowdown)
	l.add("CallTrackHook", l.HookText(), span(HookAddress, addrChecksum-HookAddress)...)
	stored, _ := l.Checksums()
	l.add("checksum", stored.String(), span(addrChecksum, len(stored))...)
	if l.tagged() {
		l.add("tag", tag, span(addrTag, len(tag))...)
		l.add("name", strconv.Quote(l.Name()), span(addrName, min(len(l.rawName())+1, len(l.at(addrName))))...)
	}
}

// HookText says what CallTrackHook holds.
func (t *Track) HookText() string {
	if entry, ok := t.HookEntry(); ok {
		return fmt.Sprintf("JMP &%04X", entry)
	} else if !t.HasHook() {
		return "RTS"
	}
	return fmt.Sprintf("the code % X", t.at(HookAddress)[:addrChecksum-HookAddress])
}

// sectionAddresses gives where a section's field has its low and high bytes.
func sectionAddresses(section, offset int) (low, high int) {
	return addrSectionsLow + section*sectionSize + offset, addrSectionsHigh + section*sectionSize + offset
}

func (l *fieldList) addSections() {
	for i := range l.SectionCount() {
		s, name := l.Section(i), fmt.Sprintf("section %d ", i)
		low, high := sectionAddresses(i, 0)
		l.add(name+"sign and view", fmt.Sprintf("sign %d, section list of %d", s.Sign, s.ListSize), high+offsetFlags)
		l.add(name+"flags", s.Flags.String(), low+offsetFlags)
		for offset, part := range map[int]string{
			offsetInnerX: "inner x", offsetInnerY: "inner y", offsetInnerZ: "inner z", offsetOuterX: "outer x", offsetOuterZ: "outer z",
		} {
			l.add(name+part, strconv.Itoa(int(int16(l.split(low+offset, high+offset)))), low+offset, high+offset)
		}
		l.unsigned(name+"turn", high+offsetVector)
		l.unsigned(name+"speed", high+offsetLength)
		l.unsigned(name+"first vector", low+offsetVector)
		l.add(name+"length", fmt.Sprintf("%d segments", s.Length), low+offsetLength)
	}
}

func (l *fieldList) addSignsAndSteering() {
	p := l.places()
	for i := range SignCount {
		s, name := l.Sign(i), fmt.Sprintf("sign %d ", i)
		l.add(name+"kind", fmt.Sprintf("%v, placed from section %d", s.Object, s.Section), p.signData+i)
		l.signed(name+"x", p.signsX+i, signScaleXZ)
		l.signed(name+"y", p.signsY+i, signScaleY)
		l.signed(name+"z", p.signsZ+i, signScaleXZ)
	}
	for i := range l.SectionCount() {
		l.add(fmt.Sprintf("section %d steering", i), l.Steering(i).String(), p.steering+i)
	}
}

// vectorCount is the number of vectors, of which there may be 256.
func (t *Track) vectorCount() int { return int(t.Settings().VectorCount-1) + 1 }

func (l *fieldList) addVectors() {
	for i := range l.vectorCount() {
		name := fmt.Sprintf("vector %d ", i)
		l.signed(name+"x", addrAlongX+i, 1)
		l.signed(name+"y", addrAlongY+i, 1)
		l.signed(name+"z", addrAlongZ+i, 1)
		l.signed(name+"across x", addrAcrossX+i, acrossScale)
		l.signed(name+"across z", addrAcrossZ+i, acrossScale)
	}
}

func degrees(angle int) string {
	return strconv.FormatFloat(float64(angle)*360/(1<<16), 'f', 3, 64) + " degrees"
}

func (l *fieldList) addExtraTables() {
	l.unsigned("sub-section count", l.subCountAddress())
	for i := range l.patchCount() {
		word := func(part string, low, high int) {
			l.add(fmt.Sprintf("patch %d %s", i, part), fmt.Sprintf("&%04X", l.split(low+i, high+i)), low+i, high+i)
		}
		word("address", extraPatchAddrLow, extraPatchAddrHigh)
		word("value", extraPatchValueLow, extraPatchValueHigh)
	}
	for i := range min(l.subSectionCount(), maxSubSections) {
		name, low, high := fmt.Sprintf("sub-section %d ", i), extraTurnLow+i, extraTurnHigh+i
		l.add(name+"turn", degrees(int(int16(l.split(low, high))))+" a segment", low, high)
		l.signed(name+"change of slope", extraSlopeChange+i, 1)
		l.add(name+"length", fmt.Sprintf("%d segments", l.at(extraSubLength)[i]), extraSubLength+i)
	}
	for i := range min(l.SectionCount(), maxExtraSections) {
		name, low, high := fmt.Sprintf("section %d ", i), extraHeadingLow+i, extraHeadingHigh+i
		l.add(name+"heading", degrees(l.split(low, high)), low, high)
		l.signed(name+"slope", extraSlope+i, 1)
		first := l.at(extraFirstSub)[i]
		l.add(name+"first sub-section",
			strconv.Itoa(int(first>>2))+[2]string{"", ", no turning"}[first&1]+[2]string{"", ", horizon not held"}[first>>1&1], extraFirstSub+i)
	}
	for i := range curveTableSize {
		l.unsigned(fmt.Sprintf("curve table x %d", i), extraSines+i)
		l.unsigned(fmt.Sprintf("curve table z %d", i), extraCosines+i)
	}
}

// addRest makes a field of each run of bytes that nothing else has claimed.
func (l *fieldList) addRest() {
	for start := 0; start < len(l.data); start++ {
		end := start
		for end < len(l.data) && !l.claimed[end] {
			end++
		}
		if end == start {
			continue
		}
		name, value := "unused", "not read by the engine"
		if start >= MinSize {
			name, value = "leftover", "not part of the track"
		} else if l.HasHook() {
			name, value = "hook", "the hook's code and variables, or unused"
		}
		l.add(fmt.Sprintf("%s at &%04X", name, Base+start), value, span(Base+start, end-start)...)
		l.fields[len(l.fields)-1].Opaque = true
	}
}
