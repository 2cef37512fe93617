package debug

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
)

// Label gives an address, with its name if it has one.
func (d *Debugger) Label(addr uint16) string {
	if name := d.Symbols.Name(addr); name != "" {
		return fmt.Sprintf("&%04X <%s>", addr, name)
	}
	return fmt.Sprintf("&%04X", addr)
}

// Line is a disassembled instruction.
type Line struct {
	Address uint16
	Bytes   []byte
	Text    string // with the operand's name, if it has one exactly
	Label   string // that starts here
}

// Next is the address after it.
func (l Line) Next() uint16 { return l.Address + uint16(len(l.Bytes)) }

// Line disassembles what is at an address.
func (d *Debugger) Line(addr uint16) Line {
	in := disasm.Decode([]byte{d.Peek(addr), d.Peek(addr + 1), d.Peek(addr + 2)}, addr)
	l := Line{Address: addr, Bytes: in.Bytes, Text: in.String()}
	if _, text, odd := strings.Cut(l.Text, `\ `); odd {
		l.Text = text
	}
	if n, ok := d.Symbols.Around(addr); ok && n.Start == addr {
		l.Label = n.Name
	}
	if n, ok := d.Symbols.Around(in.Operand); ok && n.Start == in.Operand && len(in.Bytes) > 1 && in.Mode != emu.Immediate {
		before, after, _ := strings.Cut(l.Text, "&")
		l.Text = before + n.Name + strings.TrimLeft(after, "0123456789ABCDEF")
	}
	return l
}

// Lines disassembles some instructions, starting some number before an address.
func (d *Debugger) Lines(addr uint16, before, count int) (lines []Line) {
	for ; before > 0; before-- {
		addr = d.lineBefore(addr)
	}
	for range count {
		lines = append(lines, d.Line(addr))
		addr = lines[len(lines)-1].Next()
	}
	return lines
}

// lineBefore guesses where the instruction before an address starts: on the
// longest run of documented instructions that ends there.
func (d *Debugger) lineBefore(addr uint16) uint16 {
	const furthest = 24
	for back := uint16(furthest); back > 0; back-- {
		for at, left := addr-back, int(back); left > 0; {
			op := emu.Decode(d.Peek(at))
			if !op.Documented || op.Name == "BRK" {
				break
			}
			if left -= op.Mode.Size(); left == 0 {
				return at
			}
			at += uint16(op.Mode.Size())
		}
	}
	return addr - 1
}

// FlagText gives the flags as letters, capitals for those that are set.
func (d *Debugger) FlagText() string {
	letters := []byte("nvdizc")
	for i, letter := range letters {
		if d.Session.Machine.Registers().P&flags[string(letter)] != 0 {
			letters[i] -= 'a' - 'A'
		}
	}
	return string(letters)
}

// RegisterText gives every register but the program counter.
func (d *Debugger) RegisterText() string {
	r := d.Session.Machine.Registers()
	return fmt.Sprintf("A=%02X X=%02X Y=%02X S=%02X %s", r.A, r.X, r.Y, r.S, d.FlagText())
}

// Driving says whether the car's state means anything yet.
func (d *Debugger) Driving() bool {
	return d.Session.Loops() > 0 && d.Session.Engine.Name != game.Scout
}

// Dump gives a row of memory.
func (d *Debugger) Dump(addr uint16, count int) (hex, text string) {
	data, chars := make([]byte, count), make([]byte, count)
	for i := range data {
		if data[i], chars[i] = d.Peek(addr+uint16(i)), '.'; data[i] >= ' ' && data[i] <= '~' {
			chars[i] = data[i]
		}
	}
	return fmt.Sprintf("%04X  % X", addr, data), string(chars)
}
