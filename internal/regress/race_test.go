package regress_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func TestEachClassIsRacedAndAnImpossibleClassTimeIsNoted(t *testing.T) {
	t.Parallel()
	r := run(t, regress.Job{Config: game.Config{Track: seeded(t, "Silverstone", poke(0x5A01, 0x10))}})
	require.True(t, r.OK, describe(r))
	require.Len(t, r.Races, 6)
	for _, race := range r.Races {
		require.Len(t, race.Laps, game.Cars-1)
	}
	// The game's own times for moving up a class are 1:33 and 1:29.
	assert.Greater(t, r.Races[0].Laps[9], 93.0)
	assert.InDelta(t, 90, r.Races[1].Laps[9], 3)
	assert.Less(t, r.Races[2].Laps[18], 89.0)
	assert.Equal(t, []string{"Professional", "race"}, []string{r.Races[5].Class, r.Races[5].Session})
	assert.Less(t, r.Races[5].Laps[9], r.Races[3].Laps[9]-5, "they race faster than novices")
	assert.Contains(t, r.RaceFacts()[2], "In Professional qualifying the rivals lap in 1:2")
	require.Len(t, r.Notes, 1)
	assert.Contains(t, r.Notes[0], "nobody can reach the time of 1:10 that moves a driver up from Amateur")
}

func TestAClassTimeThatTheChecksRuleOutIsNotedOnce(t *testing.T) {
	t.Parallel()
	r := run(t, regress.Job{Config: game.Config{Track: seeded(t, "Silverstone", poke(0x5A04, 0))}})
	require.Len(t, r.Notes, 1)
	assert.Contains(t, r.Notes[0], "the Amateur time is 0:29, which nobody can reach")
}

func TestSlowRivalsAreTracedToTheirSetting(t *testing.T) {
	const oval = "version = 1\nname = \"Oval\"\nroad = [ { straight = 450 }, { right = 180, radius = 80 },\n" +
		"{ straight = 450 }, { right = 180, radius = 80 } ]\n[race]\n"
	for _, c := range []struct {
		saying  string
		seed    seed
		setting string // of the oval, if there is no seed
		kind    string
		address uint16
		cure    string
	}{
		{"Professional base speed is 1", poke(0x5A16, 1), "", "rival-stuck", 0x5A16, "from 35 to 177"},
		{"Professional base speed is 255", poke(0x5A16, 255), "", "rival-stuck", 0x5A16, "from 35 to 177"},
		{"section 11 speed is 20", poke(0x535F, 20), "", "rival-crawl", 0x535F, "raise the corner's speed"},
		{"base speed is 25", nil, "base_speeds = [253, 254, 255]", "rival-stuck", 0x5A14, "base_speeds"},
		{"race slowdown is 140", nil, "slowdown = 140", "rival-stuck", 0x5A1A, "slowdown in [race]"},
	} {
		t.Run(c.saying, func(t *testing.T) {
			t.Parallel()
			var job regress.Job
			if c.seed != nil {
				job.Track = seeded(t, "Silverstone", c.seed)
			} else {
				job.Track = gametest.Build(t, oval+c.setting)
			}
			r := run(t, job)
			t.Log(describe(r), strings.Join(r.Notes, "\n"))
			require.Len(t, r.Failures, 1)
			f := r.Failures[0]
			assert.Equal(t, c.kind, f.Kind)
			assert.Contains(t, f.Message, c.saying)
			assert.Contains(t, f.Cure, c.cure)
			assert.Equal(t, &c.address, f.Address)
			require.NotNil(t, f.Place)
			if c.kind == "rival-crawl" {
				assert.Equal(t, 12, f.Place.Section)
			}
		})
	}
}

func TestARivalThatLeavesTheLapFails(t *testing.T) {
	t.Parallel()
	// In a race, this puts car 3 in a section that Silverstone does not have.
	track := seeded(t, "Silverstone", eachLoop("BIT &6C : BPL out : LDA #25 * 8 : STA section + 3\n.out RTS"))
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.Len(t, r.Failures, 1, describe(r))
	assert.Equal(t, "rival-lost", r.Failures[0].Kind, describe(r))
}

func TestAStoppedRivalIsBlamedWhenTheAutopilotCannotPassIt(t *testing.T) {
	// From the 200th loop that meets a condition, this hook stops car 3 again and again.
	const hook = `
		LDA &1734 : STA chain + 1 : LDA &1735 : STA chain + 2
		LDA #LO(each) : STA &1734 : LDA #HI(each) : STA &1735
		RTS
	.each
		PHP : PHA
		%s
		LDA loops : CMP #200 : BEQ stop
		INC loops : JMP done
	.stop
		LDA #0 : STA carSpeedHi + 3 : STA driverSpeed + 3
	.done
		PLA : PLP
	.chain
		JMP &FFFF
	.loops
		EQUB 0`
	const source = "version = 2\nname = \"Oval\"\nlayout = \"plain\"\nhook = \"hook.asm\"\n" +
		"road = [ { straight = 500 }, { right = 180, radius = 70 }, { straight = 500 }, { right = 180, radius = 70 } ]"
	for class, condition := range map[string]string{
		"Novice":       "LDA raceStarted : BPL done",
		"Professional": "LDA raceClass : CMP #2 : BNE done",
	} {
		t.Run(class, func(t *testing.T) {
			t.Parallel()
			r := run(t, jobFromSource(t, source, fmt.Sprintf(hook, condition)))
			require.Len(t, r.Failures, 1, describe(r))
			assert.Equal(t, "rival-stuck", r.Failures[0].Kind)
			assert.Contains(t, r.Failures[0].Message, "in the "+class+" race one of the other cars stopped on the road")
		})
	}
}
