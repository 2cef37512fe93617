package trackfile

import (
	"cmp"
	"fmt"
	"slices"
)

// Severity says how bad a problem is. The names appear in JSON.
type Severity string

// These are the severities.
const (
	// Error is something that stops the engine or plainly breaks the track.
	Error Severity = "error"
	// Warning is something that may look or drive wrong.
	Warning Severity = "warning"
)

// Problem is something wrong with a track.
type Problem struct {
	Severity Severity
	// Kind is a short name that programs can rely on, such as "checksum" or "gap".
	Kind string
	// Address is that of the byte to look at first.
	Address uint16
	// Message says what is wrong.
	Message string
	// Cure says how to put it right.
	Cure string
	// Section, and Segment within that section, say where on the road the problem is.
	// Both are -1 for a problem that has no place.
	Section, Segment int
}

// These two kinds of problem mean that a section does not lead to its own vectors.
const (
	kindVectorIndex = "vector-index"
	kindSubSection  = "sub-section" // This kind also covers the generated layout's pieces.
)

// nowhere is the section and the segment of a problem that has no place.
const nowhere = -1

// checker collects the problems of a track.
type checker struct {
	*Track
	layout   Layout
	problems []Problem
	// section and segment are the place that is being checked.
	section, segment int
}

// moveTo sets the place of the problems that are reported next.
func (c *checker) moveTo(section, segment int) { c.section, c.segment = section, segment }

// report adds a problem at the current place.
func (c *checker) report(severity Severity, kind string, addr int, message, cure string) {
	c.problems = append(c.problems, Problem{
		Severity: severity,
		Kind:     kind,
		Address:  uint16(addr),
		Message:  message,
		Cure:     cure,
		Section:  c.section,
		Segment:  c.segment,
	})
}

// Check returns whatever would crash the engine or look wrong in it, with the errors first.
// road is the track's road, either from [Track.Road] or from running the track in the engine.
// If road is nil, the shape of the road is not checked.
func (t *Track) Check(road Road) []Problem {
	c := &checker{Track: t, layout: t.Layout(), section: nowhere, segment: nowhere}
	if stored, computed := t.Checksums(); stored != computed {
		c.report(Error, "checksum", addrChecksum,
			fmt.Sprintf("the checksum is %v but the data gives %v", stored, computed),
			`run "revs track fix"`)
	}
	c.checkHook()
	c.checkClasses()
	c.checkGears()
	c.checkQualifying()
	// The other checks mean little if the sections cannot be counted.
	if c.checkSectionCount() {
		c.checkSettings()
		c.checkTablesAndRoad(road)
	}
	SortProblems(c.problems)
	return c.problems
}

// SortProblems puts errors before warnings, and otherwise keeps the order.
func SortProblems(problems []Problem) {
	slices.SortStableFunc(problems, func(a, b Problem) int { return cmp.Compare(a.Severity, b.Severity) })
}

func (c *checker) checkTablesAndRoad(road Road) {
	c.checkSections()
	c.checkLap()
	switch c.layout {
	case Extra:
		c.checkSubSections()
	case GeneratedLayout:
		c.checkPieces()
	}
	// A road that is made from a bad index is wrong everywhere, and to say so would add nothing.
	isBadIndex := func(p Problem) bool { return p.Kind == kindVectorIndex || p.Kind == kindSubSection }
	if slices.ContainsFunc(c.problems, isBadIndex) {
		road = nil
	}
	c.moveTo(nowhere, nowhere)
	c.checkRange(road)
	c.checkRoad(road)
	if c.layout != Custom {
		c.checkSigns(road)
	}
}

func (c *checker) checkHook() {
	const cure = "put RTS (&60) there for no hook, or a JMP to the hook's code"
	entry, jumps := c.HookEntry()
	switch {
	case c.at(HookAddress)[0] == opBRK:
		c.report(Error, "hook", HookAddress, "CallTrackHook is a BRK, which crashes the engine", cure)
	case jumps && (entry < Base || entry >= HookAddress):
		c.report(Error, "hook", HookAddress+1,
			fmt.Sprintf("CallTrackHook jumps to &%04X, which is not in the track's data", entry), cure)
	case jumps && c.at(int(entry))[0] == opBRK:
		c.report(Error, "hook", HookAddress+1, fmt.Sprintf("CallTrackHook jumps to a BRK at &%04X", entry), cure)
	}
}

// validBCD reports whether a byte is two digits of binary-coded decimal.
func validBCD(b byte) bool { return b>>4 <= 9 && b&0x0F <= 9 }

// checkClasses checks the lap time and the base speed of each class.
func (c *checker) checkClasses() {
	const (
		sixtyInBCD = 0x60
		bcdCure    = "write each decimal digit as a hexadecimal one: 1:33 is &01 and &33"
	)
	s := c.Settings()
	classes := ClassNames()
	timeInBCD := func(class int) int { return int(s.ClassMinutes[class])<<8 | int(s.ClassSeconds[class]) }
	for i, class := range classes {
		minutes, seconds := s.ClassMinutes[i], s.ClassSeconds[i]
		switch {
		case !validBCD(seconds) || seconds >= sixtyInBCD:
			c.report(Error, "bcd", addrClassSeconds+i,
				fmt.Sprintf("the %s time's seconds, &%02X, are not BCD from 00 to 59", class, seconds), bcdCure)
		case !validBCD(minutes):
			c.report(Error, "bcd", addrClassMinutes+i,
				fmt.Sprintf("the %s time's minutes, &%02X, are not BCD", class, minutes), bcdCure)
		case i > 0 && timeInBCD(i) > timeInBCD(i-1):
			c.report(Warning, "class-times", addrClassSeconds+i,
				fmt.Sprintf("the %s time, %s, is slower than the %s time, %s",
					class, s.ClassTime(i), classes[i-1], s.ClassTime(i-1)),
				"make each class's time faster than the last, and the Professional time 0:00")
		}
		if s.BaseSpeeds[i] == 0 {
			c.report(Error, "base-speed", addrBaseSpeeds+i,
				"the other drivers' "+class+" speed is 0",
				"use about 130 to 150")
		}
	}
}

func (c *checker) checkGears() {
	s := c.Settings()
	gears := GearNames()
	for i, gear := range gears {
		if i == neutralGear {
			continue
		}
		switch {
		case s.GearRatios[i] == 0:
			c.report(Warning, "gears", addrGearRatios+i,
				"gear "+gear+" has a ratio of 0, so the motor does not turn with the wheels",
				"use about 104 for first, down to 42 for fifth")
		case s.GearPowers[i] == 0:
			c.report(Warning, "gears", addrGearPowers+i,
				"gear "+gear+" has no power",
				"use about one and a half times its ratio")
		case i > firstGear && s.GearRatios[i-1] != 0 && s.GearRatios[i] > s.GearRatios[i-1]:
			c.report(Warning, "gears", addrGearRatios+i,
				"gear "+gear+" is lower than gear "+gears[i-1],
				"make the ratios fall from first to fifth")
		}
	}
}

func (c *checker) checkQualifying() {
	const cars = 20
	s := c.Settings()
	if s.StartPosition >= cars {
		c.report(Error, "start-position", addrStartPosition,
			fmt.Sprintf("the qualifying start position is %d, and there are only %d cars", s.StartPosition, cars),
			"use 0 to 19")
	}
	if int8(s.CarSpacing) < 0 {
		c.report(Warning, "car-spacing", addrCarSpacing,
			fmt.Sprintf("the car spacing is %d, which the engine takes as negative", s.CarSpacing),
			"use 0 to 127")
	}
}

// checkSectionCount checks the number of sections, and reports whether it is usable.
func (c *checker) checkSectionCount() bool {
	// The engine draws up to six sections ahead, and wraps that index round the lap only once.
	const fewest = 6
	const cure = "store the number of sections times 8"
	if size := c.Settings().SectionBytes; size%sectionSize != 0 {
		c.report(Error, "section-count", addrSectionBytes,
			fmt.Sprintf("the section count's byte is %d, which is not a multiple of 8", size), cure)
		return false
	}
	count := c.SectionCount()
	if most := c.layout.sectionLimit(); count == 0 || count > most {
		c.report(Error, "section-count", addrSectionBytes,
			fmt.Sprintf("there are %d sections, and the %s layout holds from 1 to %d", count, c.layout, most), cure)
		return false
	}
	if count < fewest {
		c.report(Warning, "section-count", addrSectionBytes,
			fmt.Sprintf("there are only %d sections, so the distant road may be drawn wrongly", count),
			"split the long ones, to make at least 6")
	}
	return true
}

func (c *checker) checkSections() {
	// If one section starts past the last vector, the section is probably wrong. If several do,
	// the count of vectors is.
	strays, highest := 0, 0
	for i := range c.SectionCount() {
		if first := int(c.Section(i).Vector); first >= c.vectorCount() && c.layout != Custom {
			strays++
			highest = max(highest, first)
		}
	}
	if strays > 1 {
		c.report(Error, kindVectorIndex, addrVectorCount,
			fmt.Sprintf("the vector count is %d, but %d sections start past that, up to vector %d",
				c.vectorCount(), strays, highest),
			"raise the count")
	}
	for i := range c.SectionCount() {
		c.moveTo(i, 0)
		c.checkSection(i, strays == 1)
	}
	c.moveTo(nowhere, nowhere)
}

// checkSection checks section i. It checks the index of its first vector only if checkIndex is set.
func (c *checker) checkSection(i int, checkIndex bool) {
	const listSizeBits, listEntries = 0x07, 6
	s := c.Section(i)
	low, high := sectionAddresses(i, 0)
	switch {
	case s.Length == 0:
		c.report(Error, "section-length", low+offsetLength,
			fmt.Sprintf("section %d has no segments", i),
			"give it a length, or remove it")
	case s.Length > LongestSection:
		c.report(Warning, "section-length", low+offsetLength,
			fmt.Sprintf("section %d has %d segments, and a car that starts more than %d into one gets a wrong road",
				i, s.Length, LongestSection),
			"cut it in two")
	}
	if count := c.vectorCount(); checkIndex && int(s.Vector) >= count {
		c.report(Error, kindVectorIndex, low+offsetVector,
			fmt.Sprintf("section %d starts at vector %d, and there are only %d", i, s.Vector, count),
			fmt.Sprintf("use an index below %d, or raise the vector count at &%04X", count, addrVectorCount))
	}
	if s.ListSize&listSizeBits > listEntries {
		c.report(Error, "list-size", high+offsetFlags,
			fmt.Sprintf("section %d asks for a list of 7 sections, and the engine's holds %d", i, listEntries),
			"use 0 to 4 in the low three bits")
	}
}

func (c *checker) checkLap() {
	// To place the cars, the engine looks for the segment 32 ahead of the player's. It can
	// measure that distance across the start line only if the lap is 256 segments longer still.
	const shortest = 256 + 32
	s := c.Settings()
	sum := c.Segments()
	switch {
	case int(s.LapLength) != sum:
		c.report(Error, "lap-length", addrLapLength,
			fmt.Sprintf("the lap length is %d segments but the sections add up to %d", s.LapLength, sum),
			fmt.Sprintf("set it to %d (bytes %02X %02X), or mend a section's length", sum, byte(sum), byte(sum>>8)))
	case sum < shortest:
		c.report(Error, "lap-length", addrLapLength,
			fmt.Sprintf("the lap has only %d segments, so the engine hangs as it places the cars", sum),
			fmt.Sprintf("make it at least %d (1.33 km)", shortest))
	}
	if s.StartLine >= s.LapLength && s.StartLine > 0 {
		c.report(Error, "start-line", addrStartLine,
			fmt.Sprintf("the start line is %d segments before section 0, and the lap has only %d",
				s.StartLine, s.LapLength),
			"use less than the lap length; 0 puts it at the start of section 0")
	}
}

// checkSubSections checks the extra layout's sub-sections, and that each section starts at one.
func (c *checker) checkSubSections() {
	count := c.subSectionCount()
	if count == 0 || count > maxSubSections {
		c.report(Error, kindSubSection, c.subCountAddress(),
			fmt.Sprintf("there are %d sub-sections, and the extra layout holds from 1 to %d", count, maxSubSections),
			"mend the count")
		return
	}
	for i := range count {
		if c.at(extraSubLength)[i] == 0 {
			c.report(Error, kindSubSection, extraSubLength+i,
				fmt.Sprintf("sub-section %d has no segments", i),
				"give it a length")
		}
	}
	for i := range c.SectionCount() {
		if first := c.firstSubSection(i); first >= count {
			c.moveTo(i, 0)
			c.report(Error, kindSubSection, extraFirstSub+i,
				fmt.Sprintf("section %d starts at sub-section %d, and there are only %d", i, first, count),
				fmt.Sprintf("store four times an index below %d", count))
		}
	}
}

// checkPieces checks the generated layout's pieces, and that each is in exactly one section.
func (c *checker) checkPieces() {
	const cure = "build the track again from its source"
	pieces := c.Shape().Pieces
	size := int(c.Settings().VectorCount)
	if size == 0 || size != pieceStride*len(pieces) {
		c.report(Error, kindSubSection, addrVectorCount,
			fmt.Sprintf("the piece count's byte is %d, and not twice a number from 1 to %d", size, MaxPieces), cure)
		return
	}
	if addr := generatedHeadings + size; c.at(addr)[0] != pieces[0].Heading {
		c.report(Error, kindSubSection, addr, "the closing heading is not that of the first piece", cure)
	}
	if rise := int8(c.at(generatedOpeningRise)[0] - riseBias); rise != pieces[len(pieces)-1].Rise {
		c.report(Error, kindSubSection, generatedOpeningRise, "the opening rise is not that of the last piece", cure)
	}
	next := 0
	for i := range c.SectionCount() {
		s := c.Section(i)
		first := next
		segments := 0
		for next < len(pieces) && segments < int(s.Length) && pieces[next].Length > 0 {
			segments += int(pieces[next].Length)
			next++
		}
		piecesLeftOver := i == c.SectionCount()-1 && next < len(pieces)
		if int(s.Vector) != pieceStride*first || segments != int(s.Length) || piecesLeftOver {
			addr, _ := sectionAddresses(i, offsetVector)
			c.moveTo(i, 0)
			c.report(Error, kindSubSection, addr,
				fmt.Sprintf("section %d does not start at piece %d and end where a piece does", i, first), cure)
			return
		}
	}
}
