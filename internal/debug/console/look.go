package console

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/revs-emu/revs/internal/debug"
)

// lookCommands returns the commands that show the machine without changing it.
func lookCommands() []command {
	return []command{
		{
			names:  "x",
			usage:  "[WHERE]",
			help:   "Shows memory: x/32 for bytes, x/4h for words, x/8i for instructions, and so on",
			run:    examine,
			suffix: true,
			goesOn: true,
		},
		{
			names:  "disassemble dis",
			usage:  "[WHERE|START,END|START,+LENGTH]",
			help:   "Shows the code round here, or from a place",
			run:    disassemble,
			suffix: true,
		},
		{
			names:  "list l",
			usage:  "[WHERE|FIRST,LAST|-|.]",
			help:   "Shows the source round here or a place, and then the lines after it, or with - before",
			run:    listSource,
			goesOn: true,
		},
		{names: "lastwrite who", usage: "WHERE", help: "Finds the instruction that last wrote there", run: lastWrite},
		{
			names: "info i",
			usage: "TOPIC",
			help:  "Shows " + topicsText(),
			run:   info,
		},
		{
			names:  "trace",
			usage:  "FILE|off",
			help:   "Writes each instruction that is run to a file. trace/force replaces one",
			run:    trace,
			suffix: true,
		},
		{names: "profile", usage: "[on|off]", help: "Counts cycles by routine, or shows the count", run: profile},
		{
			names:  "screenshot",
			usage:  "FILE",
			help:   "Writes the last field as a PNG. screenshot/force replaces one",
			run:    screenshot,
			suffix: true,
		},
	}
}

// marker returns the margin of a line of code, which has an arrow for the current line.
func marker(isCurrent bool) string {
	if isCurrent {
		return "=>"
	}
	return "  "
}

// codeText returns an instruction's line, after a line for its label if it has one.
func codeText(d *debug.Debugger, line debug.Line) string {
	text := fmt.Sprintf("%s %s", marker(line.Address == d.PC()), line)
	if line.Label != "" {
		return "." + line.Label + "\n" + text
	}
	return text
}

func printCode(c *Console, lines []debug.Line) {
	for _, line := range lines {
		c.println(codeText(c.Debugger, line))
	}
}

// codeRange returns the instructions that start within size bytes of memory.
func codeRange(d *debug.Debugger, addr uint16, size int) []debug.Line {
	var lines []debug.Line
	for done := 0; done < size; {
		line := d.Inspect.Line(addr + uint16(done))
		lines = append(lines, line)
		done += len(line.Bytes)
	}
	return lines
}

func disassemble(c *Console, in call) error {
	const usualLines, linesBeforePC = 10, 3
	d := c.Debugger
	if in.suffix != "" && in.suffix != "r" { // In gdb, /r asks for the bytes, which are always shown.
		return errors.New(`disassemble takes only /r; "list" shows the source`)
	}
	if meant, _ := findBreakpoints(d, in.args); in.word == "dis" && len(meant) > 0 {
		if in.args != "" {
			return fmt.Errorf(`"dis" is disassemble here; type "disable %s", or "disassemble %[1]s"`, in.args)
		}
		c.note(`"dis" is read as disassemble; "disa" is disable.`)
	}
	if in.args == "" {
		printCode(c, d.Inspect.Lines(c.Frame().PC, linesBeforePC, usualLines))
		return nil
	}
	start, end, hasEnd := strings.Cut(in.args, ",")
	place, err := parsePlace(d, start)
	if err != nil {
		return err
	}
	size := rangeSize(place)
	if hasEnd {
		size, err = parseLength(d, place.Low, strings.TrimSpace(end))
		if err != nil {
			return err
		}
	}
	if size == 0 {
		printCode(c, d.Inspect.Lines(place.Low, 0, usualLines))
	} else {
		printCode(c, codeRange(d, place.Low, size))
	}
	return nil
}

// parseLength reads +LENGTH, or the address after the end of a range, and returns the range's size.
func parseLength(d *debug.Debugger, start uint16, text string) (int, error) {
	if strings.HasPrefix(text, "+") {
		return parseCount(d, text, 0, math.MaxUint16)
	}
	end, err := d.Eval.Address(text)
	if err != nil {
		return 0, err
	}
	if end <= start {
		return 0, fmt.Errorf("the range ends at &%04X, which is not after its start at &%04X", end, start)
	}
	return int(end - start), nil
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
