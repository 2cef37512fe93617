package main

import (
	"bytes"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// revsWith runs revs with a server to download from, and returns its exit status and output.
func revsWith(t *testing.T, server string, args ...string) (int, string) {
	var out bytes.Buffer
	a := &app{stdin: strings.NewReader(""), stdout: &out, stderr: &out, server: server}
	return a.execute(t.Context(), args), out.String()
}

func isAnticlockwise(track library.Track) bool {
	road := track.Road().Unwrapped()
	area := 0.0
	for i, s := range road {
		area += imag(cmplx.Conj(racing.Plan(s.Inner)) * racing.Plan(road[(i+1)%len(road)].Inner))
	}
	return area < 0
}

func TestRealCircuitsComeInOneStep(t *testing.T) {
	home := t.TempDir()
	t.Setenv("REVS_HOME", home)
	const repository = "bacinger/f1-circuits"

	// Bahrain is the second circuit. What came before a failure is kept, and a second try adds the rest.
	status, out := revsWith(t, outside.Serve(t, repository, "bh-2002.geojson"), "setup", "--circuits")
	assert.Equal(t, exitBadInput, status)
	assert.Contains(t, out, "bh-2002.geojson: the server answered 404")
	assert.Equal(t, 1, strings.Count(out, "Installed"))

	status, out = revsWith(t, outside.Serve(t, repository), "setup", "--circuits")
	require.Zero(t, status, out)
	assert.Contains(t, out, "Tomislav Bacinger")
	assert.Contains(t, out, "[40/40] Zandvoort")
	assert.Equal(t, 1, strings.Count(out, "Already had"))
	assert.Equal(t, 39, strings.Count(out, "Installed"))
	licence, err := os.ReadFile(filepath.Join(home, "licences", "f1-circuits.txt"))
	require.NoError(t, err)
	assert.Equal(t, outside.File(t, "f1-circuits/LICENSE.md"), licence)

	lib, err := library.Open()
	require.NoError(t, err)
	for name, kilometres := range map[string]float64{"monza": 5.793, "spa": 7.004, "portimao": 4.653} {
		track, _, err := lib.FindTrack(name)
		require.NoError(t, err)
		assert.InEpsilon(t, kilometres, track.Kilometres(), 0.02, name)
	}
	var anticlockwise []string
	for _, track := range lib.Tracks {
		if isAnticlockwise(track) && track.Name != "Suzuka" { // A figure of eight goes both ways.
			anticlockwise = append(anticlockwise, track.Name)
		}
	}
	assert.ElementsMatch(t, []string{
		"Baku", "Circuit of the Americas", "Imola", "Interlagos", "Istanbul Park", "Jacarepaguá", "Jeddah",
		"Kyalami", "Las Vegas", "Marina Bay", "Miami", "Yas Marina",
	}, anticlockwise)
}
