package disasm_test

import (
	"fmt"

	"github.com/revs-emu/revs/emu/disasm"
)

// This example lists a block of code. The last instruction is shown as data,
// because an assembler would turn its text into the shorter, zero-page form.
func Example() {
	code := []byte{0xA0, 0x07, 0x91, 0x70, 0x88, 0x10, 0xFB, 0xAD, 0x72, 0x00}
	addr := uint16(0x2000)
	for len(code) > 0 {
		instruction := disasm.Decode(code, addr)
		fmt.Printf("&%04X  %v\n", addr, instruction)
		code = code[len(instruction.Bytes):]
		addr += uint16(len(instruction.Bytes))
	}
	// Output:
	// &2000  LDY #&07
	// &2002  STA (&70),Y
	// &2004  DEY
	// &2005  BPL &2002
	// &2007  EQUB &AD, &72, &00 \ LDA &0072
}
