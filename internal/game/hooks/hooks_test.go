package hooks_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/hooks"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func TestTheReleasedTracks(t *testing.T) {
	for _, engine := range gametest.Engines {
		for _, track := range gametest.Tracks {
			g := gametest.Start(t, engine, track, nil)
			run, err := game.RunHook(g.Session)
			require.NoError(t, err)
			found := hooks.Explain(g.Config, run)
			assert.Empty(t, found.Warnings, track)
			switch track {
			case "Silverstone":
				assert.Equal(t, []int{1, 6, 0}, []int{run.Instructions, run.Cycles, len(run.Writes)})
			case "Brands Hatch": // as measured in jsbeeb
				assert.Equal(t, []int{260, 919, 56}, []int{run.Instructions, run.Cycles, len(run.Writes)})
				assert.Equal(t, []uint16{0x74, 0x75}, []uint16{run.Writes[0].Address, run.Writes[1].Address})
				at := slices.IndexFunc(found.Patches, func(p hooks.Patch) bool { return p.Address == 0x13C9 })
				assert.Equal(t, "GetTrackSegment+&D2", found.Patches[at].Routine)
				assert.Equal(t, []uint16{0x5572}, found.Patches[at].Calls)
			}
		}
	}
}

// doubtful is a hook with four bad jumps. None of them ever runs, since they follow a branch that is always taken.
const doubtful = `
ORG &5A22 : JMP install
ORG &53B0
.install
    LDA #LO(called) : STA &171A : LDA #HI(called) : STA &171B : RTS
ORG &59B0
.called
    CLV : BVC done
.wide
    LDA &1234
    BMI wide + 1
    BEQ nothing
    JSR &1702
    JMP &5401
.done
    RTS
.nothing
    BRK
`

func TestWarningsOnPathsThatDoNotRun(t *testing.T) {
	track := gametest.WithCode(t, doubtful)
	g := gametest.StartWith(t, game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: track})
	run, err := game.RunHook(g.Session)
	require.NoError(t, err)
	var got []string
	for _, w := range hooks.Explain(g.Config, run).Warnings {
		got = append(got, w.String())
	}
	require.Len(t, got, 4)
	assert.Equal(t, "&59B6: BMI &59B4 lands inside the instruction LDA &1234 at &59B3", got[0])
	assert.Equal(t, "&59B8: BEQ &59C1 lands on a BRK", got[1])
	assert.Regexp(t, "^&59BA: JSR &1702 lands inside the instruction .* at &1701$", got[2])
	assert.Equal(t, "&59BD: JMP &5401 lands in the track's data (vector 1 x)", got[3])

	result, err := regress.Run(t.Context(), regress.Job{Config: g.Config})
	require.NoError(t, err)
	assert.True(t, result.OK)
	assert.Equal(t, got, result.Notes)
}
