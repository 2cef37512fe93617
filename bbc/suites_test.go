package bbc_test

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

const osrdch = 0xFFE0

// basic is a Model B with Acorn's ROMs, at BASIC's prompt.
type basic struct {
	*bbc.Machine
	t *testing.T
}

func startBASIC(t *testing.T) basic {
	t.Helper()
	m, err := bbc.New(outside.File(t, "os.rom"), outside.File(t, "BASIC.ROM"))
	require.NoError(t, err)
	b := basic{m, t}
	m.SetBreakpoint(osrdch, true)
	b.waitForInput()
	return b
}

func (b basic) waitForInput() {
	b.t.Helper()
	require.False(b.t, b.Run(b.Cycles()+60*bbc.ClockRate), "it never asks for input; the screen has %q", b.Text())
}

// enter answers OSRDCH itself, which is much quicker than typing.
func (b basic) enter(line string) {
	b.t.Helper()
	for _, char := range []byte(line + "\r") {
		r := b.Registers()
		r.A = char
		r.P &^= emu.FlagC // not Escape

		// Return as RTS would.
		top := 0x100 + uint16(r.S)
		pushed := uint16(b.Peek(top+1)) | uint16(b.Peek(top+2))<<8
		r.PC = pushed + 1
		r.S += 2
		b.SetRegisters(r)
		b.waitForInput()
	}
}

// dp111's program times nearly every opcode with a VIA, once in RAM and once
// across the 1 MHz bus.
func Test6502Timing(t *testing.T) {
	const origin, endOfTests = 0x2000, 0x2050 // at endOfTests, A holds the number of failures
	for _, disc := range []string{"6502timing.ssd", "6502timing1M.ssd"} {
		t.Run(disc, func(t *testing.T) {
			files, err := media.Reader{}.Unpack(disc, outside.File(t, disc))
			require.NoError(t, err)
			b := startBASIC(t)
			for _, f := range files {
				if uint16(f.Load) == origin {
					require.NoError(t, b.Load(origin, f.Data))
				}
			}
			b.SetBreakpoint(endOfTests, true)
			b.enter("CALL &2000")
			screen := strings.Join(b.Text(), "\n")
			require.EqualValues(t, endOfTests, b.Registers().PC, screen)
			assert.Zero(t, b.Registers().A, screen)
			assert.Contains(t, screen, "undocumented")
		})
	}
}

// jsbeeb's VIA tests are BASIC programs, each with the bytes that it left at
// &100 on a real machine. They are read from its source, and include the one
// that jsbeeb itself skips.
func TestVIAAgainstRealMachines(t *testing.T) {
	source := string(outside.File(t, "via.js"))
	pattern := regexp.MustCompile(`(?s)it(?:\.skip)?\("([^"]+)"` + // the name
		".*?`(.*?)`" + // the program
		`.*?expectArray\(testMachine, \[(.*?)]`) // the bytes
	cases := pattern.FindAllStringSubmatch(source, -1)
	require.Len(t, cases, 23)
	for _, c := range cases {
		name, program, values := c[1], c[2], c[3]
		if strings.Contains(name, "(Master)") {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := startBASIC(t)
			program = strings.NewReplacer("${resultAddress}", "256", `\\`, `\`).Replace(program)
			for i, line := range strings.Split(program, "\n") {
				b.enter(strconv.Itoa(i+1) + line)
			}
			b.enter("RUN")
			screen := strings.Join(b.Text(), "\n")
			require.NotContains(t, screen, " at line ")
			for i, value := range strings.Split(values, ",") {
				got := b.Peek(0x100 + uint16(i))
				assert.Equal(t, strings.TrimSpace(value), strconv.Itoa(int(got)), "value %d\n%s", i, screen)
			}
		})
	}
}
