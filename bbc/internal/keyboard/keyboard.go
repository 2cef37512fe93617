// Package keyboard is the BBC Micro's key matrix: ten columns of eight rows.
// A key's number is its row times 16, plus its column. Row 0 holds SHIFT, CTRL
// and the start-up links, and raises no interrupt.
//
// The real keyboard steps through its columns a microsecond at a time when
// left to itself, pulsing the interrupt line. This one holds the line high.
package keyboard

const interruptingRows = 0xFE

// Matrix is the keys that are down: a bit for each row of each column.
type Matrix [16]byte

func locate(key byte) (column, rowBit byte) { return key & 0x0F, 1 << (key >> 4 & 7) }

// Set presses or releases a key.
func (m *Matrix) Set(key byte, down bool) {
	column, bit := locate(key)
	m[column] &^= bit
	if down {
		m[column] |= bit
	}
}

// Down says whether a key is down.
func (m *Matrix) Down(key byte) bool {
	column, bit := locate(key)
	return m[column]&bit != 0
}

// ColumnInterrupts is the interrupt line while the column of key is selected.
func (m *Matrix) ColumnInterrupts(key byte) bool {
	column, _ := locate(key)
	return m[column]&interruptingRows != 0
}

// Interrupts is the interrupt line while the keyboard scans by itself.
func (m *Matrix) Interrupts() bool {
	var rows byte
	for _, column := range m {
		rows |= column
	}
	return rows&interruptingRows != 0
}
