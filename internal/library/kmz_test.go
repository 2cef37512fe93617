package library_test

import (
	"archive/zip"
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library"
)

func TestAKMZIsImportedWholeRatherThanUnpacked(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	document, err := archive.Create("doc.kml")
	require.NoError(t, err)
	_, err = document.Write([]byte("<kml></kml>"))
	require.NoError(t, err)
	require.NoError(t, archive.Close())

	var found library.Found
	require.NoError(t, found.SearchData("bean.kmz", data.Bytes()))
	require.Len(t, found.Importable, 1)
	assert.Equal(t, "bean.kmz", found.Importable[0].Path())
}
