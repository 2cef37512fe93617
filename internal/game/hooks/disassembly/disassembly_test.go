package disassembly_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/hooks/disassembly"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile"
)

func assemble(t *testing.T, text string) []byte {
	t.Helper()
	program, err := asm.Assemble(fstest.MapFS{"track.asm": {Data: []byte(text)}}, "track.asm")
	require.NoError(t, err)
	require.EqualValues(t, trackfile.Base, program.Origin)
	return program.Code
}

// disassemble drives a track, and returns its source.
func disassemble(t *testing.T, engine string, track *trackfile.Track) disassembly.Source {
	t.Helper()
	c := game.Config{Engine: gametest.Engine(t, engine), Track: track}
	seen, err := disassembly.Observe(t.Context(), c)
	require.NoError(t, err)
	return disassembly.Write(disassembly.Input{Track: track, Engine: c.Engine, Observation: seen})
}

// listedInstruction matches an instruction in a BeebAsm listing, and captures its address.
var listedInstruction = regexp.MustCompile(`(?m)^ +([0-9A-F]{4}) +(?:[0-9A-F]{2} )+ +[A-Z]{3}\b`)

// documentedInstructions returns the addresses of a released track's instructions, as Mark Moxon has them.
func documentedInstructions(t *testing.T, track string) (addresses []uint16) {
	t.Helper()
	programs := strings.SplitAfter(string(outside.File(t, "compile.txt")), ".bin'")
	at := slices.IndexFunc(programs, func(listing string) bool {
		return strings.HasSuffix(listing, strings.ReplaceAll(track, " ", "")+".bin'")
	})
	require.GreaterOrEqual(t, at, 0)
	for _, match := range listedInstruction.FindAllStringSubmatch(programs[at], -1) {
		addr, err := strconv.ParseUint(match[1], 16, 16)
		require.NoError(t, err)
		addresses = append(addresses, uint16(addr))
	}
	return addresses
}

func TestTheExtraTracksAssembleBackAndHaveTheDocumentedCode(t *testing.T) {
	for i, name := range gametest.Tracks[1:] {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			track := gametest.Track(t, name)
			source := disassemble(t, gametest.Engines[i%2], track)
			assert.Equal(t, track.Bytes(), assemble(t, source.Text))
			assert.Equal(t, documentedInstructions(t, name), source.Instructions)
		})
	}
}

// awkward is a hook whose code cannot all be found by reading it, and cannot all be written plainly.
const awkward = `
ORG &5A22 : JMP install
ORG &53B0
.install
    LDA #LO(hidden) : STA &74 : LDA #HI(hidden) : STA &75 : JMP (&74)
ORG &59B0
.hidden
    EQUB &AD, &63, &00         \ LDA from zero page, in its long form
    BIT &01A9                  \ skips LDA #1
    BVS P% - 2
    LDA #0 : STA hidden + 8
    RTS
`

func TestCodeThatOnlyRunningFinds(t *testing.T) {
	track := gametest.WithCode(t, awkward)
	unseen := disassembly.Write(disassembly.Input{Track: track, Engine: &game.Engine{Name: game.Acornsoft}})
	assert.Equal(t, track.Bytes(), assemble(t, unseen.Text))
	assert.Contains(t, unseen.Text, "JMP (T)")
	assert.NotContains(t, unseen.Instructions, uint16(0x59B0))

	source := disassemble(t, game.Acornsoft, track)
	assert.Equal(t, track.Bytes(), assemble(t, source.Text))
	assert.Regexp(t, `EQUB &AD, &63, &00 +\\ LDA &0063`, source.Text)
	assert.Regexp(t, `EQUB &2C +\\ BIT &01A9\n.at59B4\n +LDA #&01`, source.Text)
	assert.Contains(t, source.Text, "STA at59B8\n")
}

func TestAPatchFollowsTheRoutineThatItNames(t *testing.T) {
	track := gametest.Track(t, "Brands Hatch")
	text := disassemble(t, game.Acornsoft, track).Text
	// This routine follows the spare bytes after the sections. Moving it down by one must move its patch too.
	const label = "\n.fromGetTrackAndMarkers\n"
	require.Contains(t, text, label)
	moved, err := trackfile.Parse(assemble(t, strings.Replace(text, label, "\nORG P% - 1 : CLEAR P%, P% + 1"+label, 1)))
	require.NoError(t, err)
	assert.Contains(t, trackfile.Diff(track, moved),
		trackfile.Difference{Field: "patch 18 value", Address: 0x5512, A: "&53F0", B: "&53EF"})
}

func TestAnyBytesAssembleBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		data := gametest.Track(t, []string{"Pinwheel", "Corvane"}[round%2]).Bytes()
		var seen disassembly.Observation
		for range 1 + random.IntN(1500) {
			data[random.IntN(trackfile.MinSize)] = byte(random.Uint32())
		}
		for range random.IntN(200) {
			seen.Ran = append(seen.Ran, trackfile.Base+uint16(random.IntN(trackfile.HookAddress+3-trackfile.Base)))
		}
		track, err := trackfile.Parse(data)
		require.NoError(t, err)
		in := disassembly.Input{Track: track, Engine: &game.Engine{Name: game.Superior}, Observation: seen}
		require.Equal(t, data, assemble(t, disassembly.Write(in).Text), "round %d", round)
	}
}

func TestCodeCanGrowIntoSpareBytes(t *testing.T) {
	track := gametest.WithCode(t, "ORG &5A22 : JMP &53B0 : ORG &53B0 : JMP &53C0 : ORG &53C0 : RTS")
	text := disassembly.Write(disassembly.Input{Track: track, Engine: &game.Engine{Name: game.Acornsoft}}).Text
	want := track.Bytes()
	copy(want[0xB0:], []byte{0xEA, 0x4C, 0xC0, 0x53})
	assert.Equal(t, want, assemble(t, strings.Replace(text, ".startUp\n", ".startUp NOP\n", 1)))
}
