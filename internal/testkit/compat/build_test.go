//go:build compat

package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// imports has a sample of each format that the outside files include.
var imports = []string{"csv/Monza.csv", "geojson/mc-1929.geojson", "stunts/DEFAULT.TRK", "gta/NYC.CMP"}

// Baselines, states and best laps belong to a track by its digest, so one changed byte would orphan them.
func TestTracksBuildTheSameBytes(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		before := newPlayer(t, r.tree)
		after := before.upgraded()
		// compare has both programs run a command that writes a track, and compares the tracks.
		compare := func(args ...string) {
			t.Helper()
			before.succeed(append(args, "--force", "-o", "before.bin")...)
			after.succeed(append(args, "--force", "-o", "after.bin")...)
			assert.Equal(t, before.digest("before.bin"), after.digest("after.bin"), "the bytes from %q", args)
		}

		require.NoError(t, os.CopyFS(before.path("samples"), os.DirFS(filepath.Join(r.source, "testdata/source-v1"))))
		require.NoError(t, os.CopyFS(before.path("built-in"), os.DirFS(filepath.Join(r.source, "tracks"))))
		for _, source := range before.find("built-in/*.toml") {
			compare("track", "export", strings.TrimSuffix(filepath.Base(source), ".toml"))
		}

		require.NoError(t, os.Mkdir(before.path("written"), 0o777))
		before.succeed("track", "new", "-o", "written/new.toml")
		before.succeed("track", "source", "silverstone", "-o", "written/silverstone.toml")
		before.succeed("track", "source", "brands", "-o", "written/brands.toml")

		// A file of another format can be played as it is, so its import must not change either.
		before.fetch(imports...)
		for _, name := range imports {
			name = filepath.Base(name)
			before.succeed("track", "import", name, "-o", "written/"+name+".toml")
			compare("track", "export", name)
		}

		for _, folder := range []string{"samples", "built-in", "written"} {
			for _, source := range before.find(folder + "/*.toml") {
				compare("track", "build", source)
			}
		}
	})
}
