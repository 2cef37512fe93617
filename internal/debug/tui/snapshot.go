package tui

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/game/probe"
)

// snapshot is the text of each pane, taken between commands.
type snapshot struct {
	code                                    codeListing
	registers, stack, game, memory, patches []string
}

// codeListing is the text of the code pane.
type codeListing struct {
	title   string
	lines   []string
	current int // the index of the line that runs next
}

func takeSnapshot(c *console.Console) snapshot {
	d := c.Debugger
	position := fmt.Sprintf("PC=%04X cycle %d", d.PC(), d.Session.Cycles())
	return snapshot{
		code:      listCode(d, c.Frame().PC),
		registers: []string{d.Inspect.RegisterText(), position},
		stack:     stackLines(d),
		game:      d.Inspect.GameText(),
		memory:    memoryLines(d, c.Examined),
		patches:   patchLines(d),
	}
}

// listCode returns the source of an instruction if there is any, and otherwise a disassembly.
func listCode(d *debug.Debugger, pc uint16) codeListing {
	line, hasSource := d.Symbols.Source(pc)
	if !hasSource || line.Line > len(line.File()) {
		return listDisassembly(d, pc)
	}
	listing := codeListing{
		title:   line.Name() + ": " + d.Inspect.Line(pc).Text,
		current: line.Line - 1,
	}
	for i, text := range line.File() {
		listing.lines = append(listing.lines, fmt.Sprintf("%4d %s", i+1, expandTabs(text)))
	}
	return listing
}

func listDisassembly(d *debug.Debugger, pc uint16) codeListing {
	const linesEachSide = 40
	listing := codeListing{title: cmp.Or(d.Symbols.Name(pc), "Code")}
	for _, line := range d.Inspect.Lines(pc, linesEachSide, 2*linesEachSide) {
		if line.Label != "" {
			listing.lines = append(listing.lines, "."+line.Label)
		}
		if line.Address == pc {
			listing.current = len(listing.lines)
		}
		mark := " "
		if hasBreakpoint(d, line.Address) {
			mark = "*"
		}
		listing.lines = append(listing.lines, mark+line.String())
	}
	return listing
}

// hasBreakpoint reports whether an ordinary breakpoint is enabled at an address.
func hasBreakpoint(d *debug.Debugger, addr uint16) bool {
	return slices.ContainsFunc(d.Breakpoints.All(), func(b *debug.Breakpoint) bool {
		isThere := b.Low == addr || slices.Contains(b.Others, addr)
		return isThere && !b.IsWatchpoint() && !b.Entry && !b.Disabled
	})
}

// stackLines returns the latest bytes on the stack, and then a line for each caller.
func stackLines(d *debug.Debugger) []string {
	const emptyStack, maxBytes = 0xFF, 10
	s := d.Session.Machine.Registers().S
	latest, _ := d.Inspect.Dump(probe.StackPage+uint16(s+1), min(emptyStack-int(s), maxBytes))
	lines := []string{latest}
	for _, caller := range d.Backtrace()[1:] {
		lines = append(lines, fmt.Sprintf("%04X  %s", caller.PC, d.Symbols.Name(caller.PC)))
	}
	return lines
}

func memoryLines(d *debug.Debugger, start uint16) []string {
	const rows, bytesPerRow = 12, 8
	var lines []string
	for row := range uint16(rows) {
		hex, text := d.Inspect.Dump(start+row*bytesPerRow, bytesPerRow)
		lines = append(lines, hex+"  "+text)
	}
	return lines
}

func patchLines(d *debug.Debugger) []string {
	var lines []string
	for _, p := range d.Inspect.Patches() {
		lines = append(lines, fmt.Sprintf("%04X %02X>%02X %s", p.Address, p.Old, p.New, d.Symbols.Name(p.Address)))
	}
	return lines
}
