package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The standard library's AddFS is the reference for the members' order, modes and dates.
func TestArchivesAreThoseOfTheSameTree(t *testing.T) {
	members := inFolder("top", []member{
		{name: "revs", mode: programMode, data: []byte("program")},
		{name: "docs.md", mode: fileMode, data: []byte("index")},
		{name: "docs/more/page.md", mode: fileMode, data: []byte("page")},
	})
	tree := fstest.MapFS{
		"top":                   {Mode: folderMode, ModTime: date},
		"top/docs":              {Mode: folderMode, ModTime: date},
		"top/docs/more":         {Mode: folderMode, ModTime: date},
		"top/docs/more/page.md": {Mode: 0o644, ModTime: date, Data: []byte("page")},
		"top/docs.md":           {Mode: 0o644, ModTime: date, Data: []byte("index")},
		"top/revs":              {Mode: 0o755, ModTime: date, Data: []byte("program")},
	}

	t.Run("tar", func(t *testing.T) {
		var want bytes.Buffer
		compressor := gzip.NewWriter(&want)
		archive := tar.NewWriter(compressor)
		require.NoError(t, archive.AddFS(tree))
		require.NoError(t, archive.Close())
		require.NoError(t, compressor.Close())

		got, err := packTar(members)
		require.NoError(t, err)
		assert.Equal(t, want.Bytes(), got)
	})

	t.Run("zip", func(t *testing.T) {
		var want bytes.Buffer
		archive := zip.NewWriter(&want)
		require.NoError(t, archive.AddFS(tree))
		require.NoError(t, archive.Close())

		got, err := packZip(members)
		require.NoError(t, err)
		assert.Equal(t, want.Bytes(), got)
	})
}
