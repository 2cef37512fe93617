package regress

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/hooks"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/trackfile"
)

// Overwrite is a store that changed the track's code before a crash.
type Overwrite struct {
	// Address is that of the byte that was changed, and Code is its place in the hook's source.
	Address uint16         `json:"address"`
	Code    *game.CodeLine `json:"code,omitempty"`
	// Store is the address of the instruction that changed it, and StoreCode is its place in the hook's source.
	Store       uint16         `json:"store"`
	StoreCode   *game.CodeLine `json:"store_code,omitempty"`
	Instruction string         `json:"instruction"`
}

// String returns the overwrite in words.
func (o *Overwrite) String() string {
	return fmt.Sprintf("the code at %s was overwritten by %s at %s",
		describeCode(o.Address, o.Code), o.Instruction, describeCode(o.Store, o.StoreCode))
}

// codeBytes holds some bytes of a track's code, with the values that they have in its file.
type codeBytes []codeByte

type codeByte struct {
	address uint16
	value   byte
}

// firstChanged returns the address of the first byte that has another value in a session, and whether
// there is one.
func (c codeBytes) firstChanged(s *game.Session) (uint16, bool) {
	if s.Phase() != game.Running {
		return 0, false // The track is not yet in its place.
	}
	for _, b := range c {
		if s.Machine.Peek(b.address) != b.value {
			return b.address, true
		}
	}
	return 0, false
}

// damagedCode returns the bytes of the track's code that have changed in a way that could cause a crash.
// They are its opcodes or, if none of those has changed, the targets of its jumps. Other operands are left
// out, since code often changes them on purpose.
func (t *test) damagedCode() codeBytes {
	// Once the hook has returned, its start-up code is finished with, and many tracks reuse that memory.
	entries := []uint16{trackfile.HookAddress}
	if len(t.hookEntries) > 0 {
		entries = slices.DeleteFunc(slices.Clone(t.hookEntries), func(e uint16) bool {
			return e == trackfile.HookAddress
		})
	}
	var opcodes, targets codeBytes
	for _, in := range hooks.Code(t.job.Track, entries) {
		for i, value := range in.Bytes {
			b := codeByte{address: in.Addr + uint16(i), value: value}
			if t.session.Machine.Peek(b.address) == value {
				continue
			}
			if i == 0 {
				opcodes = append(opcodes, b)
			} else if probe.HasTarget(in) {
				targets = append(targets, b)
			}
		}
	}
	if len(opcodes) > 0 {
		return opcodes
	}
	return targets
}

// findOverwrite returns the first store that damaged the track's code in the latest session, or nil. It
// replays the session twice: at full speed to find roughly when, and then with those moments stepped through.
func (t *test) findOverwrite() *Overwrite {
	const stride = bbc.ClockRate / 10
	damaged := t.damagedCode()
	if len(damaged) == 0 || t.session.Phase() != game.Running {
		return nil
	}
	end := t.session.Cycles()
	s, err := t.startReplay()
	if err != nil {
		return nil
	}
	var intactAt uint64
	for s.Cycles() < end && s.Fault() == nil {
		if _, changed := damaged.firstChanged(s); changed {
			break
		}
		intactAt = s.Cycles()
		s.Run(intactAt + stride)
	}

	s, err = t.startReplay()
	if err != nil {
		return nil
	}
	s.Run(intactAt)
	for s.Cycles() < end && s.Fault() == nil {
		pc := s.Machine.Registers().PC
		next := []byte{s.Machine.Peek(pc), s.Machine.Peek(pc + 1), s.Machine.Peek(pc + 2)}
		s.Step()
		if address, changed := damaged.firstChanged(s); changed {
			return &Overwrite{Address: address, Store: pc, Instruction: disasm.Decode(next, pc).String()}
		}
	}
	return nil
}

// startReplay returns a new session that has the inputs of the latest one.
func (t *test) startReplay() (*game.Session, error) {
	s, err := game.Start(t.job.Config)
	if err != nil {
		return nil, err
	}
	recording := replay.Recording{Events: t.pilot.Events}
	s.Inputs.Replay(recording.Source())
	return s, nil
}
