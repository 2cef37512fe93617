package bbc

import "unicode"

// Key is a key's place in the matrix: its row times 16, plus its column.
type Key byte

// The keys that type no printing character. [KeyFor] finds the others.
const (
	KeyShift     Key = 0x00
	KeyCtrl      Key = 0x01
	KeyLeft      Key = 0x19
	KeyDown      Key = 0x29
	KeyUp        Key = 0x39
	KeyCapsLock  Key = 0x40
	KeyReturn    Key = 0x49
	KeyShiftLock Key = 0x50
	KeyDelete    Key = 0x59
	KeyTab       Key = 0x60
	KeyCopy      Key = 0x69
	KeyEscape    Key = 0x70
	KeyRight     Key = 0x79

	KeyF0 Key = 0x20
	KeyF1 Key = 0x71
	KeyF2 Key = 0x72
	KeyF3 Key = 0x73
	KeyF4 Key = 0x14
	KeyF5 Key = 0x74
	KeyF6 Key = 0x75
	KeyF7 Key = 0x16
	KeyF8 Key = 0x76
	KeyF9 Key = 0x77
)

// legends holds the character of each key in rows 1 to 7 of the matrix, first
// without SHIFT and then with it. A middle dot is a key that types nothing.
var legends = [2][7]string{
	{
		"q345·8·-^·",
		"·wet7i90_·",
		"12dr6uop[·",
		"·axfyjk@:\n",
		"·scghnl;]\x7f",
		"\tz vbm,./·",
		"\x1b·······\\·",
	},
	{
		"Q#$%·(·=~·",
		"·WET'I)·£·",
		"!\"DR&UOP{·",
		"·AXFYJK·*·",
		"·SCGHNL+}·",
		"·Z·VBM<>?·",
		"········|·",
	},
}

// KeyFor returns the key that types a character while caps lock is off, and
// whether it needs SHIFT. A newline is RETURN and DEL is DELETE. If no key types
// the character, ok is false.
func KeyFor(char rune) (key Key, shift, ok bool) {
	if char > unicode.MaxASCII && char != '£' {
		return 0, false, false
	}
	for shifted, rows := range legends {
		for row, legend := range rows {
			for column, c := range []rune(legend) {
				if c == char {
					return Key((row+1)<<4 | column), shifted == 1, true
				}
			}
		}
	}
	return 0, false, false
}
