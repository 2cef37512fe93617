package disassembly

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/trackfile"
)

// names gives addresses their names: labels within the track, and the engine's names outside it.
type names struct {
	labels map[uint16]string
	// inside maps the address of each operand byte to the address of its instruction.
	inside  map[uint16]uint16
	outside []game.Name
	taken   map[string]bool
	used    map[string]uint16 // the outside names that the source must define
}

func newNames(engine *game.Engine) *names {
	n := &names{
		labels: map[uint16]string{},
		inside: map[uint16]uint16{},
		taken:  map[string]bool{},
		used:   map[string]uint16{},
	}
	for _, name := range engine.Names() {
		if name.Last == game.Running {
			n.outside = append(n.outside, name)
		}
	}
	for name, addr := range game.OSSymbols() {
		n.outside = append(n.outside, game.Name{Name: name, Start: addr, End: addr + 1})
	}
	for _, name := range n.outside {
		n.taken[name.Name] = true
	}
	for _, name := range vectorTables {
		n.taken[name] = true
	}
	return n
}

// addLabel labels an address, unless it has a label or is inside an instruction. If the name is taken, the
// label has a number after it.
func (n *names) addLabel(addr uint16, name string) {
	if _, inside := n.inside[addr]; inside || n.labels[addr] != "" {
		return
	}
	label := name
	for count := 2; n.taken[label]; count++ {
		label = fmt.Sprintf("%s_%d", name, count)
	}
	n.labels[addr] = label
	n.taken[label] = true
}

// start returns the address of the statement that holds an address in the track.
func (n *names) start(addr uint16) uint16 {
	if start, inside := n.inside[addr]; inside {
		return start
	}
	return addr
}

// outsideName returns the engine's or the operating system's name that covers an address, and whether there is one.
func (n *names) outsideName(addr uint16) (game.Name, bool) {
	at := slices.IndexFunc(n.outside, func(name game.Name) bool { return addr >= name.Start && addr < name.End })
	if at < 0 || game.InTrack(addr) {
		return game.Name{}, false
	}
	return n.outside[at], true
}

// use returns an expression for an address, and notes any name that the source must define for it.
func (n *names) use(addr uint16) string {
	if name, found := n.outsideName(addr); found {
		n.used[name.Name] = name.Start
	}
	return n.quietly(addr)
}

// quietly returns an expression for an address, for use in a comment.
func (n *names) quietly(addr uint16) string {
	start := n.start(addr)
	if label := n.labels[start]; label != "" && game.InTrack(addr) {
		return game.Offset(label, start, addr)
	}
	if name, found := n.outsideName(addr); found {
		return game.Offset(name.Name, name.Start, addr)
	}
	return formatAddress(addr)
}

func formatAddress(addr uint16) string {
	if addr < probe.StackPage {
		return fmt.Sprintf("&%02X", addr)
	}
	return fmt.Sprintf("&%04X", addr)
}

// definitions returns the statements that define the outside names in use, in order of address.
func (n *names) definitions() string {
	if len(n.used) == 0 {
		return ""
	}
	var text strings.Builder
	text.WriteString("\n\\ What the hook uses of the engine. Most names are those in Mark Moxon's documentation.\n")
	byAddress := func(a, b string) int { return int(n.used[a]) - int(n.used[b]) }
	for _, name := range slices.SortedFunc(maps.Keys(n.used), byAddress) {
		fmt.Fprintf(&text, "%s = %s\n", name, formatAddress(n.used[name]))
	}
	return text.String()
}

// chooseLabels labels each address in the track that the source mentions. The most telling names are given first.
func (w *writer) chooseLabels() {
	n := newNames(w.Engine)
	w.names = n
	for _, in := range w.code {
		for offset := uint16(1); offset < w.size(in); offset++ {
			n.inside[in.Addr+offset] = in.Addr
		}
	}

	n.labels[trackfile.HookAddress] = "CallTrackHook"
	n.taken["CallTrackHook"] = true
	for _, program := range w.Programs {
		for _, name := range program.Labels {
			if addr := program.Symbols[name]; game.InTrack(addr) {
				n.addLabel(addr, name)
			}
		}
	}
	if entry, jumps := w.Track.HookEntry(); jumps && game.InTrack(entry) {
		n.addLabel(entry, "startUp")
	}
	for _, addr := range slices.Sorted(maps.Keys(w.callers)) {
		if routine, found := w.Engine.Routine(w.callers[addr][0].Address); found {
			n.addLabel(addr, "from"+routine.Name)
		}
	}

	mentioned, called := w.findMentions()
	for _, addr := range mentioned {
		field, isField := w.fields[addr]
		switch {
		case called[addr]:
			n.addLabel(addr, fmt.Sprintf("routine%04X", addr))
		case w.isCode(addr):
			n.addLabel(addr, fmt.Sprintf("at%04X", addr))
		case isField:
			n.addLabel(addr, field.symbol())
		default:
			n.addLabel(addr, fmt.Sprintf("data%04X", addr))
		}
	}
}

// vectorTables names the tables from which the engine reads the road's vectors.
var vectorTables = map[uint16]string{
	0x5400: "alongX", 0x5500: "alongY", 0x5600: "alongZ", 0x5700: "acrossX", 0x5800: "acrossZ",
}

// vectorTable returns the name of the vector table that an instruction indexes, or "" if it indexes none.
// A hook that makes the road keeps its start-up code and patches in those tables, and writes over them once
// the game has started. So one address has two meanings, and the instruction's part decides between them.
func (w *writer) vectorTable(in disasm.Instruction) string {
	isIndexed := in.Mode == emu.AbsoluteX || in.Mode == emu.AbsoluteY
	if !isIndexed || w.Start == nil || vectorTables[in.Operand] == "" {
		return ""
	}
	if slices.ContainsFunc(w.Start.Steps, func(s probe.Step) bool { return s.PC == in.Addr }) {
		return ""
	}
	return vectorTables[in.Operand]
}

// operand returns an expression for the address in an instruction.
func (w *writer) operand(in disasm.Instruction) string {
	if table := w.vectorTable(in); table != "" {
		w.names.used[table] = in.Operand
		return table
	}
	return w.names.use(in.Operand)
}

// findMentions returns the addresses of the statements that the code mentions, in order, and the set of those
// that it calls.
func (w *writer) findMentions() (mentioned []uint16, called map[uint16]bool) {
	called = map[uint16]bool{}
	mention := func(addr uint16) {
		if game.InTrack(addr) {
			mentioned = append(mentioned, w.names.start(addr))
		}
	}
	for _, in := range w.code {
		if hasAddress(in) && w.vectorTable(in) == "" {
			mention(in.Operand)
		}
		if in.Name == "JSR" {
			called[in.Operand] = true
		}
	}
	for _, h := range w.halves {
		mention(h.address)
	}
	slices.Sort(mentioned)
	return mentioned, called
}
