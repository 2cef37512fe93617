package safefile_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/safefile"
)

// holds checks that a file has some content, and is alone in its folder.
func holds(t *testing.T, path, want string) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(data))
	entries, _ := os.ReadDir(filepath.Dir(path))
	assert.Len(t, entries, 1, "no temporary file is left")
}

func TestNothingIsReplacedUnasked(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	late, err := safefile.Create(path, false)
	require.NoError(t, err)
	require.NoError(t, safefile.Write(path, []byte("first"), false))
	assert.ErrorIs(t, safefile.Write(path, []byte("second"), false), fs.ErrExist)
	assert.ErrorIs(t, late.Commit(), fs.ErrExist, "nor a file that appeared meanwhile")
	late.Discard()
	holds(t, path, "first")
}

func TestAFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	link := filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	f, err := safefile.Create(path, true)
	require.NoError(t, err)
	_, _ = f.WriteString("half")
	f.Discard()
	holds(t, path, "old")

	require.NoError(t, os.Symlink(path, link))
	require.NoError(t, safefile.Write(link, []byte("new"), true))
	holds(t, path, "new")
	info, _ := os.Stat(path)
	assert.EqualValues(t, 0o600, info.Mode().Perm())
}

func TestErrorsNameTheFile(t *testing.T) {
	dir := t.TempDir()
	assert.ErrorContains(t, safefile.Write(dir, nil, true), "it is a folder")
	missing := filepath.Join(dir, "no", "file")
	err := safefile.Write(missing, nil, true)
	assert.ErrorContains(t, err, "cannot write "+missing)
	assert.NotContains(t, err.Error(), ".tmp")
	assert.NoError(t, safefile.Write(os.DevNull, []byte("x"), false))
}
