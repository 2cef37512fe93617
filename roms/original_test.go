package roms_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// Any two programs for one machine share an idiom or two. These are the longest that may be shared.
const (
	longestOpcodeIdiom = 10
	longestByteIdiom   = 15
)

const (
	osOrigin = 0xC000
	// firstEntryPoint starts the jumps and vectors that every operating system must have in the same form.
	firstEntryPoint = 0xFFB9
)

// image is some memory that holds 6502 code.
type image struct {
	name   string
	origin int
	code   []byte
}

// decode returns the instruction at addr, and whether it is one that a program would use.
func (im image) decode(addr int) (disasm.Instruction, bool) {
	if addr < im.origin || addr >= im.origin+len(im.code) {
		return disasm.Instruction{}, false
	}
	in := disasm.Decode(im.code[addr-im.origin:], uint16(addr))
	return in, in.Documented && in.Name != "BRK"
}

// opcodesAt returns the opcodes of up to count instructions from addr. With inline set, it goes into
// subroutines and back, and leaves out the JSR and RTS, so that a helper cannot hide a likeness.
func (im image) opcodesAt(addr, count int, inline bool) []byte {
	const deepest = 4
	var opcodes []byte
	var returns []int
	for steps := 0; len(opcodes) < count && steps < count*deepest; steps++ {
		in, ok := im.decode(addr)
		if !ok {
			break
		}
		addr += len(in.Bytes)
		_, targetIsCode := im.decode(int(in.Operand))
		switch {
		case inline && in.Name == "JSR" && targetIsCode && len(returns) < deepest:
			returns = append(returns, addr)
			addr = int(in.Operand)
		case in.Name == "RTS" && len(returns) > 0:
			addr = returns[len(returns)-1]
			returns = returns[:len(returns)-1]
		default:
			opcodes = append(opcodes, in.Bytes[0])
		}
	}
	return opcodes
}

// runs returns every run of opcodes, and of bytes, that is too long to be an idiom, with its address.
// It decodes from every address, since it cannot tell where instructions start. It leaves out
// text, and runs with as little variety as blank memory or a table of multiples.
func (im image) runs() map[string]int {
	runs := map[string]int{}
	for i := range im.code {
		addr := im.origin + i
		for _, inline := range []bool{false, true} {
			opcodes := im.opcodesAt(addr, longestOpcodeIdiom+1, inline)
			if len(opcodes) > longestOpcodeIdiom && variety(opcodes) > 2 {
				runs[fmt.Sprintf("the opcodes % X", opcodes)] = addr
			}
		}
		bytes := im.code[i:min(i+longestByteIdiom+1, len(im.code))]
		if len(bytes) > longestByteIdiom && variety(bytes) > 4 && !isText(bytes) {
			runs[fmt.Sprintf("the bytes % X", bytes)] = addr
		}
	}
	return runs
}

// variety returns the number of different values in a run.
func variety(run []byte) int {
	return len(slices.Compact(slices.Sorted(slices.Values(run))))
}

// isText reports whether a run is printable but for its last byte, which may end the text. Scout
// has the game's prompt to press the space bar, so that one script can work the menus of both.
func isText(run []byte) bool {
	return !slices.ContainsFunc(run[:len(run)-1], func(b byte) bool { return b < ' ' || b > '~' })
}

func ourPrograms() []image {
	whole := func(name string, program *asm.Program) image {
		return image{name, int(program.Origin), program.Code}
	}
	return []image{
		{"our OS", osOrigin, roms.OS().Code[:firstEntryPoint-osOrigin]},
		whole("the launcher", roms.Launcher()),
		whole("scout", roms.Scout()),
		whole("the disc menu", roms.DiscMenu()),
		whole("the track hook", roms.TrackHook()),
		whole("the second track hook", trackhook.Version(2)),
	}
}

// otherPeoplesPrograms returns OS 1.20, the released tracks, and each engine in three forms. An engine
// unpacks itself before its menus, and moves more code into place when driving starts.
func otherPeoplesPrograms(t *testing.T) []image {
	t.Helper()
	images := []image{{"OS 1.20", osOrigin, gametest.OS120(t)}}
	for _, name := range gametest.Tracks {
		images = append(images, image{name, trackfile.Base, gametest.Track(t, name).Bytes()})
	}
	for _, name := range gametest.Engines {
		g := gametest.Start(t, name, "Silverstone", gametest.OS120(t)) // Ours would leave its own vectors in RAM.
		images = append(images, image{name + " as loaded", game.EngineAddress, gametest.Engine(t, name).Code})
		g.Wait(2)
		images = append(images, image{name + " at its menus", 0, g.Machine.RAM()})
		g.Practice()
		images = append(images, image{name + " while driving", 0, g.Machine.RAM()})
	}
	return images
}

func TestOurProgramsHaveNothingOfOtherPeoples(t *testing.T) {
	var ourRuns []map[string]int
	programs := ourPrograms()
	for _, ours := range programs {
		ourRuns = append(ourRuns, ours.runs())
	}
	for _, theirs := range otherPeoplesPrograms(t) {
		for run, theirAddr := range theirs.runs() {
			for i, ours := range programs {
				if addr, shared := ourRuns[i][run]; shared {
					t.Errorf("%s at &%04X and %s at &%04X share %s", ours.name, addr, theirs.name, theirAddr, run)
				}
			}
		}
	}
}

func TestTheGuardSeesThroughOperandsAndHelpers(t *testing.T) {
	runsOf := func(source string) []string {
		program, err := asm.Assemble(fstest.MapFS{"a.asm": {Data: []byte("ORG &2000\n" + source)}}, "a.asm")
		require.NoError(t, err)
		return slices.Collect(maps.Keys(image{"", int(program.Origin), program.Code}.runs()))
	}
	const ten = "LDA #1 : CLC : ADC &70 : TAX : INX : STX &71 : TAY : DEY : STY &72 : SEC"
	original := runsOf(ten + " : PHP")
	require.Len(t, original, 1)
	assert.Empty(t, runsOf(ten))

	disguised := runsOf(`LDA #9 : CLC : ADC &80 : JSR helper : TAY : DEY : STY &82 : SEC : PHP : BRK
		.helper TAX : INX : STX &81 : RTS`)
	assert.Contains(t, disguised, original[0], "the opcodes are the same")
}
