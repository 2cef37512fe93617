// Package symbols names the addresses of a running session. The names are the engine's, the track's, our
// operating system's, and those in the user's own files.
//
// Start reading at [New] and [Table.Lookup]. What an address holds changes as the engine starts, so a name
// is in force only for some phases of the session. [Table.Load] (load.go) adds a user's file as one or more
// programs (program.go). A program's labels are in force only while most of its bytes match memory, so one
// listing can hold several programs for the same addresses.
//
// The table checks memory again only when the phase changes, or when [Table.Refresh] is called.
package symbols

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// Table holds the names of a session's addresses. Its answers depend on the session's phase.
type Table struct {
	session  *game.Session
	track    []byte
	builtIn  []game.Name
	ours     map[string]bool // the built-in names that are mere labels in our own programs
	programs []*program      // the user's programs; later ones take precedence
	sources  []*program      // the programs that have source, both ours and the user's

	cached *view // or nil, until it is next needed
}

// view is an index of the names as they stand in one phase.
type view struct {
	phase  game.Phase
	byName map[string]game.Name // every name, in force or not
	users  map[string]bool      // the names that mean what the user's files say
	names  []game.Name          // the names that are in force
	byAddr [1 << 16]int32       // one more than an index into names, or 0 for no name
}

// New returns a table that holds a session's built-in names.
func New(s *game.Session) *Table {
	t := &Table{session: s, track: s.Track.Bytes(), ours: map[string]bool{}}
	if s.OS == nil {
		t.addOurs(roms.OS(), game.Booting)
	}
	if s.Engine.Name == game.Scout {
		t.addOurs(roms.Scout(), game.Booting)
	} else {
		t.builtIn = append(t.builtIn, s.Engine.Names()...)
	}
	for name, addr := range game.OSSymbols() {
		entry := game.Name{Name: name, Start: addr, End: addr + 1, Code: true, Last: game.Running}
		t.builtIn = append(t.builtIn, entry)
	}
	t.builtIn = append(t.builtIn, trackNames(s.Track)...)
	if hook := trackhook.Of(s.Track); hook != nil {
		t.addOurs(hook, game.Swapped)
	}
	return t
}

// AddHook adds the hook code of a track's source. dir is the folder that holds the hook's files.
func (t *Table) AddHook(code *asm.Program, dir string) {
	p := Assembled{Code: code, Dir: dir}.program()
	t.programs = append(t.programs, p)
	t.sources = append(t.sources, p)
	t.Refresh()
}

// addOurs adds one of our own programs, which is in memory from the phase first. Only its labels are added,
// since its other symbols need not be addresses.
func (t *Table) addOurs(code *asm.Program, first game.Phase) {
	p := newAssembledProgram(code, roms.Sources(), "")
	t.sources = append(t.sources, p)
	engineNames := t.session.Engine.Symbols()
	for _, n := range p.names() {
		_, isEngines := engineNames[n.Name]
		t.ours[n.Name] = !isEngines
		n.First = first
		t.builtIn = append(t.builtIn, n)
	}
}

// trackNames returns the names of a track's fields, both where they are loaded and where the engine swaps
// them to.
func trackNames(track *trackfile.Track) []game.Name {
	names := fieldNames("trackData", trackfile.Base, trackfile.HookAddress)
	for _, f := range track.Fields() {
		if f.Opaque {
			continue
		}
		first, name := f.Addresses[0], f.Symbol()
		isSplitWord := len(f.Addresses) == 2 && f.Addresses[1] != first+1
		if isSplitWord {
			high := f.Addresses[1]
			names = append(names, fieldNames(name+"Hi", high, high+1)...)
			names = append(names, fieldNames(name, first, first+1)...)
		} else {
			names = append(names, fieldNames(name, first, first+uint16(len(f.Addresses)))...)
		}
	}
	return names
}

// fieldNames returns a name for each place that a field of a track occupies. start and end are the field's
// addresses after the swap.
func fieldNames(name string, start, end uint16) []game.Name {
	const moved = trackfile.LoadAddress - trackfile.Base
	loaded := game.Name{Name: name, Start: start + moved, End: end + moved, Last: game.Loaded}
	swapped := game.Name{Name: name, Start: start, End: end, First: game.Swapped, Last: game.Running}
	switch {
	case start == trackfile.HookAddress:
		// CallTrackHook is wanted for breakpoints, so its name always means the place where it runs.
		swapped.Code = true
		return []game.Name{swapped}
	case start > trackfile.HookAddress:
		// The swap leaves the checksum and the track's name where they were loaded.
		loaded.Last = game.Swapped
		return []game.Name{loaded}
	}
	return []game.Name{loaded, swapped}
}

// Refresh makes the table check again which programs are in memory. Call it after changing memory.
func (t *Table) Refresh() { t.cached = nil }

// view returns the index for the session's present phase, building it if need be.
func (t *Table) view() *view {
	phase := t.session.Phase()
	if t.cached != nil && t.cached.phase == phase {
		return t.cached
	}
	v := &view{phase: phase, byName: map[string]game.Name{}, users: map[string]bool{}}
	present, absent := t.programNames()
	// A name that is not in force can still be looked up, to find where it will be or where it was.
	for _, n := range slices.Concat(absent, t.builtIn) {
		v.byName[n.Name] = n
	}
	for _, n := range slices.Concat(t.builtIn, present) {
		if phase >= n.First && phase <= n.Last {
			v.add(n)
		}
	}
	// The user's names hide the labels of our own programs, even when they are not in force.
	for _, n := range slices.Concat(absent, present) {
		if t.ours[n.Name] || v.byName[n.Name] == n {
			v.byName[n.Name] = n
			v.users[n.Name] = true
		}
	}
	for _, n := range t.redefinitions() {
		v.byName[n.Name] = n
		v.users[n.Name] = true
	}
	t.cached = v
	return v
}

// redefinitions returns the constants with which the user's source gives a built-in name another value.
// A hook's symbols also include the names that were predefined for it, and those keep their phases.
func (t *Table) redefinitions() []game.Name {
	values := map[string][]uint16{}
	for _, n := range t.builtIn {
		values[n.Name] = append(values[n.Name], n.Start)
	}
	for name, value := range game.SharedSymbols() {
		values[name] = append(values[name], value)
	}
	for _, field := range t.session.Track.Fields() {
		values[field.Symbol()] = append(values[field.Symbol()], field.Addresses[0])
	}
	var names []game.Name
	for _, p := range t.programs {
		if p.code == nil {
			continue
		}
		for name, value := range p.code.Symbols {
			if values[name] != nil && !slices.Contains(values[name], value) && !slices.Contains(p.code.Labels, name) {
				names = append(names, game.Name{Name: name, Start: value, End: value, Last: game.Running})
			}
		}
	}
	return names
}

// add puts a name in force, over any earlier name for the same addresses. A name covers at least one byte.
func (v *view) add(n game.Name) {
	v.byName[n.Name] = n
	v.names = append(v.names, n)
	end := max(int(n.End), int(n.Start)+1)
	for addr := int(n.Start); addr < end; addr++ {
		v.byAddr[addr] = int32(len(v.names))
	}
}

// Lookup finds a name. It prefers an exact match, and otherwise ignores case. A label within braces may be
// named without its scopes, if that leaves no doubt.
func (t *Table) Lookup(name string) (game.Name, bool) {
	v := t.view()
	exact, found := v.byName[name]
	if found && (v.users[name] || !t.ours[name]) {
		return exact, true
	}
	scoped := t.InScopes(name)
	switch {
	case len(scoped) == 1:
		return v.byName[scoped[0]], true
	case len(scoped) > 1:
		return game.Name{}, false
	case found:
		return exact, true
	}
	for _, other := range t.Names() {
		if strings.EqualFold(name, other) {
			return v.byName[other], true
		}
	}
	return game.Name{}, false
}

// InScopes returns the full names of the user's labels that are called name within some scope, sorted.
func (t *Table) InScopes(name string) []string {
	suffix := "." + name
	var full []string
	for other := range t.view().users {
		if strings.HasSuffix(other, suffix) {
			full = append(full, other)
		}
	}
	slices.Sort(full)
	return full
}

// IsUsers reports whether a name, spelt exactly so, comes from one of the user's files.
func (t *Table) IsUsers(name string) bool { return t.view().users[name] }

// MayMove reports whether a name may have another address once the track has been built again.
func (t *Table) MayMove(name string) bool { return t.ours[name] || t.IsUsers(name) }

// Names returns every name, sorted.
func (t *Table) Names() []string { return slices.Sorted(maps.Keys(t.view().byName)) }

// Around returns the routine or variable that contains an address, and whether there is one.
func (t *Table) Around(addr uint16) (game.Name, bool) {
	v := t.view()
	if v.byAddr[addr] == 0 {
		return game.Name{}, false
	}
	return v.names[v.byAddr[addr]-1], true
}

// Name returns the name of an address, with an offset if need be, or "" if it has none.
func (t *Table) Name(addr uint16) string {
	if n, ok := t.Around(addr); ok {
		return game.Offset(n.Name, n.Start, addr)
	}
	return ""
}

// peek reads memory as a listing would show it, with the track in its final place even before the swap.
func (t *Table) peek(addr uint16) byte {
	if t.session.Phase() < game.Swapped && game.InTrack(addr) {
		return t.track[addr-trackfile.Base]
	}
	return t.session.Machine.Peek(addr)
}

// minMatch is the share of a program's bytes that must match memory for the program to count as being there.
const minMatch = 0.5

// programNames divides the names of the user's programs into those that are present in memory and those
// that are absent. In each list, the names of the program that matches memory best come last, so that
// they take precedence.
func (t *Table) programNames() (present, absent []game.Name) {
	// Where programs overlap, each address is owned by the program that matches memory best.
	matches := map[*program]float64{}
	owners := map[uint16]*program{}
	for _, p := range t.programs {
		matches[p] = p.match(t.peek)
		if matches[p] < minMatch {
			continue
		}
		for addr := range p.bytes {
			if owner := owners[addr]; owner == nil || matches[p] >= matches[owner] {
				owners[addr] = p
			}
		}
	}

	ranked := slices.Clone(t.programs)
	slices.SortStableFunc(ranked, func(a, b *program) int { return cmp.Compare(matches[a], matches[b]) })
	for _, p := range ranked {
		absent = append(absent, p.constants()...)
		for _, n := range p.names() {
			owner := owners[n.Start]
			if matches[p] >= minMatch && (owner == nil || owner == p) {
				present = append(present, n)
			} else {
				absent = append(absent, n)
			}
		}
	}
	return present, absent
}
