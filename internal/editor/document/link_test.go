package document_test

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/editor/document"
)

func sampleLink(t *testing.T) string {
	t.Helper()
	return strings.TrimSpace(string(read(t, "../../../testdata/link-v1/link.txt")))
}

func TestAHookTravelsInALinkAndIsFollowedOnceSaved(t *testing.T) {
	library := document.FolderAt(t.TempDir())
	first, err := document.OfLink(library, sampleLink(t)+".")
	require.NoError(t, err)
	want, err := first.Build()
	require.NoError(t, err)
	require.NotNil(t, want.Source.Hook)

	link, err := first.Link("https://example.org/revs/#settings")
	require.NoError(t, err)
	assert.True(t, strings.HasPrefix(link, "https://example.org/revs/#track=1."), link)
	second, err := document.OfLink(library, link)
	require.NoError(t, err)
	require.NoError(t, second.Save())

	designs := document.Designs(library)
	require.Len(t, designs, 1)
	got, err := designs[0].Build()
	require.NoError(t, err)
	assert.Equal(t, want.Bytes(), got.Bytes())

	assert.Empty(t, changes(designs[0]))
	write(t, filepath.Join(filepath.Dir(second.Where()), "code", "hook.asm"), []byte("NOP : NOP : NOP : NOP : RTS\n"))
	assert.Equal(t, []document.Change{document.HookChanged}, changes(designs[0]))
}

func packed(plain string) string {
	var data bytes.Buffer
	packer := zlib.NewWriter(&data)
	_, _ = packer.Write([]byte(plain))
	_ = packer.Close()
	return "#track=1." + base64.RawURLEncoding.EncodeToString(data.Bytes())
}

func TestABadLinkIsExplained(t *testing.T) {
	library := document.FolderAt(t.TempDir())
	for _, c := range []struct{ link, want string }{
		{"#track=2.AAAA", "version 2"},
		{"#track=1.<b>", "damaged"},
		{"#track=1." + strings.Repeat("A", 1<<16), "too large"},
		{packed(strings.Repeat(" ", 1<<20+1)), "too large"},
		{packed("99 \nshort"), "damaged"},
		{packed("-1 \n"), "damaged"},
		{packed("1 \nx1 ../outside\ny"), "damaged"},
		{packed("1 \nx1 /outside\ny"), "damaged"},
		{packed("1 \nx1 ..\\outside\ny"), "damaged"},
	} {
		_, err := document.OfLink(library, c.link)
		require.ErrorContains(t, err, c.want)
	}
	link := sampleLink(t)
	for cut := range len(link) {
		_, err := document.OfLink(library, link[:cut])
		require.ErrorContains(t, err, "cut short")
	}
	_, err := document.New(library, example).Link("example.org")
	require.ErrorContains(t, err, "https://")
}

func FuzzLink(f *testing.F) {
	f.Add("1 \nx1 a.asm\ny")
	library := document.FolderAt(f.TempDir())
	f.Fuzz(func(t *testing.T, plain string) {
		if d, err := document.OfLink(library, packed(plain)); err == nil {
			assert.NotEmpty(t, d.Text)
		}
	})
}
