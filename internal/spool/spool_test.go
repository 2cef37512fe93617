package spool_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/spool"
)

func useTemp(t *testing.T, dir string) {
	t.Helper()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
}

func TestAListCanBeReadTwiceAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	useTemp(t, dir)
	list := spool.New[string]()
	list.Add("one\n")
	assert.Equal(t, []string{"one\n"}, slices.Collect(list.All))
	list.Add("two")
	assert.Equal(t, []string{"one\n", "two"}, slices.Collect(list.All))
	require.NoError(t, list.Err())
	list.Close()
	left, _ := os.ReadDir(dir)
	assert.Empty(t, left)
}

func TestNoTemporaryFolder(t *testing.T) {
	useTemp(t, filepath.Join(t.TempDir(), "gone"))
	list := spool.New[int]()
	defer list.Close()
	list.Add(1)
	assert.Empty(t, slices.Collect(list.All))
	assert.ErrorContains(t, list.Err(), "set TMPDIR")
}
