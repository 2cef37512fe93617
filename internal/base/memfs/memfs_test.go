package memfs_test

import (
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/memfs"
)

func TestFilesAreReadByName(t *testing.T) {
	files := memfs.FS{"hook/main.asm": []byte("RTS\n")}

	data, err := fs.ReadFile(files, "hook/main.asm")
	require.NoError(t, err)
	assert.Equal(t, "RTS\n", string(data))

	info, err := fs.Stat(files, "hook/main.asm")
	require.NoError(t, err)
	assert.Equal(t, "main.asm", info.Name())
	assert.EqualValues(t, 4, info.Size())

	_, err = files.Open("main.asm")
	assert.ErrorIs(t, err, fs.ErrNotExist)
}
