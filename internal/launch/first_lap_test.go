package launch

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/convert"
)

func TestARecordingOfALogsFirstLapFindsThatLap(t *testing.T) {
	var log bytes.Buffer
	for i := range 330 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 100)
		fmt.Fprintf(&log, "%.1f,%.1f\n", (400+float64(i)/100)*sin, 250*cos)
	}
	path := filepath.Join(t.TempDir(), "log.csv")
	require.NoError(t, os.WriteFile(path, log.Bytes(), 0o600))
	l := &Launcher{Library: new(library.Library)}
	average, _, err := l.Library.FindTrack(path)
	require.NoError(t, err)
	assert.True(t, average.Source.Imported.HasFirstLapRoute)
	firstLap, _, err := l.Library.FindTrack(path + ":" + convert.FirstLapRoute)
	require.NoError(t, err)
	require.NotEqual(t, average.Bytes(), firstLap.Bytes())

	for _, want := range []library.Track{average, firstLap} {
		r := &Recording{Recording: new(replay.Recording)}
		r.Track = replay.Part{Name: want.Name, Digest: replay.Digest(want.Bytes())}
		assert.Equal(t, want.Bytes(), l.recordedLap(average, path, r).Bytes())
	}
}
