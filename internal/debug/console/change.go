package console

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game/replay"
)

func changeCommands() []command {
	input := func(verb, usage, help string) command {
		return command{names: verb, usage: usage, help: help, run: func(c *Console, args string) error { return c.input(verb + " " + args) }}
	}
	return []command{
		{
			names: "set", usage: "REGISTER = VALUE | *ADDRESS = BYTE, ... | interrupts on|off | limit SECONDS", run: (*Console).set,
			help: "Changes a register, a flag, memory, whether steps go into interrupts, or how long a run may be",
		},
		{names: "assemble a", usage: "ADDRESS INSTRUCTION : ...", help: "Assembles into memory", run: (*Console).assemble},
		{names: "symbols symbol-file", usage: "FILE", help: "Loads names from a listing, a dump, a label file or source", run: func(c *Console, path string) error { return c.Load(path, false) }},
		{names: "load", usage: "FILE", help: "Assembles source into memory, and loads its names", run: func(c *Console, path string) error { return c.Load(path, true) }},
		input("press", "KEY...", "Holds keys down, named as in a recording"),
		input("release", "KEY...", "Lets them go"),
		input("type", `"TEXT"`, "Types, as the machine runs"),
	}
}

func (c *Console) set(args string) error {
	switch word, rest := textfile.Cut(args); {
	case word == "interrupts" && (rest == "on" || rest == "off"):
		c.IntoInterrupts = rest == "on"
		return nil
	case word == "limit":
		seconds, err := c.Evaluate(rest)
		if err == nil {
			c.Limit = max(0, min(seconds, replay.MaxSeconds))
		}
		return err
	case word == "var" || word == "variable":
		args = rest
	}
	target, values, ok := strings.Cut(args, "=")
	if target = strings.TrimSpace(target); !ok || target == "" {
		return errUsage
	}
	where, isMemory := strings.CutPrefix(target, "*")
	if !isMemory {
		value, err := c.Evaluate(values)
		if err != nil {
			return err
		}
		return c.SetRegister(target, value)
	}
	addr, err := c.Address(where)
	if err != nil {
		return err
	}
	var data []byte
	for text := range strings.SplitSeq(values, ",") {
		n, err := c.Evaluate(text)
		if err != nil {
			return err
		} else if n < -128 || n > 255 {
			return fmt.Errorf("%d does not fit in a byte", n)
		}
		data = append(data, byte(n))
	}
	return c.Poke(addr, data)
}

func (c *Console) assemble(args string) error {
	where, text := textfile.Cut(args)
	if text == "" {
		return errUsage
	}
	place, err := c.Locate(where)
	if err != nil {
		return err
	}
	end, err := c.Assemble(place.Low, text)
	if err != nil {
		return err
	}
	for addr := place.Low; addr < end; addr = c.Line(addr).Next() {
		c.printLines(c.Lines(addr, 0, 1))
	}
	return nil
}

// Load loads a file's names, and with code its bytes too.
func (c *Console) Load(path string, code bool) error {
	if path == "" {
		return errUsage
	}
	loaded, err := c.Symbols.Load(path)
	if err != nil {
		return err
	}
	if code && loaded.Bytes == nil {
		return fmt.Errorf("%s is %s, which has no code to load; its names are loaded", path, loaded.Kind)
	} else if code {
		changes := map[uint16][]byte{}
		for addr, b := range loaded.Bytes {
			changes[addr] = []byte{b}
		}
		if err := c.PokeAll(changes); err != nil {
			return err
		}
	}
	c.println(fmt.Sprintf("Loaded %d names from %s, %s.", loaded.Labels, path, loaded.Kind))
	if !code && !loaded.InMemory {
		c.println("Its code is not what is in memory now.")
	}
	return nil
}

func (c *Console) input(line string) error {
	inputs, err := replay.ParseInputs(line)
	for _, in := range inputs {
		c.Input(in)
	}
	return err
}
