package emu

import "math"

// Step executes one instruction, cycle by cycle, and then the interrupt
// sequence if one is due. It ignores breakpoints.
func (c *Core) Step() {
	c.readLines()
	opcode := opcodes[c.fetch()]
	cpu := c.cpu
	// The operations are numbered in groups, so comparing with a group's first member finds the group.
	switch {
	case opcode.op >= opBRK:
		c.control(opcode.op, opcode.mode)
	case opcode.op >= opBCC:
		c.branch(cpu.taken(opcode.op))
	case opcode.mode == Implied:
		c.read(cpu.PC)
		cpu.implied(opcode.op)
	case opcode.mode == Accumulator:
		c.read(cpu.PC)
		cpu.A = cpu.modify(opcode.op, cpu.A)
	case opcode.op >= opASL:
		addr := c.address(opcode.mode, true)
		old := c.read(addr)
		c.write(addr, old) // the old value goes back out while the ALU works
		c.write(addr, cpu.modify(opcode.op, old))
	case opcode.op >= opSHA:
		c.storeUnstable(opcode.op, opcode.mode)
	case opcode.op >= opSAX:
		c.write(c.address(opcode.mode, true), cpu.stored(opcode.op))
	default:
		cpu.consume(opcode.op, c.read(c.address(opcode.mode, false)))
	}
	if c.polled != 0 {
		// An interrupt starts with two reads whose results are thrown away.
		c.read(cpu.PC)
		c.read(cpu.PC)
		c.interrupt(0)
	}
}

// tick polls for interrupts, ends a cycle that accesses a page of the given
// kind, and returns true. If the bus has a part in the cycle, tick only polls
// and returns false, and the caller must call tickWithBus. The work is split in
// two so that tick is small enough to be inlined.
func (c *Core) tick(kind Page) bool {
	cpu := c.cpu
	c.polled = c.sampled & (^cpu.P&FlagI | lineNMI)
	if kind == Device || cpu.Cycles+1 >= c.wake {
		return false
	}
	cpu.Cycles++
	c.sampled = c.lines
	return true
}

// tickWithBus ends a cycle that may be stretched, or in which the bus is to be woken.
func (c *Core) tickWithBus(addr uint16) {
	cpu := c.cpu
	if c.pages[addr>>8] == Device {
		cpu.Cycles += c.bus.Stretch(addr)
	}
	cpu.Cycles++
	if cpu.Cycles >= c.wake {
		c.wakeBus()
	}
	c.sampled = c.lines
}

func (c *Core) wakeBus() {
	c.wake = math.MaxUint64
	c.bus.Wake()
	c.readLines()
}

// readLines copies the CPU's interrupt lines into c.lines. It must be called
// whenever the bus may have changed them.
func (c *Core) readLines() {
	c.lines = 0
	if c.cpu.IRQ {
		c.lines |= lineIRQ
	}
	if c.cpu.NMI {
		c.lines |= lineNMI
	}
}

// read spends one cycle reading addr.
func (c *Core) read(addr uint16) byte {
	if !c.tick(c.pages[addr>>8]) {
		c.tickWithBus(addr)
		if c.pages[addr>>8] == Device {
			value := c.bus.Read(addr)
			c.readLines()
			return value
		}
	}
	return c.cpu.Mem[addr]
}

// write spends one cycle writing to addr.
func (c *Core) write(addr uint16, value byte) {
	if !c.tick(c.pages[addr>>8]) {
		c.tickWithBus(addr)
	}
	if c.pages[addr>>8] == RAM {
		c.cpu.Mem[addr] = value
	} else {
		c.bus.Write(addr, value)
		c.readLines()
	}
	if c.traps[addr]&trapCode != 0 {
		c.native.written(addr)
	}
}

// fetch reads the byte at the program counter and moves past it.
func (c *Core) fetch() byte {
	value := c.read(c.cpu.PC)
	c.cpu.PC++
	return value
}

func (c *Core) fetchWord() uint16 {
	lo := c.fetch()
	return word(lo, c.fetch())
}

// readWord reads a two-byte pointer. A pointer that starts on the last byte of
// a page takes its high byte from the start of the same page.
func (c *Core) readWord(addr uint16) uint16 {
	lo := c.read(addr)
	return word(lo, c.read(inPage(addr, addr+1)))
}

func (c *Core) push(value byte) {
	c.write(stackPage|uint16(c.cpu.S), value)
	c.cpu.S--
}

func (c *Core) pushPC() {
	c.push(byte(c.cpu.PC >> 8))
	c.push(byte(c.cpu.PC))
}

// beginPull spends the two cycles before an instruction's first pull.
func (c *Core) beginPull() {
	c.read(c.cpu.PC)
	c.read(stackPage | uint16(c.cpu.S))
}

func (c *Core) pull() byte {
	c.cpu.S++
	return c.read(stackPage | uint16(c.cpu.S))
}

func (c *Core) pullPC() {
	lo := c.pull()
	c.cpu.PC = word(lo, c.pull())
}

func word(lo, hi byte) uint16 { return uint16(lo) | uint16(hi)<<8 }

// inPage returns the low byte of addr in the page of base. This is the address
// that the 6502 puts out before it has carried into the high byte.
func inPage(base, addr uint16) uint16 { return base&0xFF00 | addr&0x00FF }

// address returns the address of the operand, after making every access that
// comes before the operand's own. writes says whether the instruction writes there.
func (c *Core) address(mode Mode, writes bool) uint16 {
	cpu := c.cpu
	switch mode {
	case Immediate:
		cpu.PC++
		return cpu.PC - 1
	case ZeroPage:
		return uint16(c.fetch())
	case ZeroPageX:
		return c.indexZeroPage(cpu.X)
	case ZeroPageY:
		return c.indexZeroPage(cpu.Y)
	case Absolute:
		return c.fetchWord()
	case Indirect:
		return c.readWord(c.fetchWord())
	case IndirectX:
		return c.readWord(c.indexZeroPage(cpu.X))
	default:
		_, addr := c.index(mode, writes)
		return addr
	}
}

// indexZeroPage fetches a zero-page address and adds an index to it, wrapping within the page.
func (c *Core) indexZeroPage(offset byte) uint16 {
	base := c.fetch()
	c.read(uint16(base))
	return uint16(base + offset)
}

// index returns the address before and after indexing, for the modes whose sum
// can cross a page. The 6502 reads once before it has added the carry. That read
// is the real one if the instruction only reads and there was no carry, and is
// then left to the caller. Otherwise it is a dummy read, and index makes it.
func (c *Core) index(mode Mode, writes bool) (base, addr uint16) {
	offset := c.cpu.Y
	if mode == AbsoluteX {
		offset = c.cpu.X
	}
	if mode == IndirectY {
		base = c.readWord(uint16(c.fetch()))
	} else {
		base = c.fetchWord()
	}
	addr = base + uint16(offset)
	if uncarried := inPage(base, addr); writes || uncarried != addr {
		c.read(uncarried)
	}
	return base, addr
}

// storeUnstable runs the stores in which the value and the address's high byte
// share an internal bus, so that each is ANDed with the other.
func (c *Core) storeUnstable(op operation, mode Mode) {
	cpu := c.cpu
	base, addr := c.index(mode, true)
	if op == opTAS {
		cpu.S = cpu.A & cpu.X
	}
	value := cpu.stored(op) & (byte(base>>8) + 1)
	if inPage(base, addr) != addr {
		addr = word(byte(addr), value)
	}
	c.write(addr, value)
}

// branch finishes a branch instruction. A branch polls for interrupts before its
// second cycle, and again before its fourth if it has one, but not before its third.
func (c *Core) branch(taken bool) {
	cpu := c.cpu
	offset := int8(c.fetch())
	if !taken {
		return
	}
	polled := c.polled
	target := cpu.PC + uint16(offset)
	c.read(cpu.PC)
	if uncarried := inPage(cpu.PC, target); uncarried != target {
		c.read(uncarried)
		polled |= c.polled
	}
	c.polled = polled
	cpu.PC = target
}

// control finishes a jump, a stack operation, BRK or JAM. Each has its own pattern of bus accesses.
func (c *Core) control(op operation, mode Mode) {
	cpu := c.cpu
	switch op {
	case opBRK:
		c.fetch()
		c.interrupt(flagB)
	case opJAM: // a jam never finishes, so it never takes an interrupt
		cpu.PC--
		c.polled = 0
	case opJMP:
		cpu.PC = c.address(mode, false)
	case opJSR: // the high byte is fetched last, after the pushes
		lo := c.fetch()
		c.read(stackPage | uint16(cpu.S))
		c.pushPC()
		cpu.PC = word(lo, c.read(cpu.PC))
	case opPHA:
		c.read(cpu.PC)
		c.push(cpu.A)
	case opPHP:
		c.read(cpu.PC)
		c.push(cpu.P | flagB | flagU)
	case opPLA:
		c.beginPull()
		cpu.A = cpu.setNZ(c.pull())
	case opPLP:
		c.beginPull()
		cpu.P = c.pull() &^ (flagB | flagU)
	case opRTI:
		c.beginPull()
		cpu.P = c.pull() &^ (flagB | flagU)
		c.pullPC()
	case opRTS:
		c.beginPull()
		c.pullPC()
		c.fetch()
	}
}

// interrupt runs the last five cycles of BRK, IRQ and NMI. pushedB is flagB for
// BRK, and otherwise 0. The vector is chosen late, so an NMI can take over either
// of the others. The handler's first instruction always runs before another interrupt.
func (c *Core) interrupt(pushedB byte) {
	cpu := c.cpu
	c.pushPC()
	vector := uint16(vectorIRQ)
	if c.sampled&lineNMI != 0 {
		vector = vectorNMI
		cpu.NMI = false
	}
	c.push(cpu.P | flagU | pushedB)
	cpu.P |= FlagI
	cpu.PC = c.readWord(vector)
	c.polled = 0
}
