package asm_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
)

func assemble(source string) (*asm.Program, error) {
	return asm.Assemble(fstest.MapFS{
		"a.asm":         {Data: []byte(source)},
		"lib/macro.asm": {Data: []byte("MACRO TWICE n\n  EQUB n, n\nENDMACRO\nINCBIN \"data.bin\"")},
		"lib/data.bin":  {Data: []byte{0xDA, 0x7A}},
		"huge.bin":      {Data: huge},
	}, "a.asm")
}

var huge = make([]byte, 4<<20+1)

func TestSource(t *testing.T) {
	for source, want := range map[string]string{
		"LDA #1 : lda &70 : LDA &70,x : LDA &1234 : LDA &1234,X : LDA &70,Y": "A901 A570 B570 AD3412 BD3412 B97000",
		"LDA (&70,X) : LDA (&70),Y : JMP (&20E) : LDX &70,Y : JMP &70":       "A170 B170 6C0E02 B670 4C7000",
		"ASL A : ROL : LAX &70 : SBC #0 : NOP":                               "0A 2A A770 E900 EA",
		"LDA (1+2)*2 : LDA (1)+(2),X : LDA [4]":                              "A506 B503 A504",
		"ORG &2000 : .back BNE back : BEQ on : NOP : .on":                    "D0FE F001 EA",
		"LDA later : STA later+256 : later = &80":                            "A580 8D8001",
		"EQUB 2+3*4, (2+3)*4, 7 DIV 2, 7 MOD 4, 7/2, 2^3, -1, 1<<4, 64>>2":   "0E 14 03 03 03 08 FF 10 10",
		"EQUB &0F AND 6 OR &30, 5 EOR 1, NOT(0), 1=1, 1<>1, 2>=3, TRUE":      "36 04 FF FF 00 00 FF",
		"EQUB $10, 0x10, %1_0000, 'A', ':', ';', LO(&1234), HI(&1234)":       "10 10 10 41 3A 3B 34 12",
		"EQUB 100*SIN(RAD(30))+.5, SQR(81), ABS(-3), SGN(-9), INT(PI)":       "32 09 03 FF 03",
		`EQUS "a""b;\", 13 \ comment`:                                        "61 22 62 3B 5C 0D",
		"EQUW &1234, -2 : EQUD &12345678 ; comment":                          "3412 FEFF 78563412",
		"ORG &10 : EQUB *, P%, * * 2 : CODE% = 5 : EQUB CODE%":               "10 11 24 05",
		"EQUB 1 : SKIP 1 : EQUB 2 : ALIGN 4 : EQUB 3 : SKIPTO 6 : EQUB 4":    "01 00 02 00 03 00 04",
		".x { .x EQUB 9 : { EQUB x + 1, y } : .^up .y } EQUB up":             "09 01 03 03",
		"{ { NOP : .*far } } EQUB far":                                       "EA 01",
		"FOR n, 1, 3 : .each EQUB n : NEXT : FOR n, 4, 0, -2 : EQUB n: NEXT": "01 02 03 04 02 00",
		"IF 0 : EQUB 1 : ELIF 2 > 1 : EQUB 2 : ELSE : EQUB 3 : ENDIF":        "02",
		"IF FALSE : nonsense : ELSE : IF 1 : EQUB 3 : ENDIF : ENDIF":         "03",
		`INCLUDE "lib\macro.asm" : TWICE 7 : TWICE 8`:                        "DA7A 0707 0808",
		"ORG 9 : EQUB * : COPYBLOCK 9, 10, 2 : CLEAR 9, 10":                  "09",
		`ORG 4 : EQUB 1, 2, 3 : SAVE "name", 5, 8, 0`:                        "02 03 00",
		"EQUB 7 % 4, 7%11, 1E-1*20, 128AND255, 1EOR2, -200":                  "03 07 02 80 03 38",
		"x =? 3 : x =? 4 : next = 5 : EQUB x, next : { x = x + 1 : EQUB x }": "03 05 04",
		"T = 7 : ASLA : ldaT : LDA$70 : AND%101 : FORn,1,2 : EQUBn : NEXT":   "0A A507 A570 2505 01 02",
		`CPU 0 : MAPCHAR 'A', 'Z', 1 : EQUS "AZ", ASC("A")`:                  "01 1A 41",
		`a$ = "ab" : EQUS UPPER$(a$) + STR$(1.5), MID$(a$, 2, 9), LEN(a$)`:   "4142 312E35 62 02",
		`ASM "LDA #" + STR$(EVAL("2*2")) : EQUB VAL("12x")`:                  "A904 0C",
		"NOP : RTS : COPYBLOCK 0, 1, 1":                                      "EA EA",
		"IF 0 \n it's not \"code \n ENDIF : FOR n, 3, 1 : EQUB n : NEXT":     "03",
		"FOR n, 1, 2 : n = n * 2 : EQUB n : NEXT":                            "02 04",
		"\\ nothing": "",
	} {
		program, err := assemble(source)
		if assert.NoError(t, err, source) {
			assert.Equal(t, strings.ReplaceAll(want, " ", ""), fmt.Sprintf("%X", program.Code), source)
		}
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"NOP\nLDA nowhere":   "a.asm:2: nowhere is not defined",
		"LDA #256":           "a.asm:1: &100 does not fit in a byte",
		"\n\nBNE &200":       "a.asm:3: the target is 510 bytes away",
		"STA #1":             "STA cannot be used with #value",
		"LDA (&70)":          "LDA cannot be used with (address)",
		"LDA (&1234),Y":      "needs a zero-page address here, not &1234",
		"LDA 1,Z":            `expected X or Y but found "Z"`,
		"loop: NOP":          "a label starts with a dot",
		".a\n.a":             "a.asm:2: a is already defined",
		"EQUB 1 2":           `unexpected "2"`,
		"EQUB":               "expected a value",
		"EQUB 1/0":           "division by zero",
		"EQUB &XY":           "not a hexadecimal number",
		`EQUS "open`:         "no closing quote",
		`EQUS "é"`:           "not all ASCII",
		"LDA “x”":            `unexpected character "\u201c"`,
		"NOP\nIF 1\nNOP":     "a.asm:2: IF has no ENDIF",
		"NOP\n}":             "a.asm:2: } has no {",
		"NOP : ORG 0 : NOP":  "&0 already holds code",
		"GUARD 1 : LDA #0":   "reaches the GUARD at &1",
		"ORG &FFFF : LDA #0": "past the end of memory",
		"ORG 5 : SKIPTO 4":   "cannot skip from &5 to &4",
		"ASSERT 1, 0":        "assertion failed",
		`ERROR "no"`:         `"no"`,
		"MACRO M x\nLDA #x\nENDMACRO\nM 999": "a.asm:2: &3E7 does not fit in a byte " +
			"(in the macro called at a.asm:4)",
		"MACRO M x\nENDMACRO\nM":                "M takes 1 values but was given 0",
		"\nINCLUDE \"gone.asm\"":                "a.asm:2: open gone.asm",
		`INCLUDE "../up.asm"`:                   "a.asm:1: open ../up.asm",
		`INCBIN "huge.bin"`:                     "limit of 4 MiB",
		`INCLUDE "a.asm"`:                       "nested more than 100 deep",
		"MACRO M : M : M : ENDMACRO : M":        "nested more than 100 deep",
		"EQUB " + strings.Repeat("(", 5000):     "nested more than 100 deep",
		strings.Repeat("{", 5000):               "nested more than 100 deep",
		"FOR n, 0, 1e30 : NEXT":                 "does a loop run away?",
		"FOR n, 0, 1e9 : CLEAR 0, &FFFF : NEXT": "does a loop run away?",
		"FOR n, 0, 1, 0 : NEXT":                 "cannot be zero",
		`EQUS STRING$(1e9, "ab")`:               "longer than the limit",
		`a$ = "EVAL(a$)" : EQUB EVAL(a$)`:       "nested more than 100 deep",
		`LDA #"a"`:                              "expected a number but found a string",
		"EQUB RND(9)":                           "RND without RANDOMIZE is left out",
		"start: NOP":                            "a label starts with a dot",
		"x = x + 1":                             "the value of x never settles",
		"\x00\x01":                              "not a text file",
	} {
		_, err := assemble(source)
		assert.ErrorContains(t, err, want)
	}
}

func TestEachFaultyLineIsReportedOnce(t *testing.T) {
	_, err := assemble("LDA a + b\nNOP\nLDA c")
	assert.EqualError(t, err, "a.asm:1: a is not defined\na.asm:3: c is not defined")
	var first *asm.Error
	require.ErrorAs(t, err, &first)
	assert.Equal(t, asm.Position{File: "a.asm", Line: 1}, first.Position)
}

func TestSourceAsEditorsSaveIt(t *testing.T) {
	const source = "ORG &900 \\ café\nLDA #1\nRTS\n"
	var little, big []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + source)) {
		little = binary.LittleEndian.AppendUint16(little, unit)
		big = binary.BigEndian.AppendUint16(big, unit)
	}
	for name, text := range map[string]string{
		"BOM":            "\uFEFF" + source,
		"UTF-16LE":       string(little),
		"UTF-16BE":       string(big),
		"CRLF":           strings.ReplaceAll(source, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(source, "\n", "\r"),
		"Latin-1":        strings.ReplaceAll(source, "é", "\xE9"),
		"no-break space": strings.ReplaceAll(source, " ", "\u00A0"),
		"Ctrl-Z":         source + "\x1A",
	} {
		program, err := assemble(text)
		require.NoError(t, err, name)
		assert.Equal(t, []byte{0xA9, 1, 0x60}, program.Code, name)
		assert.Equal(t, "a.asm:3", sourceMap(program)[0x902], name)
	}
}

func sourceMap(program *asm.Program) map[uint16]string {
	lines := map[uint16]string{}
	for b := range program.Bytes() {
		lines[b.Address] = b.String()
	}
	return lines
}

func TestSymbolsAndSourceMap(t *testing.T) {
	program, err := assemble("ORG &900\n.start LDA &1234\n{ .hidden }\nINCLUDE \"lib/macro.asm\"\nhuge = 1e9")
	require.NoError(t, err)
	assert.Equal(t, map[string]uint16{"start": 0x900}, program.Symbols)
	for addr, want := range map[uint16]string{0x900: "a.asm:2", 0x902: "a.asm:2", 0x904: "lib/macro.asm:4"} {
		assert.Equal(t, want, sourceMap(program)[addr])
	}
	assert.NotContains(t, sourceMap(program), uint16(0x905))
	assert.Equal(t, []string{"start"}, program.Labels)
}

func FuzzAssemble(f *testing.F) {
	f.Add("ORG &900 : .a LDA (a DIV 256),Y : { FOR n,1,3 : EQUW n^2, \"x\" : NEXT } : " +
		"IF a : SKIP 2 : ELSE : ALIGN 8 : ENDIF")
	f.Add("MACRO M a,b : EQUB a<<b : ENDMACRO : M 1,2 : COPYBLOCK 0,1,5 : CLEAR 0,1 : SAVE 0,9 : " +
		"INCLUDE \"lib/macro.asm\"")
	f.Add(`RANDOMIZE 1 : a$ =? MID$("abc", 1, RND(3)) + STR$~(2^.5) : PRINT ~LOG(TAN(1)), a$ : ASM "LDA #>*+1"`)
	f.Add(`MAPCHAR 'a', 'c', 1 : EQUS STRING$(2, "ab"), EVAL("EXP(ASN(1))") % 3 : SKIP 1 : ldaPI`)
	f.Fuzz(func(t *testing.T, source string) {
		if program, err := assemble(source); err == nil {
			assert.LessOrEqual(t, int(program.Origin)+len(program.Code), 1<<16)
		}
	})
}
