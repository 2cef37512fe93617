//go:build compat

package compat

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// scoutDrive is a recording as a user would write it. It has no digests.
const scoutDrive = `revs recording 1
track Pinwheel
engine scout

1s      type " "
+2s     press s
+0.5s   press ;
+0.25s  release ;
`

// crash is a drive that starts the motor, skids and leaves the road, so that it makes every sound.
const crash = `revs recording 1
track Silverstone
practice

5s     press t
+3s    release t
+0s    press s
+1s    press q
+0.2s  release q
+6s    press l
`

// Each recording ends at the head of the driving loop. Elsewhere the processor might be inside the
// operating system, where the addresses of routines are no part of the promise.
func TestRecordingsReplayTheSameGame(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		player := newPlayer(t, r.tree)
		player.write("scout.txt", []byte(scoutDrive))
		player.write("crash.txt", []byte(crash))
		for name, args := range map[string]string{
			"acornsoft":          "silverstone --engine acornsoft --autopilot --hits 1000",
			"superior":           "silverstone --engine superior --autopilot --hits 1000",
			"acornsoft-hook":     "brands --engine acornsoft --autopilot --hits 1000",
			"superior-hook":      "oulton --engine superior --autopilot --hits 1000",
			"acornsoft-our-hook": "larkfield --engine acornsoft --autopilot --hits 1000",
			"crash":              "--input crash.txt --hits 300",
			"scout":              "--input scout.txt --hits 100",
		} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				before := player.in(t)
				recording := name + ".rec"
				before.succeed(arguments("revs run "+args, "--until", "DrivingLoop", "--record", recording)...)
				compareReplays(before, recording, name == "scout")
			})
		}
	})
}

func TestStatesAndBestLapsReplayTheSameGame(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		before := newPlayer(t, r.tree)
		before.runSaver(r, "drive", "snetterton", "acornsoft")
		before.runSaver(r, "drive", "silverstone", "superior")
		before.runSaver(r, "drive", "pinwheel", "scout")
		for _, state := range before.find(homeFolder + "/states/*/*") {
			compareReplays(before, state, false, "--seconds", "10")
		}
		for _, lap := range before.find(homeFolder + "/laps/*/*") {
			result := compareReplays(before, lap, false)
			assert.NotEmpty(t, result["best_lap"], "the game times the lap in %s", lap)
		}
	})
}

// ending is how a replay ended.
type ending struct {
	result  object // the cycles, registers, loops and text
	stderr  string
	picture string // its digest
	sound   string // the digest of the whole run's
	ram     []byte
}

// compareReplays replays a recording with a user's release and then with the working tree, and compares
// the two games. It returns the release's JSON.
func compareReplays(before user, recording string, startsScout bool, flags ...string) object {
	t := before.t
	t.Helper()
	was := before.replay(recording, flags)
	is := before.upgraded().replay(recording, flags)
	require.Equal(t, "time", was.result["stop"], recording)
	require.NotZero(t, was.result["loops"], "%s must reach the driving loop", recording)

	assertHolds(t, is.result, was.result, "the result of "+recording)
	// With scout, every run prints a note that it is not the game. So an empty stream cannot be required.
	// A release may have given a wrong reason in that note.
	const trueReason = "revs: the recording was made in scout, our stand-in, so this is scout"
	allowed := append(strings.Split(was.stderr, "\n"), trueReason)
	assert.Subset(t, allowed, strings.Split(is.stderr, "\n"), "%s must replay with no new warning", recording)
	assert.Equal(t, was.picture, is.picture, "the picture of %s", recording)
	assert.Equal(t, was.sound, is.sound, "the sound of %s", recording)

	stackPointer, _ := was.result["s"].(float64)
	ignored := privateMemory(int(stackPointer))
	if startsScout {
		ignored = append(ignored, scoutSwapLoop...)
	}
	assert.Empty(t, differences(was.ram, is.ram, ignored), "the RAM of %s", recording)
	return was.result
}

// replay replays a recording, leaving the choice of track and engine to it.
func (u user) replay(recording string, flags []string) ending {
	u.t.Helper()
	picture, sound, ram := recording+".png", recording+".wav", recording+".ram"
	args := []string{"run", "--input", recording, "--screenshot", picture, "--wav", sound, "--dump-ram", ram}
	args = append(args, "--force", "--json")
	o := u.succeed(append(args, flags...)...)
	return ending{
		result:  decode(u.t, o.stdout),
		stderr:  o.stderr,
		picture: u.pixelDigest(picture),
		sound:   u.digest(sound),
		ram:     u.read(ram),
	}
}

// pixelDigest returns a digest of a PNG's size and pixels, which does not depend on how they were compressed.
func (u user) pixelDigest(name string) string {
	u.t.Helper()
	picture, err := png.Decode(bytes.NewReader(u.read(name)))
	require.NoError(u.t, err)
	pixels := image.NewRGBA(picture.Bounds())
	draw.Draw(pixels, pixels.Rect, picture, image.Point{}, draw.Src)
	return fmt.Sprintf("%v %x", pixels.Rect, sha256.Sum256(pixels.Pix))
}

// span is a range of addresses, with both ends included.
type span struct{ first, last int }

// privateMemory returns the RAM that the game never reads, and that a new operating system ROM may use
// in another way.
func privateMemory(stackPointer int) []span {
	const (
		stackPage   = 0x0100
		stackBottom = 0x01B8 // The game keeps variables below this.
	)
	return []span{
		{0x00DE, 0x00E1},                        // scratch for the 100 Hz tick
		{0x00E4, 0x00E7},                        // each sound channel's pitch
		{stackBottom, stackPage + stackPointer}, // bytes that have been pulled from the stack
		{0x0800, 0x087F},                        // the sound workspace
	}
}

// scoutSwapLoop is the code with which scout moves the track into place, and the three instructions after
// it. That code has changed since the first release.
var scoutSwapLoop = []span{
	{0x1223, 0x1259}, // as scout is loaded
	{0x6400, 0x6436}, // once scout has moved itself
}

// differences lists the bytes that differ between two dumps of RAM, outside the ignored spans.
func differences(was, is []byte, ignored []span) string {
	if len(was) != len(is) {
		return fmt.Sprintf("it had %d bytes and has %d", len(was), len(is))
	}
	is = bytes.Clone(is)
	for _, s := range ignored {
		copy(is[s.first:s.last+1], was[s.first:])
	}
	const longest = 1000
	var list strings.Builder
	for addr := range was {
		if was[addr] != is[addr] && list.Len() < longest {
			fmt.Fprintf(&list, "&%04X was %02X and is %02X; ", addr, was[addr], is[addr])
		}
	}
	return list.String()
}
