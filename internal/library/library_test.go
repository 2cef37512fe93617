package library_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile"
)

func open(t *testing.T, dir string) *library.Library {
	t.Helper()
	t.Setenv("REVS_HOME", dir)
	lib, err := library.Open()
	require.NoError(t, err)
	return lib
}

func install(t *testing.T, lib *library.Library, name string, variant byte) library.Outcome {
	t.Helper()
	track := trackfile.New("Test")
	track.SetSteering(0, trackfile.Steering(variant))
	outcome, err := lib.InstallTrack(library.Track{Track: track, Name: name})
	require.NoError(t, err)
	return outcome
}

func TestAVersion1LibraryOpens(t *testing.T) {
	lib := open(t, "../../testdata/library-v1")
	assert.Empty(t, lib.Problems)
	require.Len(t, lib.Tracks, 1)
	assert.Equal(t, "Pinwheel 2", lib.Tracks[0].Name)
	assert.True(t, lib.Tracks[0].ChecksumOK())
}

func TestInstallingLosesNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	lib := open(t, dir)
	assert.NoDirExists(t, dir, "looking makes nothing")
	assert.True(t, install(t, lib, "Ring", 1).Added)
	assert.False(t, install(t, lib, "Other name", 1).Added, "the same bytes")
	assert.Equal(t, "RING 2", install(t, lib, "RING", 2).Name)
	assert.Equal(t, "Pinwheel 2", install(t, lib, "Pinwheel", 3).Name)
	assert.Len(t, open(t, dir).Tracks, 3)
}

func TestNamesNeverBecomePaths(t *testing.T) {
	lib := open(t, t.TempDir())
	for i, c := range []struct{ name, file string }{
		{"../../up", "up"},
		{`C:\x`, "C x"},
		{"..", "track"},
		{"nul", "nul track"},
		{"-rf \x1B[2J", "rf 2J"},
	} {
		assert.Equal(t, filepath.Join(lib.Dir, "tracks", c.file+".bin"), install(t, lib, c.name, byte(i)).Path)
	}
}

func TestTracksAreFoundByName(t *testing.T) {
	lib := open(t, t.TempDir())
	for i, name := range []string{"Nurburgring", "Brands Hatch", "Brands Hatch Indy", "Évora"} {
		install(t, lib, name, byte(i))
	}
	lib = open(t, lib.Dir)
	for spec, want := range map[string]string{
		"NÜRBURGRING": "Nurburgring", "nu\u0308r": "Nurburgring", "brandshatch": "Brands Hatch",
		"brands hatch i": "Brands Hatch Indy", "evora": "Évora", "pin": "Pinwheel",
	} {
		track, _, err := lib.FindTrack(spec)
		require.NoError(t, err, spec)
		assert.Equal(t, want, track.Name)
	}
	for spec, want := range map[string]string{
		"brands": "could be Brands Hatch", "monza": "no file or track", "": "no file or track",
		"monza.bin": "no such file", "./pin": "no such file", "brands hatch.": "no such file",
	} {
		_, _, err := lib.FindTrack(spec)
		assert.ErrorContains(t, err, want, spec)
	}
}

func TestADamagedOrNewerLibraryIsNamed(t *testing.T) {
	lib := open(t, t.TempDir())
	path := install(t, lib, "Ring", 1).Path
	require.NoError(t, os.WriteFile(path, []byte("junk"), 0o600))
	assert.Contains(t, open(t, lib.Dir).Problems[0], path)
	for content, want := range map[string]string{`{"version": 2}`: "from a newer revs", "{": "damaged"} {
		require.NoError(t, os.WriteFile(filepath.Join(lib.Dir, "library.json"), []byte(content), 0o600))
		_, err := library.Open()
		assert.ErrorContains(t, err, want)
	}
}
