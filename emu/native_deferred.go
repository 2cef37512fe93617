package emu

import (
	"unsafe"

	"github.com/revs-emu/revs/emu/internal/x86"
)

// This file lets translated code queue its writes to one device register, and so not return to Go for each.

// DeferWrites names an address in a Device page whose writes the bus need not hear of at once. They are still
// passed to [Bus.Write] in order, with [CPU.Cycles] as it was then, before anything else reaches the bus and
// before [Core.Run] returns. But the registers and RAM pages may have moved on. So such a write must not be
// stretched, and must not change the interrupt lines, the next wake, memory or the kind of any page.
//
// Only one address can be named. A later call replaces it.
func (c *Core) DeferWrites(addr uint16) {
	c.deferred.addr = addr
	c.deferred.isOn = true
	if c.native != nil {
		c.native.forgetAll()
	}
}

// writeQueue holds the writes that translated code has made to the deferred address since it was entered.
type writeQueue struct {
	addr   uint16
	isOn   bool
	length byte
	writes [32]queuedWrite
}

type queuedWrite struct {
	left  int32 // the cycles that were left of the budget once the write had been made
	value byte
}

// deliver passes the queued writes to the bus. end is the cycle on which no cycles would be left of the budget.
func (c *Core) deliver(end uint64) {
	queue := &c.deferred
	for _, w := range queue.writes[:queue.length] {
		c.cpu.Cycles = end - uint64(w.left)
		c.bus.Write(queue.addr, w.value)
	}
	queue.length = 0
}

// isDeferred reports whether the instruction is a plain store to the deferred address.
func (b *block) isDeferred() bool {
	if b.mode != Absolute || b.op < opSAX || b.op > opSTY {
		return false
	}
	addr, known := b.operand()
	queue := &b.core.deferred
	return known && queue.isOn && addr == queue.addr && b.core.pages[addr>>8] == Device
}

// queueWrite translates such a store. If the queue is full, the store is left to the stepper.
func (b *block) queueWrite() {
	const sizeBits = 3 // A queuedWrite has eight bytes.
	var c *Core        // Only its layout is used.
	inQueue := func(offset uintptr) x86.Operand {
		return x86.At(regTraps, int(unsafe.Offsetof(c.deferred)+offset)-int(unsafe.Offsetof(c.traps)))
	}
	length := inQueue(unsafe.Offsetof(c.deferred.length))
	left := inQueue(unsafe.Offsetof(c.deferred.writes) + unsafe.Offsetof(queuedWrite{}.left))
	value := inQueue(unsafe.Offsetof(c.deferred.writes) + unsafe.Offsetof(queuedWrite{}.value))

	b.LoadByte(x86.AX, length)
	b.DoConstant(x86.Compare, x86.Bits32, x86.In(x86.AX), len(c.deferred.writes))
	b.JumpIf(x86.NoCarry, b.leave(exitStepper))
	b.spend(readCycles[Absolute])
	b.LoadAddress(x86.CX, x86.At(regLeft, -b.owed))
	b.Store(x86.Bits32, left.PlusShifted(x86.AX, sizeBits), x86.CX)
	b.Store(x86.Bits8, value.PlusShifted(x86.AX, sizeBits), b.register())
	b.DoConstant(x86.Add, x86.Bits8, length, 1)
}
