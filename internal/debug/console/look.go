package console

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/probe"
)

// lookCommands returns the commands that show the machine without changing it.
func lookCommands() []command {
	return []command{
		{names: "print p", usage: "EXPRESSION", help: "Shows a value, and for a symbol what is there", run: printValue},
		{
			names: "x",
			usage: "WHERE",
			help:  "Shows memory: x/32 for bytes, x/4w for words, x/8i for instructions",
			run:   examine,
		},
		{
			names: "disassemble dis",
			usage: "[WHERE]",
			help:  "Shows the code round here, or from a place",
			run:   disassemble,
		},
		{names: "list l", usage: "[WHERE]", help: "Shows the source round here, or a place", run: listSource},
		{names: "backtrace bt where", help: "Shows the call stack", run: backtrace},
		{names: "lastwrite who", usage: "WHERE", help: "Finds the instruction that last wrote there", run: lastWrite},
		{
			names: "info i",
			usage: infoTopics,
			help:  "Shows one of those. Some text after symbols picks the names that have it",
			run:   info,
		},
		{
			names: "trace",
			usage: "FILE|off",
			help:  "Writes each instruction that is run to a file. trace/force replaces one",
			run:   trace,
		},
		{names: "profile", usage: "[on|off]", help: "Counts cycles by routine, or shows the count", run: profile},
		{
			names: "screenshot",
			usage: "FILE",
			help:  "Writes the last field as a PNG. screenshot/force replaces one",
			run:   screenshot,
		},
	}
}

func printValue(c *Console, in call) error {
	text, err := c.Debugger.Eval.ValueText(in.args)
	if err != nil {
		return err
	}
	c.println(text)
	return nil
}

// examineSuffix matches the count and the format letters after "x/". As in gdb, h is a 16-bit word;
// here w is too. The letters x and b ask for what is shown anyway.
var examineSuffix = regexp.MustCompile(`^(\d*)([xbwhi]*)$`)

func examine(c *Console, in call) error {
	const bytesPerRow, maxCount = 16, 1 << 16
	d := c.Debugger
	match := examineSuffix.FindStringSubmatch(in.suffix)
	if match == nil || in.args == "" {
		return errUsage
	}
	countText, format := match[1], match[2]
	addr, size, placeErr := parseRange(d, in.args)
	if size == 0 {
		size = bytesPerRow
	}
	count, countErr := parseCount(d, countText, size, maxCount)
	if err := errors.Join(placeErr, countErr); err != nil {
		return err
	}
	c.Examined = addr
	switch {
	case strings.Contains(format, "i"):
		printCode(c, d.Inspect.Lines(addr, 0, count)...)
	case strings.ContainsAny(format, "wh"):
		for i := range count {
			at := addr + 2*uint16(i)
			word := probe.Word(d.Session.Machine, at)
			c.printlnf("%04X  %s", at, d.Inspect.Label(word))
		}
	default:
		for done := 0; done < count; done += bytesPerRow {
			hex, text := d.Inspect.Dump(addr+uint16(done), min(bytesPerRow, count-done))
			c.printlnf("%-54s %s", hex, text)
		}
	}
	return nil
}

// marker returns the margin of a line of code, which has an arrow for the current line.
func marker(isCurrent bool) string {
	if isCurrent {
		return "=>"
	}
	return "  "
}

func printCode(c *Console, lines ...debug.Line) {
	for _, line := range lines {
		if line.Label != "" {
			c.println("." + line.Label)
		}
		c.printlnf("%s %s", marker(line.Address == c.Debugger.PC()), line)
	}
}

// printCodeRange prints the instructions that start within size bytes of memory.
func printCodeRange(c *Console, addr uint16, size int) {
	for done := 0; done < size; {
		line := c.Debugger.Inspect.Line(addr + uint16(done))
		printCode(c, line)
		done += len(line.Bytes)
	}
}

func disassemble(c *Console, in call) error {
	const usualLines, linesBeforePC = 10, 3
	d := c.Debugger
	addr, size, err := parseRange(d, in.args)
	if err != nil {
		return err
	}
	switch {
	case in.args == "":
		printCode(c, d.Inspect.Lines(addr, linesBeforePC, usualLines)...)
	case size == 0:
		printCode(c, d.Inspect.Lines(addr, 0, usualLines)...)
	default:
		printCodeRange(c, addr, size)
	}
	return nil
}

func listSource(c *Console, in call) error {
	const linesEachSide = 5
	d := c.Debugger
	addr, _, err := parseRange(d, in.args)
	if err != nil {
		return err
	}
	line, ok := d.Symbols.Source(addr)
	if !ok {
		return fmt.Errorf(`there is no source for %s; "symbols FILE" loads some`, d.Inspect.Label(addr))
	}
	file := line.File()
	first := max(line.Line-linesEachSide, 1)
	last := min(line.Line+linesEachSide, len(file))
	for n := first; n <= last; n++ {
		c.printlnf("%s %4d  %s", marker(n == line.Line), n, file[n-1])
	}
	return nil
}

func backtrace(c *Console, _ call) error {
	for i, frame := range c.Debugger.Backtrace() {
		text := fmt.Sprintf("#%d  %s", i, c.Debugger.Inspect.Label(frame.PC))
		if frame.Interrupted {
			text += ", interrupted"
		}
		c.println(text)
	}
	return nil
}

func lastWrite(c *Console, in call) error {
	place, err := parsePlace(c.Debugger, in.args)
	if err != nil {
		return err
	}
	c.println(c.Debugger.LastWrite(in.ctx, place))
	return nil
}

func profile(c *Console, in call) error {
	switch in.args {
	case "on":
		c.Debugger.Profiler.Start()
	case "off":
		c.Debugger.Profiler.Stop()
	case "":
		return printProfile(c)
	default:
		return errUsage
	}
	return nil
}

func printProfile(c *Console) error {
	const maxRows = 20
	costs := c.Debugger.Profiler.Costs()
	if len(costs) == 0 {
		return errors.New(`nothing has been counted; "profile on", and then run`)
	}
	total := 0
	for _, cost := range costs {
		total += cost.Cycles
	}
	c.println("    Cycles   Share  Instructions  Routine")
	for _, cost := range costs[:min(len(costs), maxRows)] {
		percent := 100 * float64(cost.Cycles) / float64(total)
		c.printlnf("%10d  %5.1f%%  %12d  %s", cost.Cycles, percent, cost.Instructions, cost.Routine)
	}
	c.printlnf("%10d in all, in %d routines", total, len(costs))
	return nil
}
