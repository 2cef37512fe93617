// Package keyboard is the BBC Micro's key matrix: ten columns of eight rows.
// A key's number is its row times 16, plus its column. Row 0 holds SHIFT, CTRL
// and the start-up links, and raises no interrupt.
//
// The real keyboard steps through its columns a microsecond at a time when
// left to itself, pulsing the interrupt line. This one holds the line high.
package keyboard

// interruptingRows has a bit for every row but row 0.
const interruptingRows = 0xFE

// Matrix records which keys are down. It has a byte for each column and a bit for each row.
type Matrix [16]byte

// locate returns a key's column, and the bit for its row.
func locate(key byte) (column, rowBit byte) { return key & 0x0F, 1 << (key >> 4 & 7) }

// Set presses or releases a key.
func (m *Matrix) Set(key byte, down bool) {
	column, bit := locate(key)
	m[column] &^= bit
	if down {
		m[column] |= bit
	}
}

// Down reports whether a key is down.
func (m *Matrix) Down(key byte) bool {
	column, bit := locate(key)
	return m[column]&bit != 0
}

// ColumnInterrupts returns the level of the interrupt line while the column of key is selected.
func (m *Matrix) ColumnInterrupts(key byte) bool {
	column, _ := locate(key)
	return m[column]&interruptingRows != 0
}

// Interrupts returns the level of the interrupt line while the keyboard scans by itself.
func (m *Matrix) Interrupts() bool {
	var rows byte
	for _, column := range m {
		rows |= column
	}
	return rows&interruptingRows != 0
}
