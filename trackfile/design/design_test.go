package design_test

import (
	"bytes"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

const oval = `version = 1
name = "Oval"
road = [
  { straight = 500 },
  { right = 180, radius = 80 },
  { straight = 500 },
  { right = 180, radius = 80 },
]
`

func build(source string) (*design.Result, error) {
	return design.Build("x.toml", []byte(source), design.Options{})
}

// hookOptions returns options whose only file is h.asm.
func hookOptions(code string, symbols map[string]uint16) design.Options {
	return design.Options{Files: fstest.MapFS{"h.asm": {Data: []byte(code)}}, Symbols: symbols}
}

func buildSample(t *testing.T, name string) *design.Result {
	t.Helper()
	const dir = "../../testdata/source-v1"
	text, err := os.ReadFile(dir + "/" + name)
	require.NoError(t, err)
	r, err := design.Build(name, text, design.Options{Files: os.DirFS(dir), Symbols: game.SharedSymbols()})
	require.NoError(t, err)
	assert.Empty(t, r.Warnings)
	return r
}

func TestVersion1Builds(t *testing.T) {
	track := buildSample(t, "everything.toml").Track
	s := track.Settings()
	assert.Equal(t, [7]byte{100, 0, 100, 68, 55, 47, 42}, s.GearRatios)
	assert.Equal(t, [7]byte{160, 0, 160, 108, 86, 74, 66}, s.GearPowers)
	assert.Equal(t, []string{"0:40", "0:37"}, []string{s.ClassTime(0), s.ClassTime(1)})
	assert.Equal(t, [3]byte{130, 140, 150}, s.BaseSpeeds)
	assert.Equal(t, []byte{30, 5, 12, 2}, []byte{s.TimerAdjust, s.StartPosition, s.CarSpacing, s.RaceSlowdown})
	assert.InDelta(t, 300, float64(track.StartSegment())*trackfile.SegmentLength*trackfile.MetresPerUnit, 5)
	assert.Equal(t, trackfile.RedLeft|trackfile.RedRight, track.Kerbs(0, 3))
	assert.ElementsMatch(t,
		[]trackfile.Object{trackfile.SignStartFlag, trackfile.SignRightTurn},
		[]trackfile.Object{track.Sign(0).Object, track.Sign(1).Object})
	along := track.Road()[0].Along
	assert.InDelta(t, 60, along.X, 3, "a segment of 120 at 30 degrees east of north")
	assert.InDelta(t, 104, along.Z, 3)

	assert.Equal(t, gametest.Track(t, "Pinwheel").Bytes(), buildSample(t, "exact.toml").Track.Bytes())
}

func TestTheAuthorsHookRunsInBothLayouts(t *testing.T) {
	const firstGearPower = 0x5A0F
	hook, err := os.ReadFile("../../testdata/source-v1/hook.asm")
	require.NoError(t, err)
	for _, layout := range []string{"plain", "generated"} {
		source := `layout = "` + layout + "\"\nhook = \"h.asm\"\n" + oval
		r, err := design.Build("x.toml", []byte(source), hookOptions(string(hook), nil))
		require.NoError(t, err)
		g := gametest.StartWith(t, game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: r.Track}).Practice()
		assert.Equal(t, r.Track.Settings().GearPowers[2]+5, g.Machine.Peek(firstGearPower))
	}
}

func TestAHookMayNameTheTracksFieldsAndTheEnginesVariables(t *testing.T) {
	o := hookOptions("LDA gear5Power : STA rearWingSetting+1 : RTS", map[string]uint16{"rearWingSetting": 0x5F3E})
	r, err := design.Build("x.toml", []byte("hook = \"h.asm\"\n"+oval), o)
	require.NoError(t, err)
	assert.Contains(t, string(r.Track.Bytes()), "\xAD\x13\x5A\x8D\x3F\x5F\x60")
}

func TestFaultsInAHookAreGivenByItsOwnLines(t *testing.T) {
	for code, want := range map[string]string{
		"RTS\nLDA nowhere\n":           "dir/h.asm:2: ",
		"RTS\nORG &1200\nNOP\n":        "dir/h.asm:3: this puts a byte at &1200, which is not free",
		"FOR n, 1, 300\nNOP\nNEXT\n":   "dir/h.asm:2: the hook has run out of room",
		"ORG room2\nRTS\n":             "dir/x.toml:1: the hook has no code at its start",
		"JSR Multiply8x8\nLDA (0),Z\n": "dir/h.asm:2: ",
		"RTS\nINCLUDE \"../secret\"\n": "dir/h.asm:2: ",
	} {
		o := hookOptions(code, game.SharedSymbols())
		_, err := design.Build("dir/x.toml", []byte("hook = \"h.asm\"\n"+oval), o)
		require.ErrorContains(t, err, want, code)
	}
}

func TestErrorsGiveTheLineTheCauseAndTheCure(t *testing.T) {
	// Each case replaces the first match of some text in the oval.
	for _, c := range []struct{ from, to, want string }{
		{"version = 1\n", "", `x.toml:1: the file does not give its format's version; put "version = 2" at the top`},
		{
			"version = 1", "version = 3\nwings = 3",
			"x.toml:1: this is version 3 of track source, and this revs reads up to 2; upgrade revs",
		},
		{`"Oval"`, "“Oval”", "x.toml:2: "},
		{`"Oval"`, `"鈴鹿"`, "x.toml:2: the name has a character that the BBC Micro does not; use Latin"},
		{"straight = 500", "strait = 500", `x.toml:4: there is no setting "strait" here; the settings here are`},
		{
			"straight = 500", `straight = "500m"`,
			"x.toml:4: this value is of the wrong kind; straight takes a number of metres",
		},
		{"straight = 500", "straight = 500,5", "write a decimal point"},
		{"straight = 500", "straight = 0x1F4", "x.toml:4: this number must be in decimal; write 0x1F4 as 500"},
		{"straight = 500", "straight = 1e999", "x.toml:4: this number is too big or badly written; straight takes"},
		{"straight = 500", "straight = nan", "x.toml:4: straight is NaN; use from 5"},
		{"500 },", "500 }", "x.toml:5: "},
		{", radius = 80", "", "x.toml:5: this corner has no radius; add one"},
		{"radius = 80", "radius = 9", "x.toml:5: radius is 9; use from 16.75"},
		{"radius = 80", "radius = 80, gradient = 30", "x.toml:5: gradient is 30; use from -10 to 10 per cent"},
		{
			"radius = 80", `radius = 80, kerbs = "inside"`,
			`x.toml:5: kerbs is "inside"; use "none", "left", "right", "both"`,
		},
		{"right = 180", "right = 20", "x.toml:3: the corners add up to 200 degrees to the right; a lap needs 360"},
		{
			"500 },\n  { right = 180, radius = 80 },\n  { straight = 500",
			"100 },\n  { right = 180, radius = 80 },\n  { straight = 100",
			"the engine hangs on less than 1350; lengthen the straights",
		},
		{"]\n", "]\n[race]\nwidth = 9\n", "x.toml:10: there is no setting \"width\" here; move it above"},
		{"]\n", "]\n[race]\nclass_times = [\"1:75\", \"1:00\"]\n", `x.toml:10: "1:75" is not a time`},
		{"]\n", "]\n[gears]\nratios = [1, 2]\n", "x.toml:10: the list has 2 numbers; give 7"},
		{"road = [", "road = " + strings.Repeat("[", 5000), "x.toml:3: too many brackets are open"},
		{"road = [", "#" + strings.Repeat(" ", 300<<10), "limit of 256 KiB"},
	} {
		_, err := build(strings.Replace(oval, c.from, c.to, 1))
		require.ErrorContains(t, err, c.want)
	}
}

func TestWindowsEditorsGiveTheSameTrack(t *testing.T) {
	example := design.Example("Café")
	want := gametest.Build(t, string(example))
	assert.Equal(t, "Cafe", want.Name())
	crlf := bytes.ReplaceAll(example, []byte("\n"), []byte("\r\n"))
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		wide, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().Bytes(crlf)
		require.NoError(t, err)
		assert.True(t, design.Recognise(wide))
		assert.Equal(t, want.Bytes(), gametest.Build(t, string(wide)).Bytes())
	}
	assert.Equal(t, want.Bytes(), gametest.Build(t, "\uFEFF"+string(crlf)).Bytes())
	withLatin1AndHardSpaces := "# caf\xE9\n" + strings.ReplaceAll(string(crlf), " =", "\u00A0=")
	assert.Equal(t, want.Bytes(), gametest.Build(t, withLatin1AndHardSpaces).Bytes())
}

func TestClosingChangesTheLeast(t *testing.T) {
	r, err := build(oval)
	require.NoError(t, err)
	assert.Empty(t, r.Adjustments)

	// With all else fixed, the one straight must become as long as the other.
	r, err = build(`version = 1
name = "Oval"
road = [
  { straight = 500, fixed = true },
  { right = 180, radius = 80, fixed = true, gradient = 2 },
  { straight = 470 },
  { right = 180, radius = 80, fixed = true },
]
`)
	require.NoError(t, err)
	assert.Equal(t, []design.Adjustment{{Line: 6, What: "straight", From: 470, To: 500}}, r.Adjustments)
	assert.InDelta(t, 30, r.Gap, 0.1)
	assert.InDelta(t, -2*(80-6.75)*3.1416/500, r.Tilt, 0.01)
}

func FuzzBuild(f *testing.F) {
	f.Add([]byte(oval))
	f.Add(design.Example("x"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if r, err := design.Build("x.toml", data, design.Options{}); err == nil {
			_, err = trackfile.Parse(r.Track.Bytes())
			require.NoError(t, err)
		}
	})
}
