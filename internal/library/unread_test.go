package library_test

import (
	"archive/zip"
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library"
)

func TestAnArchiveOfAFormatThatIsNotReadIsNamed(t *testing.T) {
	for _, c := range []struct {
		name, want string
		members    []string
	}{
		{"roads.zip", "shapefile; export the circuit as GeoJSON", []string{"a.shp", "a.dbf", "a.cpg"}},
		{"laps", "is an Excel workbook; save the sheet as CSV", []string{"xl/workbook.xml", "xl/styles.xml"}},
		{"day.rcz", "RaceChrono session; export it", []string{"session.json"}},
		{"notes.zip", "holds no Revs track, only a.shp", []string{"a.shp", "b.txt", "c.txt"}},
	} {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		for _, name := range c.members {
			member, err := archive.Create(name)
			require.NoError(t, err)
			_, err = member.Write([]byte("words"))
			require.NoError(t, err)
		}
		require.NoError(t, archive.Close())
		var found library.Found
		require.NoError(t, found.SearchData(c.name, data.Bytes()))
		_, err := found.Playable(c.name)
		require.ErrorContains(t, err, c.want)
	}
}
