package trackfile

import (
	"cmp"
	"fmt"
	"slices"
)

// Severity says how bad a problem is. The names appear in JSON.
type Severity string

// The severities.
const (
	// Error is something that stops the engine or plainly breaks the track.
	Error Severity = "error"
	// Warning is something that may look or drive wrong.
	Warning Severity = "warning"
)

// Problem is something wrong with a track.
type Problem struct {
	Severity Severity
	Kind     string // a word or two that stays the same, such as "checksum" or "gap"
	Address  uint16 // of the byte to look at first
	Message  string
	Cure     string
	// Section, and Segment within it, say where on the road it is. Both are -1
	// for a problem that has no place.
	Section, Segment int
}

type checker struct {
	*Track
	layout   Layout
	problems []Problem
	// The place that is being checked.
	section, segment int
}

// moveTo sets the place of the problems that follow.
func (c *checker) moveTo(section, segment int) { c.section, c.segment = section, segment }

const nowhere = -1

func (c *checker) report(severity Severity, kind string, addr int, message, cure string) {
	c.problems = append(c.problems, Problem{severity, kind, uint16(addr), message, cure, c.section, c.segment})
}

// Check looks for whatever would crash the engine or look wrong in it, errors
// first. road is the track's, from [Track.Road] or from the engine; if it is
// nil, the shape is not checked.
func (t *Track) Check(road Road) []Problem {
	c := &checker{Track: t, layout: t.Layout(), section: nowhere, segment: nowhere}
	if stored, computed := t.Checksums(); stored != computed {
		c.report(Error, "checksum", addrChecksum,
			fmt.Sprintf("the checksum is %v but the data gives %v", stored, computed), `run "revs track fix"`)
	}
	c.checkHook()
	c.checkSettings()
	// Nothing else means much if the sections cannot be counted.
	if c.checkSectionCount() {
		c.checkSections()
		c.checkLap()
		switch c.layout {
		case Extra:
			c.checkSubSections()
		case GeneratedLayout:
			c.checkPieces()
		}
		// A road made from a bad index is all wrong, which says nothing more.
		if slices.ContainsFunc(c.problems, func(p Problem) bool { return p.Kind == "vector-index" || p.Kind == "sub-section" }) {
			road = nil
		}
		c.moveTo(nowhere, nowhere)
		c.checkRoad(road)
		if c.layout != Custom {
			c.checkSigns(road)
		}
	}
	SortProblems(c.problems)
	return c.problems
}

// SortProblems puts errors before warnings, and otherwise keeps the order.
func SortProblems(problems []Problem) {
	slices.SortStableFunc(problems, func(a, b Problem) int { return cmp.Compare(a.Severity, b.Severity) })
}

func (c *checker) checkHook() {
	const cure = "put RTS (&60) there for no hook, or a JMP to the hook's code"
	entry, jumps := c.HookEntry()
	switch {
	case c.at(HookAddress)[0] == opBRK:
		c.report(Error, "hook", HookAddress, "CallTrackHook is a BRK, which crashes the engine", cure)
	case jumps && (entry < Base || entry >= HookAddress):
		c.report(Error, "hook", HookAddress+1, fmt.Sprintf("CallTrackHook jumps to &%04X, which is not in the track's data", entry), cure)
	case jumps && c.at(int(entry))[0] == opBRK:
		c.report(Error, "hook", HookAddress+1, fmt.Sprintf("CallTrackHook jumps to a BRK at &%04X", entry), cure)
	}
}

func validBCD(b byte) bool { return b>>4 <= 9 && b&0x0F <= 9 }

func (c *checker) checkSettings() {
	const drivers, neutral = 20, 1
	s, classes, gears := c.Settings(), ClassNames(), GearNames()
	for i, class := range classes {
		const cure = "write each decimal digit as a hexadecimal one: 1:33 is &01 and &33"
		switch {
		case !validBCD(s.ClassSeconds[i]) || s.ClassSeconds[i] >= 0x60:
			c.report(Error, "bcd", addrClassSeconds+i, fmt.Sprintf("the %s time's seconds, &%02X, are not BCD from 00 to 59", class, s.ClassSeconds[i]), cure)
		case !validBCD(s.ClassMinutes[i]):
			c.report(Error, "bcd", addrClassMinutes+i, fmt.Sprintf("the %s time's minutes, &%02X, are not BCD", class, s.ClassMinutes[i]), cure)
		case i > 0 && slices.Compare([]byte{s.ClassMinutes[i], s.ClassSeconds[i]}, []byte{s.ClassMinutes[i-1], s.ClassSeconds[i-1]}) > 0:
			c.report(Warning, "class-times", addrClassSeconds+i,
				fmt.Sprintf("the %s time, %s, is slower than the %s time, %s", class, s.ClassTime(i), classes[i-1], s.ClassTime(i-1)),
				"make each class's time faster than the last, and the Professional time 0:00")
		}
		if s.BaseSpeeds[i] == 0 {
			c.report(Error, "base-speed", addrBaseSpeeds+i, "the other drivers' "+class+" speed is 0", "use about 130 to 150")
		}
	}
	for i, gear := range gears {
		switch {
		case i == neutral:
		case s.GearRatios[i] == 0:
			c.report(Warning, "gears", addrGearRatios+i, "gear "+gear+" has a ratio of 0, so the motor does not turn with the wheels", "use about 104 for first, down to 42 for fifth")
		case s.GearPowers[i] == 0:
			c.report(Warning, "gears", addrGearPowers+i, "gear "+gear+" has no power", "use about one and a half times its ratio")
		case i > neutral+1 && s.GearRatios[i-1] != 0 && s.GearRatios[i] > s.GearRatios[i-1]:
			c.report(Warning, "gears", addrGearRatios+i, "gear "+gear+" is lower than gear "+gears[i-1], "make the ratios fall from first to fifth")
		}
	}
	if s.StartPosition >= drivers {
		c.report(Error, "start-position", addrStartPosition,
			fmt.Sprintf("the qualifying start position is %d, and there are only %d cars", s.StartPosition, drivers), "use 0 to 19")
	}
	if s.CarSpacing >= 0x80 {
		c.report(Warning, "car-spacing", addrCarSpacing,
			fmt.Sprintf("the car spacing is %d, which the engine takes as negative", s.CarSpacing), "use 0 to 127")
	}
}

func (c *checker) checkSectionCount() bool {
	// The engine draws up to six sections ahead, and corrects that index only once.
	const fewest = 6
	most := map[Layout]int{Plain: MaxPlainSections, Extra: maxExtraSections, GeneratedLayout: MaxGeneratedSections, Custom: maxSections - 1}[c.layout]
	size, count := c.Settings().SectionBytes, c.SectionCount()
	switch {
	case size%sectionSize != 0:
		c.report(Error, "section-count", addrSectionBytes,
			fmt.Sprintf("the section count's byte is %d, which is not a multiple of 8", size), "store the number of sections times 8")
	case count == 0 || count > most:
		c.report(Error, "section-count", addrSectionBytes,
			fmt.Sprintf("there are %d sections, and the %s layout holds from 1 to %d", count, c.layout, most), "store the number of sections times 8")
	default:
		if count < fewest {
			c.report(Warning, "section-count", addrSectionBytes,
				fmt.Sprintf("there are only %d sections, so the distant road may be drawn wrongly", count), "split the long ones, to make at least 6")
		}
		return true
	}
	return false
}

func (c *checker) checkSections() {
	const listEntries = 6
	defer c.moveTo(nowhere, nowhere)
	strays, highest := 0, 0
	for i := range c.SectionCount() {
		if first := int(c.Section(i).Vector); first >= c.vectorCount() && c.layout != Custom {
			strays, highest = strays+1, max(highest, first)
		}
	}
	if strays > 1 {
		c.report(Error, "vector-index", addrVectorCount,
			fmt.Sprintf("the vector count is %d, but %d sections start past that, up to vector %d", c.vectorCount(), strays, highest), "raise the count")
	}
	for i := range c.SectionCount() {
		s := c.Section(i)
		low, high := sectionAddresses(i, 0)
		c.moveTo(i, 0)
		if s.Length == 0 {
			c.report(Error, "section-length", low+offsetLength, fmt.Sprintf("section %d has no segments", i), "give it a length, or remove it")
		} else if s.Length > LongestSection {
			c.report(Warning, "section-length", low+offsetLength,
				fmt.Sprintf("section %d has %d segments, and a car that starts more than %d into one gets a wrong road", i, s.Length, LongestSection), "cut it in two")
		}
		if count := c.vectorCount(); int(s.Vector) >= count && strays == 1 {
			c.report(Error, "vector-index", low+offsetVector,
				fmt.Sprintf("section %d starts at vector %d, and there are only %d", i, s.Vector, count),
				fmt.Sprintf("use an index below %d, or raise the vector count at &%04X", count, addrVectorCount))
		}
		if s.ListSize&7 > listEntries {
			c.report(Error, "list-size", high+offsetFlags,
				fmt.Sprintf("section %d asks for a list of 7 sections, and the engine's holds %d", i, listEntries), "use 0 to 4 in the low three bits")
		}
	}
}

func (c *checker) checkLap() {
	// To place the cars, the engine looks for the segment 32 ahead of the player's.
	// Across the start line it can measure that only if the lap is 256 longer.
	const shortest = 256 + 32
	s, sum := c.Settings(), c.Segments()
	if int(s.LapLength) != sum {
		c.report(Error, "lap-length", addrLapLength,
			fmt.Sprintf("the lap length is %d segments but the sections add up to %d", s.LapLength, sum),
			fmt.Sprintf("set it to %d (bytes %02X %02X), or mend a section's length", sum, byte(sum), byte(sum>>8)))
	} else if sum < shortest {
		c.report(Error, "lap-length", addrLapLength,
			fmt.Sprintf("the lap has only %d segments, so the engine hangs as it places the cars", sum),
			fmt.Sprintf("make it at least %d (1.33 km)", shortest))
	}
	if s.StartLine >= s.LapLength && s.StartLine > 0 {
		c.report(Error, "start-line", addrStartLine,
			fmt.Sprintf("the start line is %d segments before section 0, and the lap has only %d", s.StartLine, s.LapLength),
			"use less than the lap length; 0 puts it at the start of section 0")
	}
}

func (c *checker) checkSubSections() {
	count := c.subSectionCount()
	if count == 0 || count > maxSubSections {
		c.report(Error, "sub-section", c.subCountAddress(),
			fmt.Sprintf("there are %d sub-sections, and the extra layout holds from 1 to %d", count, maxSubSections), "mend the count")
		return
	}
	for i := range count {
		if c.at(extraSubLength)[i] == 0 {
			c.report(Error, "sub-section", extraSubLength+i, fmt.Sprintf("sub-section %d has no segments", i), "give it a length")
		}
	}
	for i := range c.SectionCount() {
		if first := int(c.at(extraFirstSub)[i] >> 2); first >= count {
			c.moveTo(i, 0)
			c.report(Error, "sub-section", extraFirstSub+i,
				fmt.Sprintf("section %d starts at sub-section %d, and there are only %d", i, first, count),
				fmt.Sprintf("store four times an index below %d", count))
		}
	}
}
