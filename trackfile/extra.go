package trackfile

// This file finds the tables of the extra layout. That layout divides its curves into
// sub-sections, each of which has a length, a rate of turn and a change of slope.

// These are the addresses of the extra layout's tables. The hook's code fills the gaps between them.
const (
	// Each patch is an address in the engine, and a word that the hook stores there.
	extraPatchAddrLow   = 0x5400
	extraPatchAddrHigh  = 0x5414
	extraPatchValueLow  = 0x5500
	extraPatchValueHigh = 0x5514

	// These tables have an entry for each sub-section.
	extraTurnHigh    = 0x5428
	extraTurnLow     = 0x5528
	extraSlopeChange = 0x5628
	extraSubLength   = 0x5728

	// These tables have an entry for each section.
	extraSlope       = 0x5828
	extraHeadingLow  = 0x5846
	extraHeadingHigh = 0x5864
	extraFirstSub    = 0x5882

	// The curve tables cover an eighth of a turn.
	extraSines   = 0x57BF
	extraCosines = 0x58BF

	// extraEntry is where CallTrackHook jumps.
	extraEntry = 0x5700
	// extraVariables is the start of the hook's variables, which end at the vector tables.
	// The count of sub-sections is among them, but not at the same address in every track.
	extraVariables = 0x53F8
)

// These are the sizes of the extra layout's tables.
const (
	maxPatches       = 20
	maxSubSections   = 58
	maxExtraSections = 30
	curveTableSize   = 65
)

// An entry of extraFirstSub has two flags, and the index of a sub-section above them.
const (
	extraNoTurning      = 0x01
	extraHorizonNotHeld = 0x02
	extraFirstSubShift  = 2
)

// engineSignsX is the address of the operand by which the engine finds the signs' x offsets.
const engineSignsX = 0x4CD1

var extraTables = movableTables{
	signData: 0x5462,
	signsX:   0x5562,
	signsY:   0x5662,
	signsZ:   0x5762,
	steering: 0x58A0,
}

// isExtra reports whether the track has the extra layout. It looks in the list of patches
// for the one that tells the engine where the signs have moved to.
func (t *Track) isExtra() bool {
	for i := range maxPatches {
		if t.wordAt(extraPatchAddrLow+i, extraPatchAddrHigh+i) == engineSignsX {
			return t.wordAt(extraPatchValueLow+i, extraPatchValueHigh+i) == extraTables.signsX
		}
	}
	return false
}

// patchCount returns the number of patches, which it reads from the loop that applies them.
func (t *Track) patchCount() int {
	if entry := t.at(extraEntry); entry[0] == opLDXImmediate {
		return min(int(entry[1])+1, maxPatches)
	}
	return maxPatches
}

// subCountAddress returns the address of the count of sub-sections. It finds the count by
// the instruction that compares an index with it.
func (t *Track) subCountAddress() int {
	const usual = extraVariables + 1
	for addr := addrAlongX; addr < addrSectionsLow; addr++ {
		operand := t.wordAt(addr+1, addr+2)
		if t.at(addr)[0] == opCPYAbsolute && operand >= extraVariables && operand < addrAlongX {
			return operand
		}
	}
	return usual
}

func (t *Track) subSectionCount() int { return int(t.at(t.subCountAddress())[0]) }

// firstSubSection returns the index of the sub-section at which a section starts.
func (t *Track) firstSubSection(section int) int {
	return int(t.at(extraFirstSub)[section] >> extraFirstSubShift)
}

// subSectionAt returns the index of the sub-section that holds segment n of a section.
// The index is within the tables even if the track is broken.
func (t *Track) subSectionAt(section, n int) int {
	count := max(min(t.subSectionCount(), maxSubSections), 1)
	sub := t.firstSubSection(section) % count
	for n > 0 {
		length := int(t.at(extraSubLength)[sub])
		if n < length {
			break
		}
		n -= max(length, 1)
		sub = (sub + 1) % count
	}
	return sub
}
