package trackfile

import "encoding/binary"

// Layout is how a track stores its road. The names appear in JSON.
type Layout string

// The layouts.
const (
	// Plain stores every vector, as Silverstone does. It may have a hook too.
	Plain Layout = "plain"
	// Extra is that of the five extra tracks, whose hook makes the vectors as the
	// car moves, from rates of turn and of slope.
	Extra Layout = "extra"
	// GeneratedLayout has our own hook, which makes the
	// vectors as the car moves, from a [Shape].
	GeneratedLayout Layout = "generated"
	// Custom has a hook that makes the road in some other way. Only the section
	// tables and the settings are known.
	Custom Layout = "custom"
)

// The extra layout's tables. The hook's code fills the gaps between them.
const (
	extraPatchAddrLow   = 0x5400
	extraPatchAddrHigh  = 0x5414
	extraPatchValueLow  = 0x5500
	extraPatchValueHigh = 0x5514
	extraTurnHigh       = 0x5428 // for each sub-section
	extraTurnLow        = 0x5528
	extraSlopeChange    = 0x5628
	extraSubLength      = 0x5728
	extraSlope          = 0x5828 // for each section
	extraHeadingLow     = 0x5846
	extraHeadingHigh    = 0x5864
	extraFirstSub       = 0x5882
	extraSines          = 0x57BF // an eighth of a turn
	extraCosines        = 0x58BF
	extraEntry          = 0x5700 // where CallTrackHook jumps

	// The count of sub-sections lies among the hook's variables, just below the
	// vector pages, and not in the same place in every track.
	extraVariables = 0x53F8

	maxPatches       = 20
	maxSubSections   = 58
	maxExtraSections = 30
	curveTableSize   = 65
)

// places are where the tables that move between layouts are.
type places struct{ signData, signsX, signsY, signsZ, steering int }

var (
	plainPlaces = places{addrSignData, addrSignsX, addrSignsY, addrSignsZ, addrSteering}
	extraPlaces = places{0x5462, 0x5562, 0x5662, 0x5762, 0x58A0}
)

const (
	opBRK          = 0x00
	opJMP          = 0x4C
	opLDXImmediate = 0xA2
	opCPYAbsolute  = 0xCC

	// engineSignsX is the operand by which the engine finds the signs' x offsets.
	engineSignsX = 0x4CD1
)

func (t *Track) places() places {
	if t.isGenerated() {
		return generatedPlaces
	} else if t.isExtra() {
		return extraPlaces
	}
	return plainPlaces
}

// Layout gives the track's layout.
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

// HookEntry gives the address to which CallTrackHook jumps, if it starts with a JMP.
func (t *Track) HookEntry() (addr uint16, ok bool) {
	hook := t.at(HookAddress)
	return binary.LittleEndian.Uint16(hook[1:]), hook[0] == opJMP
}

// isExtra knows the extra layout by its list of patches, one of which tells the
// engine where the signs have gone.
func (t *Track) isExtra() bool {
	for i := range maxPatches {
		if t.split(extraPatchAddrLow+i, extraPatchAddrHigh+i) == engineSignsX {
			return t.split(extraPatchValueLow+i, extraPatchValueHigh+i) == extraPlaces.signsX
		}
	}
	return false
}

// split reads a 16-bit number whose bytes are in two tables.
func (t *Track) split(low, high int) int { return int(t.at(low)[0]) | int(t.at(high)[0])<<8 }

// patchCount reads the length of the list of patches from the loop that applies them.
func (t *Track) patchCount() int {
	if entry := t.at(extraEntry); entry[0] == opLDXImmediate {
		return min(int(entry[1])+1, maxPatches)
	}
	return maxPatches
}

// subCountAddress finds the count of sub-sections by the instruction that compares with it.
func (t *Track) subCountAddress() int {
	for addr := addrAlongX; addr < addrSectionsLow; addr++ {
		if operand := t.split(addr+1, addr+2); t.at(addr)[0] == opCPYAbsolute && operand >= extraVariables && operand < addrAlongX {
			return operand
		}
	}
	return extraVariables + 1
}

func (t *Track) subSectionCount() int { return int(t.at(t.subCountAddress())[0]) }

// vectorsFitSections says whether the vector tables lead from the start of most
// sections to the start of the next, as they cannot if they hold anything else.
func (t *Track) vectorsFitSections() bool {
	fit := 0
	for i := range t.SectionCount() {
		segments := t.sectionSegments(i)
		next := t.Section((i + 1) % t.SectionCount())
		if n := len(segments); n > 0 && next.Inner.Sub(segments[n-1].End()).Wrapped().size() < SegmentLength {
			fit++
		}
	}
	return 2*fit > t.SectionCount()
}
