package game_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func TestAStoredStateGoesOnAsTheOriginalDoes(t *testing.T) {
	g := gametest.Start(t, game.Acornsoft, "Corvane", gametest.OS120(t)).Practice()
	g.DriveOff()
	var now game.Snapshot
	g.Save(&now)
	r, err := replay.Parse("x", g.Recording(&now).Text())
	require.NoError(t, err)

	other := gametest.Start(t, game.Acornsoft, "Corvane", nil) // the state has its own operating system
	require.NoError(t, other.Resume(r))
	g.Wait(5)
	other.Wait(5)
	var a, b bbc.Snapshot
	g.Machine.Save(&a)
	other.Machine.Save(&b)
	assert.True(t, a.State == b.State)
	assert.Equal(t, g.Loops(), other.Loops())
	require.ErrorContains(t, gametest.Start(t, game.Superior, "Corvane", nil).Resume(r), "its state is of Corvane")
}

func TestAStateOfAnUnknownVersionIsRefused(t *testing.T) {
	var now game.Snapshot
	gametest.Start(t, game.Scout, "Pinwheel", nil).Save(&now)
	data := now.Encode()
	for version, want := range map[byte]string{0: "damaged", 200: "upgrade revs"} {
		data[0] = version
		_, err := game.DecodeSnapshot(data)
		require.ErrorContains(t, err, want)
	}
}

// A state's checksum catches chance damage, so this test is of states that someone has altered on purpose.
func TestNoStoredMachinePanicsOrHangs(t *testing.T) {
	const chips = 260 // the bytes of the chips' state, which come before the memory
	g := gametest.Start(t, game.Scout, "Pinwheel", nil).Practice()
	random := rand.New(rand.NewPCG(5, 6))
	var snapshot bbc.Snapshot
	g.Machine.Save(&snapshot)
	whole, err := snapshot.MarshalBinary()
	require.NoError(t, err)
	loaded := 0
	for range 2000 {
		data := append([]byte{}, whole...)
		for range 1 + random.IntN(3) {
			data[random.IntN(chips)] ^= byte(random.IntN(128))
		}
		if snapshot.UnmarshalBinary(data) == nil {
			g.Machine.OnSound(func([]int16) {})
			g.Machine.Restore(&snapshot)
			g.Machine.OnField(new(picture.Still).Keep)
			g.Machine.Run(g.Cycles() + bbc.ClockRate/25)
			loaded++
		}
	}
	assert.Greater(t, loaded, 20)
}
