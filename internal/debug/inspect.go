package debug

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// Inspector describes the machine as it is now. It disturbs nothing, not even the chips' registers.
type Inspector struct {
	session *game.Session
	symbols *symbols.Table
	hookRun *game.HookRun // what the hook does when it is left alone; nil until Patches needs it
}

// Peek returns the byte at an address.
func (in *Inspector) Peek(addr uint16) byte { return in.session.Machine.Peek(addr) }

// Label returns an address in hexadecimal, followed by its name if it has one.
func (in *Inspector) Label(addr uint16) string {
	if name := in.symbols.Name(addr); name != "" {
		return fmt.Sprintf("&%04X <%s>", addr, name)
	}
	return fmt.Sprintf("&%04X", addr)
}

// PlaceText describes a place by its addresses, with a name if it is one address and is there now.
func (in *Inspector) PlaceText(p Place) string {
	if p.Low == p.High && len(p.Others) == 0 && p.During(in.session.Phase()) {
		return in.Label(p.Low)
	}
	const mostOthers = 3 // A line in a loop may have hundreds of addresses.
	if more := len(p.Others) - mostOthers; more > 1 {
		p.Others = p.Others[:mostOthers]
		return fmt.Sprintf("%s and %d more", p.Addresses(), more)
	}
	return p.Addresses()
}

// exactName returns the name of the symbol that starts at an address, or "" if none does.
func (in *Inspector) exactName(addr uint16) string {
	if symbol, ok := in.symbols.Around(addr); ok && symbol.Start == addr {
		return symbol.Name
	}
	return ""
}

// Line is a disassembled instruction.
type Line struct {
	Address uint16
	Bytes   []byte
	// Text is the instruction. If a symbol starts at the operand's address, its name is the operand.
	Text string
	// Label is the symbol that starts at Address, or empty.
	Label string
}

// Next returns the address of the following instruction.
func (l Line) Next() uint16 { return l.Address + uint16(len(l.Bytes)) }

// Hex returns the instruction's bytes in hexadecimal.
func (l Line) Hex() string { return fmt.Sprintf("% X", l.Bytes) }

// String returns the address, the bytes and the text, in columns.
func (l Line) String() string { return fmt.Sprintf("%04X  %-8s  %s", l.Address, l.Hex(), l.Text) }

// Line disassembles the instruction at an address.
func (in *Inspector) Line(addr uint16) Line {
	code := []byte{in.Peek(addr), in.Peek(addr + 1), in.Peek(addr + 2)}
	instruction := disasm.Decode(code, addr)
	text := instruction.String()
	// What would not assemble back to the same bytes comes as data, with the instruction in a comment.
	if _, comment, found := strings.Cut(text, `\ `); found {
		text = comment
	}
	hasAddress := len(instruction.Bytes) > 1 && instruction.Mode != emu.Immediate
	if name := in.exactName(instruction.Operand); hasAddress && name != "" {
		before, after, _ := strings.Cut(text, "&")
		text = before + name + strings.TrimLeft(after, "0123456789ABCDEF")
	}
	return Line{Address: addr, Bytes: instruction.Bytes, Text: text, Label: in.exactName(addr)}
}

// Lines disassembles count instructions. The first of them is some instructions before an address.
func (in *Inspector) Lines(addr uint16, before, count int) []Line {
	for range before {
		addr = in.instructionBefore(addr)
	}
	var lines []Line
	for range count {
		line := in.Line(addr)
		lines = append(lines, line)
		addr = line.Next()
	}
	return lines
}

// instructionBefore guesses where the instruction before an address starts. Code cannot be read
// backwards, so it looks for the longest run of documented instructions that ends at the address.
func (in *Inspector) instructionBefore(addr uint16) uint16 {
	const longestRun = 24 // bytes
	for size := longestRun; size > 0; size-- {
		if last, ok := in.lastOfRun(addr-uint16(size), size); ok {
			return last
		}
	}
	return addr - 1
}

// lastOfRun returns the address of the last instruction in size bytes of memory. It returns false
// unless documented instructions other than BRK fill those bytes exactly.
func (in *Inspector) lastOfRun(addr uint16, size int) (last uint16, ok bool) {
	for size > 0 {
		op := emu.Decode(in.Peek(addr))
		if !op.Documented || op.Name == "BRK" {
			return 0, false
		}
		last = addr
		addr += uint16(op.Mode.Size())
		size -= op.Mode.Size()
	}
	return last, size == 0
}

// RegisterText returns every register but the program counter. The flags that are set are capitals.
func (in *Inspector) RegisterText() string {
	r := in.session.Machine.Registers()
	letters := []byte("nvdizc")
	for i, letter := range letters {
		if r.P&flagBits[string(letter)] != 0 {
			letters[i] = letter - 'a' + 'A'
		}
	}
	return fmt.Sprintf("A=%02X X=%02X Y=%02X S=%02X %s", r.A, r.X, r.Y, r.S, letters)
}

// GameText returns some lines about the game's state. They describe the car only once Revs is driving it.
func (in *Inspector) GameText() []string {
	s := in.session
	seconds := float64(s.Cycles()) / bbc.ClockRate
	lines := []string{fmt.Sprintf("%v, %.3f s, loop %d", s.Phase(), seconds, s.Loops())}
	if s.Loops() == 0 || s.Engine.Name == game.Scout {
		return lines
	}
	car := s.Telemetry.Car()
	return append(lines, car.String(), fmt.Sprintf("%.0f km/h, gear %d, revs %d", car.KPH(), car.Gear, car.Revs))
}

// Dump returns a row of memory twice: in hexadecimal after its address, and as characters.
func (in *Inspector) Dump(addr uint16, count int) (hex, text string) {
	data := make([]byte, count)
	chars := make([]byte, count)
	for i := range data {
		data[i] = in.Peek(addr + uint16(i))
		chars[i] = '.'
		if data[i] >= ' ' && data[i] <= '~' {
			chars[i] = data[i]
		}
	}
	return fmt.Sprintf("%04X  % X", addr, data), string(chars)
}

// Patches returns the bytes of the engine that the hook has changed so far. It looks only at the
// addresses that the hook changes when it runs undisturbed.
func (in *Inspector) Patches() []game.Write {
	if in.session.Phase() != game.Running {
		return nil
	}
	if in.hookRun == nil {
		in.hookRun = runHookAlone(in.session.Config)
	}
	var patches []game.Write
	for _, patch := range in.hookRun.Patches() {
		patch.New = in.Peek(patch.Address)
		if patch.New != patch.Old {
			patches = append(patches, patch)
		}
	}
	return patches
}

// runHookAlone runs the track's hook in a second machine. If the hook never starts, the run is empty.
func runHookAlone(config game.Config) *game.HookRun {
	s, err := game.Start(config)
	if err != nil {
		return new(game.HookRun)
	}
	run, _ := game.RunHook(s) // A hook that fails has still made some changes.
	if run == nil {
		return new(game.HookRun)
	}
	return run
}
