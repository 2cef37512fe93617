package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/typist"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/roms"
)

// bareStart is when a bare machine is given its files and keys.
const bareStart = 1.5 * bbc.ClockRate

type bareFlags struct {
	bare        bool
	roms, loads []string
	text        string
}

func (f *bareFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.bare, "bare", false, "run a plain Model B with no game")
	flags.StringArrayVar(&f.roms, "rom", nil, "with --bare, put `FILE` in the next sideways slot, from 15 down (repeatable)")
	flags.StringArrayVar(&f.loads, "load", nil, "with --bare, load `FILE@WHERE` after 1.5 s (repeatable)")
	flags.StringVar(&f.text, "type", "", "with --bare, then type `TEXT`, a newline being RETURN")
}

type load struct {
	addr uint16
	data []byte
}

// bareMachine is a machine that loads its files and types its text as it runs.
type bareMachine struct {
	*bbc.Machine
	loads    []load
	typist   typist.Typist
	nextTick uint64
}

func prepareBare(machine machineFlags, f bareFlags) (subject, error) {
	os, err := launch.ReadOS(machine.OS)
	if err != nil {
		return subject{}, err
	} else if os == nil {
		os = roms.OS().Code
	}
	b := &bareMachine{nextTick: bareStart}
	var images [][]byte
	for _, path := range f.roms {
		image, err := media.ReadFile(path)
		if err != nil {
			return subject{}, err
		}
		if len(image) == 0 || len(image) > bbc.ROMSize {
			return subject{}, fmt.Errorf("%s is not a sideways ROM: it has %d bytes, and a slot holds %d", path, len(image), bbc.ROMSize)
		}
		images = append(images, image)
	}
	if b.Machine, err = bbc.New(os, images...); err != nil {
		return subject{}, err
	}
	for _, spec := range f.loads {
		l, err := parseLoad(spec)
		if err != nil {
			return subject{}, fmt.Errorf("--load: %w", err)
		}
		b.loads = append(b.loads, l)
	}
	if err := b.typist.Type(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(f.text)); err != nil {
		return subject{}, fmt.Errorf("--type: %w", err)
	}
	s := subject{runner: b, machine: b.Machine, symbols: game.OSSymbols(), explain: func(*game.Fault) error { return nil }}
	if f.text != "" {
		s.busy = b.typist.Duration()
	}
	return s, nil
}

func parseLoad(spec string) (l load, err error) {
	at := strings.LastIndex(spec, "@")
	if at < 1 {
		return l, fmt.Errorf("%q is not FILE@WHERE, as in code.bin@0x2000", spec)
	}
	if l.addr, err = game.OSSymbols().Resolve(spec[at+1:]); err != nil {
		return l, err
	}
	if l.data, err = media.ReadFile(spec[:at]); err == nil && int(l.addr)+len(l.data) > bbc.RAMSize {
		err = fmt.Errorf("%s has %d bytes, which from &%04X run past the end of RAM at &7FFF", spec[:at], len(l.data), l.addr)
	}
	return l, err
}

func (b *bareMachine) Run(until uint64) bool {
	for b.Cycles() < until {
		if !b.Machine.Run(min(until, b.nextTick)) {
			return false
		}
		b.tick()
	}
	return true
}

func (b *bareMachine) Step() {
	b.Machine.Step()
	b.tick()
}

func (b *bareMachine) tick() {
	if b.Cycles() < b.nextTick {
		return
	}
	b.nextTick += typist.Interval
	for _, l := range b.loads {
		_ = b.Load(l.addr, l.data) // parseLoad has checked that it fits
	}
	b.loads = nil
	b.typist.Tick(b.Machine)
}

// Loops is 0: there is no game.
func (*bareMachine) Loops() int { return 0 }

// Fault is nil: a BRK is only how BASIC reports an error.
func (*bareMachine) Fault() *game.Fault { return nil }
