package regress

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// The kinds of difference that only a baseline of version 2 can show.
const (
	kindField  = "field"
	kindHook   = "hook"
	kindRivals = "rivals"
)

// change is something that is not as it was in the baseline: either a cause in the track, or its effect.
type change struct {
	kind    string
	text    string
	place   *game.Place
	address *uint16
}

// fieldChange is a field whose bytes differ from the baseline's.
type fieldChange struct {
	name    string
	is, was string  // is is "" if the track no longer has the field there, and was is "" if it had none
	address uint16  // of the first byte that differs
	size    float64 // how much a number has changed, beside the smaller of its two values
}

func (c fieldChange) String() string {
	switch {
	case c.is == "":
		return fmt.Sprintf("%s (&%04X) has changed or moved, and was %s", c.name, c.address, c.was)
	case c.was == "":
		return fmt.Sprintf("%s (&%04X) is new, and is %s", c.name, c.address, c.is)
	default:
		return fmt.Sprintf("%s (&%04X) is %s, and was %s", c.name, c.address, c.is, c.was)
	}
}

// owner returns the numbered thing that the field belongs to, such as "sign 3". A setting is its own owner.
func (c fieldChange) owner() string {
	if end := strings.IndexAny(c.name, "0123456789"); end >= 0 {
		number, _, _ := strings.Cut(c.name[end:], " ")
		return c.name[:end] + number
	}
	return c.name
}

// isSetting reports whether the field is one of the class times, gears and race settings that end a track.
func (c fieldChange) isSetting() bool {
	const firstSetting, lastSetting = 0x5A00, 0x5A1A
	return c.address >= firstSetting && c.address <= lastSetting
}

// compareContent returns the fields that have changed, and the blocks of the hook that have.
func compareContent(old, now content, memory []byte) (fields []fieldChange, blocks []block) {
	fieldAt := map[uint16]storedField{}
	for _, f := range now.fields {
		for _, addr := range f.Addresses {
			fieldAt[addr] = f
		}
	}
	for _, was := range old.fields {
		if !bytes.Equal(was.bytes, bytesAt(memory, was.Addresses)) {
			fields = append(fields, describeField(was, fieldAt[was.Addresses[0]], memory))
		}
	}
	for _, b := range old.blocks {
		if !b.differsIn(memory) {
			continue
		}
		// A table that has grown takes over bytes that were unused.
		addresses := addressesOf([]block{b})
		taken := slices.IndexFunc(addresses, func(addr uint16) bool { return fieldAt[addr].Name != "" })
		if taken < 0 {
			blocks = append(blocks, b)
			continue
		}
		f := fieldAt[addresses[taken]]
		fields = append(fields, fieldChange{name: f.Name, is: f.Value, address: addresses[taken]})
	}
	return fields, blocks
}

// describeField describes a field whose bytes have changed. is is the field that is now in its place.
func describeField(was, is storedField, memory []byte) fieldChange {
	first := 0
	for memory[was.Addresses[first]] == was.bytes[first] {
		first++
	}
	c := fieldChange{name: was.Name, was: was.Value, address: was.Addresses[first]}
	const noSpeedLimit = 255
	if now, err := strconv.ParseFloat(is.Value, 64); err == nil && now != noSpeedLimit {
		before, _ := strconv.ParseFloat(was.Value, 64)
		c.size = math.Abs(now-before) / (1 + min(math.Abs(now), math.Abs(before)))
	}
	switch {
	case is.Name != was.Name:
	case is.Value != was.Value:
		c.is = is.Value
	default: // The values do not show the difference.
		c.is = fmt.Sprintf("&%X", is.bytes)
		c.was = fmt.Sprintf("&%X", was.bytes)
	}
	return c
}

// listFields describes the first few of some changes, and counts the rest.
func listFields(fields []fieldChange) string {
	const maxListed = 4
	var texts []string
	for _, f := range fields[:min(len(fields), maxListed)] {
		texts = append(texts, f.String())
	}
	if rest := len(fields) - len(texts); rest > 0 {
		texts = append(texts, "and "+words.Count(rest, "more value"))
	}
	return strings.Join(texts, "; ")
}

// fieldCauses returns a cause for each section, sign or setting that has changed or, for a source, for each
// of its settings. If there are many, the last cause holds all the rest.
func (t *test) fieldCauses(fields []fieldChange) []change {
	const maxCauses = 6
	source := newLocator(t.job).source
	owner := fieldChange.owner
	if source != nil {
		// One edit of a source may change many fields, and the field that was meant changes most.
		owner = func(f fieldChange) string {
			setting, _ := source.Setting(f.address)
			return cmp.Or(setting, f.owner())
		}
		fields = slices.Clone(fields)
		slices.SortStableFunc(fields, func(a, b fieldChange) int { return cmp.Compare(b.size, a.size) })
	}
	var groups [][]fieldChange
	for _, f := range fields {
		i := slices.IndexFunc(groups, func(group []fieldChange) bool { return owner(group[0]) == owner(f) })
		switch {
		case i >= 0:
			groups[i] = append(groups[i], f)
		case len(groups) == maxCauses:
			groups[maxCauses-1] = append(groups[maxCauses-1], f)
		default:
			groups = append(groups, []fieldChange{f})
		}
	}
	var causes []change
	for _, group := range groups {
		causes = append(causes, change{
			kind:    kindField,
			text:    listFields(group),
			place:   t.placeOfField(group[0].name),
			address: &group[0].address,
		})
	}
	return causes
}

// placeOfField returns where one of a section's fields applies, or nil for any other field.
func (t *test) placeOfField(name string) *game.Place {
	var section int
	var part string
	count := t.job.Track.SectionCount()
	if _, err := fmt.Sscanf(name, "section %d %s", &section, &part); err != nil || section < 0 || section >= count {
		return nil
	}
	if part == "speed" {
		section = (section + 1) % count // A section holds the speed for the corner that follows it.
	}
	return &game.Place{Section: section}
}

// hookCause describes the blocks that have changed, of which there must be at least one.
func (t *test) hookCause(blocks []block, memory []byte) change {
	first := blocks[0]
	addr, exact := first.locateChange(memory)
	what := "the hook's code or data has changed"
	if !t.job.Track.HasHook() && addr < trackfile.HookAddress {
		what = "space that the track does not use has changed"
	}
	text := fmt.Sprintf("%s at &%04X", what, addr)
	if !exact {
		text = fmt.Sprintf("%s between &%04X and &%04X", what, first.start, first.end()-1)
	}
	if len(blocks) > 1 {
		text += fmt.Sprintf(", and further on as far as &%04X", blocks[len(blocks)-1].end()-1)
	}
	if gap, found := t.untestedChange(blocks, memory); found {
		text += fmt.Sprintf(" (the test did not cover %s at &%04X: %s)", gap.Instruction, gap.Address, gap.Why)
	}
	return change{kind: kindHook, text: text, address: &addr}
}

// untestedChange returns the first instruction that the test did not cover, among those that may have changed.
func (t *test) untestedChange(blocks []block, memory []byte) (gap game.Gap, found bool) {
	if t.Coverage == nil {
		return game.Gap{}, false
	}
	for _, b := range blocks {
		start, end := b.start, b.end()
		if addr, exact := b.locateChange(memory); exact {
			start, end = addr, addr+1
		}
		for _, gap := range t.Coverage.Gaps {
			length := instructionLength(memory, gap.Address)
			if gap.Address < end && gap.Address+length > start {
				return gap, true
			}
		}
	}
	return game.Gap{}, false
}

func instructionLength(memory []byte, addr uint16) uint16 {
	return uint16(len(disasm.Decode(memory[addr:], addr).Bytes))
}

// patchEffect describes the first address at which the hook's patches differ. They must differ somewhere.
func (t *test) patchEffect(old, now *baseline) change {
	type difference struct {
		addr uint16
		verb string
	}
	var differences []difference
	was, is := addressesOf(old.patches), addressesOf(now.patches)
	for _, addr := range was {
		if !slices.Contains(is, addr) {
			differences = append(differences, difference{addr, "no longer patches"})
		}
	}
	for _, addr := range is {
		if !slices.Contains(was, addr) {
			differences = append(differences, difference{addr, "now patches"})
		}
	}
	for _, b := range old.patches {
		stillPatched := !slices.ContainsFunc(differences, func(d difference) bool {
			return d.addr >= b.start && d.addr < b.end()
		})
		if stillPatched && b.differsIn(t.hook.After) {
			addr, _ := b.locateChange(t.hook.After)
			differences = append(differences, difference{addr, "writes something else to"})
		}
	}
	if len(differences) == 0 {
		return change{kind: kindPatches, text: "the hook's patches differ"}
	}
	first := slices.MinFunc(differences, func(a, b difference) int { return cmp.Compare(a.addr, b.addr) })
	text := fmt.Sprintf("the hook %s &%04X (%s)", first.verb, first.addr, t.engineName(first.addr))
	if len(differences) > 1 {
		text += ", and its patches differ in " + words.Count(len(differences)-1, "more place")
	}
	return change{kind: kindPatches, text: text}
}

// engineName returns the name of the engine's routine or variable at an address or, if there is none, of
// the last one before it.
func (t *test) engineName(addr uint16) string {
	var before game.Name
	for _, n := range t.job.Engine.Names() {
		if n.Last != game.Running || n.Start > addr {
			continue
		}
		if addr < n.End {
			return game.Offset(n.Name, n.Start, addr)
		}
		if n.Start >= before.Start {
			before = n
		}
	}
	return "after " + before.Name
}
