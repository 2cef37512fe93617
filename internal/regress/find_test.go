package regress_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func TestFind(t *testing.T) {
	t.Chdir(t.TempDir())
	track := gametest.Track(t, "Pinwheel").Bytes()
	require.NoError(t, os.MkdirAll("t/.hidden", 0o700))
	for name, data := range map[string][]byte{
		"t/a.bin":                  track,
		"t/a.bin.baseline":         nil,
		"t/b.bin":                  track,
		"t/lost.bin.baseline":      nil,
		"t/.hidden/c.bin.baseline": nil,
	} {
		require.NoError(t, os.WriteFile(name, data, 0o600))
	}
	launcher := &launch.Launcher{Library: new(library.Library), Warn: func(...string) {}}
	request := regress.Request{Paths: []string{"t", "t/a.bin", "gone.bin"}, Update: true}
	_, err := regress.Find(launcher, request)
	require.ErrorIs(t, err, game.ErrNeedsEngine)

	engine := game.Unrecognised(nil)
	launcher.Library.Engines = []library.Engine{{Engine: engine}}
	jobs, err := regress.Find(launcher, request)
	require.NoError(t, err)
	require.Len(t, jobs, 4, "a track that is named twice is tested once, but a copy is tested too")
	assert.Equal(t, filepath.Join("t", "a.bin.baseline"), jobs[0].Baseline)
	assert.Equal(t, filepath.Join("t", "b.bin.baseline"), jobs[1].Baseline)
	assert.Same(t, engine, jobs[0].Engine)
	assert.True(t, jobs[0].Update)
	require.ErrorContains(t, jobs[2].Err, "no such file")
	require.ErrorContains(t, jobs[3].Err, "track is missing")
	assert.Equal(t, filepath.Join("t", "lost.bin.baseline"), jobs[3].Name)

	request.Shard = regress.Shard{Number: 2, Count: 2}
	shard, err := regress.Find(launcher, request)
	require.NoError(t, err)
	assert.Equal(t, []regress.Job{jobs[1], jobs[3]}, shard)
}

func TestParseShard(t *testing.T) {
	shard, ok := regress.ParseShard("2/3")
	assert.True(t, ok)
	assert.Equal(t, regress.Shard{Number: 2, Count: 3}, shard)
	for _, text := range []string{"", "2", "0/3", "4/3", "-1/3", "a/b", "1/2/3"} {
		_, ok := regress.ParseShard(text)
		assert.False(t, ok, text)
	}
}
