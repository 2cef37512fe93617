package console

import (
	"bufio"
	"errors"
	"fmt"
	"image/png"
	"io/fs"
	"regexp"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/probe"
)

const infoTopics = "registers|breakpoints|game|patches|chips|history|symbols"

func lookCommands() []command {
	return []command{
		{names: "print p", usage: "EXPRESSION", help: "Shows a value, and for a symbol what is there", run: (*Console).print},
		{names: "x", usage: "WHERE", help: "Shows memory: x/32 for bytes, x/4w for words, x/8i for instructions", run: (*Console).examine},
		{names: "disassemble dis", usage: "[WHERE]", help: "Shows the code round here, or from a place", run: (*Console).disassemble},
		{names: "list l", usage: "[WHERE]", help: "Shows the source round here, or a place", run: (*Console).list},
		{names: "backtrace bt where", help: "Shows the call stack", run: (*Console).backtrace},
		{names: "lastwrite who", usage: "WHERE", help: "Finds the instruction that last wrote there", run: (*Console).lastWrite},
		{names: "info i", usage: infoTopics, help: "Shows one of those. Some text after symbols picks the names that have it", run: (*Console).info},
		{names: "trace", usage: "FILE|off", help: "Writes each instruction that is run to a file. trace/force replaces one", run: (*Console).setTrace},
		{names: "profile", usage: "[on|off]", help: "Counts cycles by routine, or shows the count", run: (*Console).profile},
		{names: "screenshot", usage: "FILE", help: "Writes the last field as a PNG. screenshot/force replaces one", run: (*Console).screenshot},
	}
}

// ValueText gives an expression's value in both bases.
func (c *Console) ValueText(expression string) (string, error) {
	n, err := c.Evaluate(expression)
	text := fmt.Sprintf("%d (&%02X)", n, n)
	if n < 0 {
		text = fmt.Sprint(n)
	}
	if name, ok := c.Symbols.Lookup(expression); ok && int(name.Start) == n {
		text = fmt.Sprintf("&%04X, which holds %d (&%02[2]X)", n, c.Peek(name.Start))
	}
	return text, err
}

func (c *Console) print(args string) error {
	text, err := c.ValueText(args)
	if err == nil {
		c.println(text)
	}
	return err
}

// placeOrHere gives a place's first address, and its size if it is a range.
func (c *Console) placeOrHere(args string) (addr uint16, size int, err error) {
	if args == "" {
		return c.PC(), 0, nil
	}
	place, err := c.Locate(args)
	if place.High > place.Low {
		size = int(place.High-place.Low) + 1
	}
	return place.Low, size, err
}

var examineForm = regexp.MustCompile(`^(\d*)([xbwhi]*)$`)

func (c *Console) examine(args string) error {
	const row, most = 16, 1 << 16
	form := examineForm.FindStringSubmatch(c.suffix)
	if form == nil || args == "" {
		return errUsage
	}
	addr, size, err := c.placeOrHere(args)
	if size == 0 {
		size = row
	}
	count, badCount := c.count(form[1], size, most)
	if err = errors.Join(err, badCount); err != nil {
		return err
	}
	switch c.Memory = addr; {
	case strings.Contains(form[2], "i"):
		c.printLines(c.Lines(addr, 0, count))
	case strings.ContainsAny(form[2], "wh"):
		for i := range count {
			at := addr + 2*uint16(i)
			c.println(fmt.Sprintf("%04X  %s", at, c.Label(probe.Word(c.Session.Machine, at))))
		}
	default:
		for done := 0; done < count; done += row {
			hex, text := c.Dump(addr+uint16(done), min(row, count-done))
			c.println(fmt.Sprintf("%-54s %s", hex, text))
		}
	}
	return nil
}

func marker(here bool) string {
	if here {
		return "=>"
	}
	return "  "
}

func (c *Console) printLines(lines []debug.Line) {
	for _, l := range lines {
		if l.Label != "" {
			c.println("." + l.Label)
		}
		c.println(fmt.Sprintf("%s %04X  %-8s  %s", marker(l.Address == c.PC()), l.Address, fmt.Sprintf("% X", l.Bytes), l.Text))
	}
}

func (c *Console) disassemble(args string) error {
	const usual, before = 10, 3
	addr, size, err := c.placeOrHere(args)
	switch {
	case err != nil:
		return err
	case args == "":
		c.printLines(c.Lines(addr, before, usual))
	case size == 0:
		c.printLines(c.Lines(addr, 0, usual))
	}
	for done := 0; done < size; {
		line := c.Line(addr + uint16(done))
		c.printLines([]debug.Line{line})
		done += len(line.Bytes)
	}
	return nil
}

func (c *Console) list(args string) error {
	const around = 5
	addr, _, err := c.placeOrHere(args)
	if err != nil {
		return err
	}
	line, ok := c.Symbols.Source(addr)
	if !ok {
		return fmt.Errorf("there is no source for %s; \"symbols FILE\" loads some", c.Label(addr))
	}
	for n, file := max(line.Line-around, 1), line.File(); n <= min(line.Line+around, len(file)); n++ {
		c.println(fmt.Sprintf("%s %4d  %s", marker(n == line.Line), n, file[n-1]))
	}
	return nil
}

func (c *Console) backtrace(string) error {
	for i, frame := range c.Backtrace() {
		text := fmt.Sprintf("#%d  %s", i, c.Label(frame.PC))
		if frame.Interrupted {
			text += ", interrupted"
		}
		c.println(text)
	}
	return nil
}

func (c *Console) lastWrite(args string) error {
	if args == "" {
		return errUsage
	}
	place, err := c.Locate(args)
	if err == nil {
		c.println(c.LastWrite(c.ctx, place))
	}
	return err
}

// GameText gives the game's state.
func (c *Console) GameText() []string {
	s := c.Session
	lines := []string{fmt.Sprintf("%v, %.3f s, loop %d", s.Phase(), float64(s.Cycles())/bbc.ClockRate, s.Loops())}
	if car := s.Telemetry.Car(); c.Driving() {
		lines = append(lines, car.String(), fmt.Sprintf("%.0f km/h, gear %d, revs %d", car.KPH(), car.Gear, car.Revs))
	}
	return lines
}

func (c *Console) info(args string) error {
	topic, rest := textfile.Cut(strings.ToLower(args))
	var lines []string
	switch is := func(name string) bool { return topic != "" && strings.HasPrefix(name, topic) }; {
	case is("registers"):
		lines = []string{fmt.Sprintf("PC=%04X %s cycle %d", c.PC(), c.RegisterText(), c.Session.Cycles())}
	case is("breakpoints"), is("watchpoints"):
		for _, b := range c.Breakpoints() {
			lines = append(lines, c.breakpointText(b))
		}
	case is("game"):
		lines = c.GameText()
	case is("patches"):
		for _, p := range c.Patches() {
			lines = append(lines, fmt.Sprintf("%s: &%02X is now &%02X", c.Label(p.Address), p.Old, p.New))
		}
	case is("chips"):
		for _, chip := range c.Session.Machine.Chips() {
			lines = append(lines, fmt.Sprintf("%-10s  %s", chip.Name, chip.State))
		}
	case is("history"):
		lines = []string{fmt.Sprintf("The history goes back %.1f s.", c.Reach())}
	case is("symbols"):
		for _, name := range c.Symbols.Names() {
			if n, _ := c.Symbols.Lookup(name); strings.Contains(strings.ToLower(name), rest) {
				lines = append(lines, fmt.Sprintf("&%04X %s", n.Start, name))
			}
		}
	default:
		return errUsage
	}
	if lines == nil {
		lines = []string{"There are none."}
	}
	for _, line := range lines {
		c.println(line)
	}
	return nil
}

// create opens a file that a command is to write.
func (c *Console) create(command, path string) (*safefile.File, error) {
	if path == "" || c.suffix != "" && c.suffix != "force" {
		return nil, errUsage
	}
	file, err := safefile.Create(path, c.suffix == "force")
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s already exists; %s/force replaces it", path, command)
	}
	return file, err
}

func (c *Console) setTrace(args string) (err error) {
	if err = c.endTrace(); err != nil || args == "off" {
		return err
	}
	if c.traceFile, err = c.create("trace", args); err == nil {
		c.trace = bufio.NewWriter(c.traceFile)
		c.Trace(c.trace)
	}
	return err
}

func (c *Console) endTrace() error {
	file := c.traceFile
	if file == nil {
		return nil
	}
	defer file.Discard()
	count := c.Trace(nil)
	if c.traceFile = nil; count == debug.MostTraced {
		c.println("The trace stopped at its limit.")
	}
	c.println(fmt.Sprintf("Traced %d instructions.", count))
	if err := c.trace.Flush(); err != nil {
		return err
	}
	return file.Commit()
}

func (c *Console) profile(args string) error {
	const most = 20
	if args == "on" || args == "off" {
		c.SetProfiling(args == "on")
		return nil
	}
	costs, total := c.Profile(), 0
	if args != "" {
		return errUsage
	} else if costs == nil {
		return errors.New(`nothing has been counted; "profile on", and then run`)
	}
	for _, cost := range costs {
		total += cost.Cycles
	}
	c.println("    Cycles   Share  Instructions  Routine")
	for _, cost := range costs[:min(len(costs), most)] {
		c.println(fmt.Sprintf("%10d  %5.1f%%  %12d  %s", cost.Cycles, 100*float64(cost.Cycles)/float64(total), cost.Instructions, cost.Routine))
	}
	c.println(fmt.Sprintf("%10d in all, in %d routines", total, len(costs)))
	return nil
}

func (c *Console) screenshot(args string) error {
	file, err := c.create("screenshot", args)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := png.Encode(file, c.Screenshot()); err != nil {
		return err
	}
	return file.Commit()
}
