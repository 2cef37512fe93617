// Package symbols names the addresses of a running session: the engine's, the
// track's, our operating system's, and those in the user's own files.
package symbols

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// Table is the names in a session. What it gives depends on the session's phase.
type Table struct {
	s        *game.Session
	track    []byte
	builtIn  []game.Name
	programs []*program // the user's; later ones take precedence
	sources  []*program // those, and ours, that have source

	// The names that are in force, worked out when first needed.
	current *view
}

type view struct {
	phase  game.Phase
	byName map[string]game.Name
	names  []game.Name
	byAddr [1 << 16]int32 // one more than an index into names
}

// New gives a session's built-in names.
func New(s *game.Session) *Table {
	t := &Table{s: s, track: s.Track.Bytes()}
	if s.OS == nil {
		t.addOurs(roms.OS())
	}
	if s.Engine.Name == game.Scout {
		t.addOurs(roms.Scout())
	} else {
		t.builtIn = append(t.builtIn, s.Engine.Names()...)
	}
	for name, addr := range game.OSSymbols() {
		t.builtIn = append(t.builtIn, game.Name{Name: name, Start: addr, End: addr + 1, Code: true, Last: game.Running})
	}
	t.builtIn = append(t.builtIn, trackNames(s.Track)...)
	if s.Track.Layout() == trackfile.GeneratedLayout {
		first := len(t.builtIn)
		t.addOurs(roms.TrackHook())
		for i := range t.builtIn[first:] {
			t.builtIn[first+i].First = game.Swapped
		}
	}
	return t
}

// AddHook adds the code that a track's source has in a folder.
func (t *Table) AddHook(code *asm.Program, dir string) {
	if whole, err := filepath.Abs(dir); err == nil {
		dir = whole
	}
	p := assembled(code, os.DirFS(dir), dir)
	t.programs, t.sources = append(t.programs, p), append(t.sources, p)
	t.Refresh()
}

// addOurs adds one of our own programs. Of its symbols only the labels name
// addresses, since the rest may be any numbers.
func (t *Table) addOurs(code *asm.Program) {
	p := assembled(code, roms.Sources(), "")
	t.sources, t.builtIn = append(t.sources, p), append(t.builtIn, p.names()...)
}

// trackNames gives each field where it is before the swap, and after.
func trackNames(track *trackfile.Track) (names []game.Name) {
	add := func(name string, start, end uint16, code bool) {
		const moved = trackfile.LoadAddress - trackfile.Base
		// CallTrackHook is wanted for breakpoints, so its name is always where it runs.
		if !code {
			names = append(names, game.Name{Name: name, Start: start + moved, End: end + moved, Last: game.Loaded})
		}
		if start > trackfile.HookAddress { // the checksum and name stay behind
			names[len(names)-1].Last = game.Swapped
			return
		}
		names = append(names, game.Name{Name: name, Start: start, End: end, Code: code, First: game.Swapped, Last: game.Running})
	}
	add("trackData", trackfile.Base, trackfile.HookAddress, false)
	for _, f := range track.Fields() {
		first, name := f.Addresses[0], f.Symbol()
		switch {
		case f.Opaque:
		case len(f.Addresses) == 2 && f.Addresses[1] != first+1:
			add(name+"Hi", f.Addresses[1], f.Addresses[1]+1, false)
			add(name, first, first+1, false)
		default:
			add(name, first, first+uint16(len(f.Addresses)), first == trackfile.HookAddress)
		}
	}
	return names
}

// Refresh says that memory has been changed, so that another program may be the one in it.
func (t *Table) Refresh() { t.current = nil }

func (t *Table) view() *view {
	phase := t.s.Phase()
	if t.current != nil && t.current.phase == phase {
		return t.current
	}
	v := &view{phase: phase, byName: map[string]game.Name{}}
	present, absent := t.programNames()
	// A name that is not in force still says where it will be, or was.
	for _, n := range slices.Concat(absent, t.builtIn) {
		v.byName[n.Name] = n
	}
	for _, n := range slices.Concat(t.builtIn, present) {
		if phase >= n.First && phase <= n.Last {
			v.add(n)
		}
	}
	t.current = v
	return v
}

func (v *view) add(n game.Name) {
	v.byName[n.Name], v.names = n, append(v.names, n)
	for addr := int(n.Start); addr < max(int(n.End), int(n.Start)+1); addr++ {
		v.byAddr[addr] = int32(len(v.names))
	}
}

// Lookup finds a name, in its own case or failing that in any.
func (t *Table) Lookup(name string) (game.Name, bool) {
	v := t.view()
	if n, ok := v.byName[name]; ok {
		return n, true
	}
	names := t.Names()
	at := slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
	return v.byName[names[max(at, 0)]], at >= 0
}

// Names lists every name, in order.
func (t *Table) Names() []string {
	return slices.SortedFunc(maps.Keys(t.view().byName), cmp.Compare)
}

// Around gives the routine or variable that an address is in.
func (t *Table) Around(addr uint16) (game.Name, bool) {
	v := t.view()
	if v.byAddr[addr] == 0 {
		return game.Name{}, false
	}
	return v.names[v.byAddr[addr]-1], true
}

// Name names an address, with an offset if need be, or gives "".
func (t *Table) Name(addr uint16) string {
	if n, ok := t.Around(addr); ok {
		return game.Offset(n.Name, n.Start, addr)
	}
	return ""
}

// peek reads memory as a listing would have it, with the track in its place even before the swap.
func (t *Table) peek(addr uint16) byte {
	if t.s.Phase() < game.Swapped && game.InTrack(addr) {
		return t.track[addr-trackfile.Base]
	}
	return t.s.Machine.Peek(addr)
}

// inMemory is the share of a program's bytes that must match for it to be in memory.
const inMemory = 0.5

// programNames gives the labels of the programs that are in memory, and those of
// the rest, each with the likeliest last. Where programs overlap,
// each address goes to the one that matches memory best.
func (t *Table) programNames() (present, absent []game.Name) {
	scores, owners := map[*program]float64{}, map[uint16]*program{}
	for _, p := range t.programs {
		if scores[p] = p.match(t.peek); scores[p] < inMemory {
			continue
		}
		for addr := range p.bytes {
			if owner := owners[addr]; owner == nil || scores[p] >= scores[owner] {
				owners[addr] = p
			}
		}
	}
	ranked := slices.Clone(t.programs)
	slices.SortStableFunc(ranked, func(a, b *program) int { return cmp.Compare(scores[a], scores[b]) })
	for _, p := range ranked {
		absent = append(absent, p.constants()...)
		for _, n := range p.names() {
			if owner := owners[n.Start]; scores[p] < inMemory || owner != nil && owner != p {
				absent = append(absent, n)
			} else {
				present = append(present, n)
			}
		}
	}
	return present, absent
}
