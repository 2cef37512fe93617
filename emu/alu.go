package emu

// unstableBits are the bits of A that ANE and LXA see as set whatever A holds.
const unstableBits = 0xEE

func (r *Registers) setFlag(flag byte, on bool) {
	r.P &^= flag
	if on {
		r.P |= flag
	}
}

// setNZ sets the N and Z flags from a value, and returns the value.
func (r *Registers) setNZ(value byte) byte {
	r.P = r.P&^FlagN | value&FlagN
	r.setFlag(FlagZ, value == 0)
	return value
}

// consume finishes an operation that reads its operand.
func (r *Registers) consume(op operation, value byte) {
	switch op {
	case opADC:
		r.add(value)
	case opALR:
		r.A = r.modify(opLSR, r.A&value)
	case opANC:
		r.A = r.setNZ(r.A & value)
		r.setFlag(FlagC, r.A&FlagN != 0)
	case opAND:
		r.A = r.setNZ(r.A & value)
	case opANE:
		r.A = r.setNZ((r.A | unstableBits) & r.X & value)
	case opARR:
		r.andRotate(value)
	case opBIT:
		r.setFlag(FlagZ, r.A&value == 0)
		r.P = r.P&^(FlagN|FlagV) | value&(FlagN|FlagV)
	case opCMP:
		r.compare(r.A, value)
	case opCPX:
		r.compare(r.X, value)
	case opCPY:
		r.compare(r.Y, value)
	case opEOR:
		r.A = r.setNZ(r.A ^ value)
	case opLAS:
		r.S = r.setNZ(r.S & value)
		r.A, r.X = r.S, r.S
	case opLAX:
		r.A = r.setNZ(value)
		r.X = value
	case opLDA:
		r.A = r.setNZ(value)
	case opLDX:
		r.X = r.setNZ(value)
	case opLDY:
		r.Y = r.setNZ(value)
	case opLXA:
		r.A = r.setNZ((r.A | unstableBits) & value)
		r.X = r.A
	case opORA:
		r.A = r.setNZ(r.A | value)
	case opSBC:
		r.subtract(value)
	case opSBX:
		r.X = r.compare(r.A&r.X, value)
	}
}

// stored returns the value that a store writes.
func (r *Registers) stored(op operation) byte {
	switch op {
	case opSTA:
		return r.A
	case opSTX, opSHX:
		return r.X
	case opSTY, opSHY:
		return r.Y
	default:
		return r.A & r.X
	}
}

// modify returns the result of a read-modify-write operation on a value, and
// sets the flags. Each undocumented operation of this kind is a documented one
// whose result is then fed to a reading operation.
func (r *Registers) modify(op operation, value byte) byte {
	carry := r.P & FlagC
	switch op {
	case opASL, opSLO:
		r.setFlag(FlagC, value&0x80 != 0)
		value <<= 1
	case opROL, opRLA:
		r.setFlag(FlagC, value&0x80 != 0)
		value = value<<1 | carry
	case opLSR, opSRE:
		r.setFlag(FlagC, value&1 != 0)
		value >>= 1
	case opROR, opRRA:
		r.setFlag(FlagC, value&1 != 0)
		value = value>>1 | carry<<7
	case opDEC, opDCP:
		value--
	case opINC, opISB:
		value++
	}
	r.setNZ(value)
	switch op {
	case opSLO:
		r.consume(opORA, value)
	case opRLA:
		r.consume(opAND, value)
	case opSRE:
		r.consume(opEOR, value)
	case opRRA:
		r.consume(opADC, value)
	case opDCP:
		r.consume(opCMP, value)
	case opISB:
		r.consume(opSBC, value)
	}
	return value
}

// implied carries out an operation that uses only the registers.
func (r *Registers) implied(op operation) {
	switch op {
	case opCLC, opSEC:
		r.setFlag(FlagC, op == opSEC)
	case opCLD, opSED:
		r.setFlag(FlagD, op == opSED)
	case opCLI, opSEI:
		r.setFlag(FlagI, op == opSEI)
	case opCLV:
		r.setFlag(FlagV, false)
	case opDEX:
		r.X = r.setNZ(r.X - 1)
	case opDEY:
		r.Y = r.setNZ(r.Y - 1)
	case opINX:
		r.X = r.setNZ(r.X + 1)
	case opINY:
		r.Y = r.setNZ(r.Y + 1)
	case opTAX:
		r.X = r.setNZ(r.A)
	case opTAY:
		r.Y = r.setNZ(r.A)
	case opTSX:
		r.X = r.setNZ(r.S)
	case opTXA:
		r.A = r.setNZ(r.X)
	case opTXS:
		r.S = r.X
	case opTYA:
		r.A = r.setNZ(r.Y)
	}
}

// taken reports whether a branch is taken.
func (r *Registers) taken(op operation) bool {
	switch op {
	case opBCC, opBCS:
		return (r.P&FlagC != 0) == (op == opBCS)
	case opBNE, opBEQ:
		return (r.P&FlagZ != 0) == (op == opBEQ)
	case opBPL, opBMI:
		return (r.P&FlagN != 0) == (op == opBMI)
	default:
		return (r.P&FlagV != 0) == (op == opBVS)
	}
}

// compare sets the flags as CMP does, and returns the difference.
func (r *Registers) compare(register, value byte) byte {
	r.setFlag(FlagC, register >= value)
	return r.setNZ(register - value)
}

// addBinary sets all four arithmetic flags and returns the sum.
func (r *Registers) addBinary(value byte) byte {
	sum := int(r.A) + int(value) + int(r.P&FlagC)
	r.setFlag(FlagC, sum > 0xFF)
	r.setFlag(FlagV, (r.A^byte(sum))&(value^byte(sum))&0x80 != 0)
	return r.setNZ(byte(sum))
}

// add carries out ADC. In decimal mode Z comes from the binary sum, and N and V
// come from the sum with only its low digit corrected.
func (r *Registers) add(value byte) {
	low := int(r.A&0x0F) + int(value&0x0F) + int(r.P&FlagC)
	binary := r.addBinary(value)
	if r.P&FlagD == 0 {
		r.A = binary
		return
	}
	if low > 9 {
		low = (low+6)&0x0F + 0x10
	}
	sum := int(r.A&0xF0) + int(value&0xF0) + low
	r.setFlag(FlagN, sum&0x80 != 0)
	r.setFlag(FlagV, (r.A^byte(sum))&(value^byte(sum))&0x80 != 0)
	if sum >= 0xA0 {
		sum += 0x60
	}
	r.setFlag(FlagC, sum > 0xFF)
	r.A = byte(sum)
}

// subtract carries out SBC. It sets the flags from the binary result, even in decimal mode.
func (r *Registers) subtract(value byte) {
	low := int(r.A&0x0F) - int(value&0x0F) + int(r.P&FlagC) - 1
	binary := r.addBinary(^value)
	if r.P&FlagD == 0 {
		r.A = binary
		return
	}
	if low < 0 {
		low = (low-6)&0x0F - 0x10
	}
	difference := int(r.A&0xF0) - int(value&0xF0) + low
	if difference < 0 {
		difference -= 0x60
	}
	r.A = byte(difference)
}

// andRotate carries out ARR, which is AND and then ROR. The value passes through
// the adder, which sets C and V and makes its decimal corrections.
func (r *Registers) andRotate(value byte) {
	anded := r.A & value
	r.A = r.setNZ(anded>>1 | r.P&FlagC<<7)
	r.setFlag(FlagV, (anded^r.A)&0x40 != 0)
	if r.P&FlagD == 0 {
		r.setFlag(FlagC, r.A&0x40 != 0)
		return
	}
	if low := anded & 0x0F; low+low&1 > 5 {
		r.A = r.A&0xF0 | (r.A+6)&0x0F
	}
	high := anded >> 4
	r.setFlag(FlagC, high+high&1 > 5)
	if r.P&FlagC != 0 {
		r.A += 0x60
	}
}

// unpackFlags returns the C, N and Z flags in the form in which the fast loop keeps them.
func unpackFlags(p byte) (carry byte, nz uint32) {
	return p & FlagC, uint32(p&FlagN)<<1 | uint32(^p&FlagZ)
}
