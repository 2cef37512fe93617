package console

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/hookfile"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// changeCommands returns the commands that change the machine, its inputs or the debugger's settings.
func changeCommands() []command {
	return []command{
		{
			names: "set",
			usage: "REGISTER = VALUE | *ADDRESS = BYTE, ... | interrupts on|off | limit SECONDS",
			help:  "Changes a register, a flag, memory, whether steps go into interrupts, or how long a run may be",
			run:   set,
		},
		{names: "return", help: "Makes the selected routine return at once", run: returnNow, yields: true},
		{names: "assemble a", usage: "ADDRESS INSTRUCTION : ...", help: "Assembles into memory", run: assemble},
		{
			names: "symbols symbol-file",
			usage: "FILE",
			help:  "Loads names from a listing, a dump, a label file or source",
			run:   loadSymbols,
		},
		{names: "load", usage: "FILE", help: "Assembles source into memory, and loads its names", run: loadCode},
		{names: "press", usage: "KEY...", help: "Holds keys down, named as in a recording", run: input("press")},
		{names: "release", usage: "KEY...", help: "Lets them go", run: input("release")},
		{names: "type", usage: `"TEXT"`, help: "Types, as the machine runs", run: input("type")},
	}
}

// alreadySo lists the settings with which gdb's scripts often start, and which are how things are here.
var alreadySo = []string{"pagination off", "confirm off", "height 0", "width 0"}

func set(c *Console, in call) error {
	d := c.Debugger
	switch word, rest := textfile.Cut(in.args); {
	case word == "interrupts" && (rest == "on" || rest == "off"):
		d.IntoInterrupts = rest == "on"
		return nil
	case word == "limit":
		seconds, err := d.Eval.Evaluate(rest)
		if err != nil {
			return err
		}
		d.Limit = max(0, min(seconds, replay.MaxSeconds))
		return nil
	case slices.Contains(alreadySo, word+" "+rest):
		return nil
	case !strings.Contains(in.args, "="):
		return errUsage
	case word == "var" || word == "variable": // This is how gdb writes an assignment.
		return assign(d, rest)
	default:
		return assign(d, in.args)
	}
}

// assign carries out "REGISTER = VALUE" or "*ADDRESS = BYTE, ...".
func assign(d *debug.Debugger, assignment string) error {
	target, values, hasEquals := strings.Cut(assignment, "=")
	target = strings.TrimSpace(target)
	if !hasEquals || target == "" {
		return errUsage
	}
	if last := target[len(target)-1:]; strings.ContainsAny(last, "+-*/%&|^<>") && !strings.HasPrefix(target, "*") {
		return fmt.Errorf(`%s= is not supported; write it out, as in "set a = a + 1"`, last)
	}
	if strings.HasPrefix(target, "{") {
		return errors.New(`there are no types; change memory with "set *ADDRESS = BYTE, ..."`)
	}
	if strings.HasPrefix(target, "$") && !d.Eval.ReadsRegisters(strings.ToLower(target)) {
		return fmt.Errorf("%s is not a register or a flag, and there are no variables", target)
	}
	if where, isMemory := strings.CutPrefix(target, "*"); isMemory {
		return assignMemory(d, where, values)
	}
	if element := tableElement.FindStringSubmatch(target); element != nil {
		return assignMemory(d, fmt.Sprintf("%s + (%s)", element[1], element[2]), values)
	}
	if d.Symbols.IsUsers(target) && d.Eval.ReadsRegisters(target) {
		d.Eval.Note("%s is read as the processor's; *%[1]s is the byte at the label.", target)
	}
	value, err := d.Eval.Evaluate(values)
	if err != nil {
		return err
	}
	return d.Edit.SetRegister(target, value)
}

func assignMemory(d *debug.Debugger, where, values string) error {
	addr, err := d.Eval.Address(where)
	if err != nil {
		return err
	}
	var data []byte
	for text := range strings.SplitSeq(values, ",") {
		n, err := d.Eval.Evaluate(text)
		if err != nil {
			return err
		}
		if n < math.MinInt8 || n > math.MaxUint8 {
			return fmt.Errorf("%d does not fit in a byte", n)
		}
		data = append(data, byte(n))
	}
	return d.Edit.Poke(addr, data)
}

func assemble(c *Console, in call) error {
	d := c.Debugger
	where, source := textfile.Cut(in.args)
	if source == "" {
		return errUsage
	}
	place, err := d.Eval.Locate(where)
	if err != nil {
		return err
	}
	end, err := d.Edit.Assemble(place.Low, source)
	if err != nil {
		return err
	}
	printCode(c, codeRange(d, place.Low, int(end)-int(place.Low)))
	return nil
}

// loadFile adds the names in a file, which may be the hook of the track that is being debugged.
func loadFile(d *debug.Debugger, path string) (symbols.Loaded, error) {
	assemble := func() (symbols.Assembled, error) { return hookfile.Assemble(path, d.Session.Track) }
	return d.Symbols.LoadWith(path, assemble)
}

// loadSymbols loads the names in a file.
func loadSymbols(c *Console, in call) error {
	path := in.args
	if path == "" {
		return errUsage
	}
	loaded, err := loadFile(c.Debugger, path)
	if err != nil {
		return err
	}
	printLoaded(c, path, loaded)
	if !loaded.InMemory {
		c.println("Its code is not what is in memory now.")
	}
	warnIfStale(c, loaded)
	return nil
}

// warnIfStale says so if a source is mostly in memory, and so is used, but is not what built the track.
func warnIfStale(c *Console, loaded symbols.Loaded) {
	if loaded.InMemory && loaded.Difference != "" {
		c.printlnf("Warning: the track differs from the source at %s, so lines and labels may be wrong; "+
			"build the track again.", loaded.Difference)
	}
}

// loadCode loads the names in a file, and puts its code in memory.
func loadCode(c *Console, in call) error {
	path := in.args
	if path == "" {
		return errUsage
	}
	loaded, err := loadFile(c.Debugger, path)
	if err != nil {
		return err
	}
	if loaded.Bytes == nil {
		return fmt.Errorf("%s is %s, which has no code to load; its names are loaded", path, loaded.Kind)
	}
	changes := map[uint16][]byte{}
	for addr, b := range loaded.Bytes {
		changes[addr] = []byte{b}
	}
	if err := c.Debugger.Edit.PokeAll(changes); err != nil {
		return err
	}
	printLoaded(c, path, loaded)
	c.hasLoadedCode = true
	return nil
}

func printLoaded(c *Console, path string, loaded symbols.Loaded) {
	c.rememberSymbols(path)
	printMessages(c, loaded)
	c.printlnf("Loaded %d names from %s, %s.", loaded.Labels, path, loaded.Kind)
}

// printMessages prints what a source printed as it was assembled, and any warnings about a file.
func printMessages(c *Console, loaded symbols.Loaded) {
	c.printLines(loaded.Printed)
	for _, warning := range loaded.Warnings {
		c.println("Warning: " + warning)
	}
}

// input returns a handler for one of a recording's verbs, which takes the same arguments as it does there.
func input(verb string) handler {
	return func(c *Console, in call) error {
		inputs, err := replay.ParseInputs(verb + " " + in.args)
		for _, parsed := range inputs {
			c.Debugger.Edit.Input(parsed)
		}
		return err
	}
}
