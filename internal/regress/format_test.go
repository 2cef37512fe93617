package regress

import (
	"image"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// smallVersion2 returns a short baseline that has every kind of line that version 2 adds.
func smallVersion2() []byte {
	memory := trackMemory(trackfile.New("small"))
	b := &baseline{
		version:    2,
		patchCount: 1,
		patches:    newBlocks(memory, []uint16{0x1200}),
		content:    newContent(trackfile.New("small")),
		road:       []roadPoint{{}},
		controls:   []game.Controls{{}},
		splits:     []split{{clock: "0:00.1", digest: "ab", view: encodePNG(image.NewGray(image.Rect(0, 0, 1, 1)))}},
	}
	b.patchDigest = b.patches[0].digest
	for _, class := range trackfile.ClassNames() {
		b.races = append(b.races, Race{Class: class, Session: sessionQualifying, Laps: []float64{61.2, 63}})
	}
	return b.text()
}

func TestADamagedVersion2BaselineIsRefused(t *testing.T) {
	good := string(smallVersion2())
	_, err := parseBaseline("good", []byte(good))
	require.NoError(t, err)
	for _, c := range []struct{ old, damaged, saying string }{
		{"\nfield 5A1A", "\n# 5A1A", "not a whole baseline"},
		{"\nblock", "\n#", "not a whole baseline"},
		{"\npatch ", "\n#", "not a whole baseline"},
		{"\nrivals Amateur", "\n#", "not a whole baseline"},
		{"field 5A1A", "field 5A19", "not a whole baseline"},
		{"field 5A1A", "field FFFF", `"field" line is damaged`},
		{"field 5A1A 00", "field 5A1A 0000", `"field" line is damaged`},
		{"patch 1200 1", "patch FFFF 1", `"patch" line is damaged`},
		{"rivals Amateur", "rivals Novice", `"rivals" line is damaged`},
		{"61.2", "NaN", `"rivals" line is damaged`},
		{"baseline 2", "baseline 1", `"rivals" line is damaged`},
	} {
		_, err := parseBaseline("bad", []byte(strings.Replace(good, c.old, c.damaged, 1)))
		require.ErrorContains(t, err, c.saying, c.damaged)
	}
}

func TestAVersion2BaselineIsWrittenAsItWasRead(t *testing.T) {
	data, err := os.ReadFile("../../testdata/baseline-v2/Pinwheel.baseline")
	require.NoError(t, err)
	b, err := parseBaseline("sample", data)
	require.NoError(t, err)
	require.Equal(t, string(data), string(b.text()))
}

func FuzzBaseline(f *testing.F) {
	f.Add([]byte("revs baseline 1\npatches 0 0\nsection 0 1,2,3,4,5\nsteps 1,1,1,0,0*3\n" +
		"at 0 0 0 0:00.1 0 ab\ninputs 000000\nend\n"))
	f.Add(smallVersion2())
	f.Fuzz(func(t *testing.T, data []byte) {
		if b, err := parseBaseline("fuzz", data); err == nil {
			require.Less(t, b.splits[len(b.splits)-1].loop, len(b.controls))
			require.LessOrEqual(t, len(b.road), maxSegments)
			if b.version > 1 {
				// Whatever is read must be safe to compare.
				track := trackfile.New("fuzz")
				compareContent(b.content, newContent(track), trackMemory(track))
				findReshaping(b.road[:min(len(b.road), 50)], []roadPoint{{Place: game.Place{Segment: 1}}})
			}
		}
	})
}

func TestABaselineIsWrittenAsItWasRead(t *testing.T) {
	data, err := os.ReadFile("../../testdata/baseline-v1/Pinwheel.baseline")
	require.NoError(t, err)
	b, err := parseBaseline("sample", data)
	require.NoError(t, err)
	require.Len(t, b.road, 632)
	require.Equal(t, string(data), string(b.text()))
}
