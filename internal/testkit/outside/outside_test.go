package outside_test

import (
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/download"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

func TestTheManifestPinsEverything(t *testing.T) {
	var files []download.File
	for _, e := range outside.Manifest() {
		assert.Regexp(t, "^[0-9a-f]{64} [0-9a-f]{40}$", e.SHA256+" "+e.Commit, e.Name)
		assert.True(t, filepath.IsLocal(e.Name))
		files = append(files, e.File)
	}
	assert.Subset(t, files, library.Discs(), "tests use the discs that users download")
}

func TestFill(t *testing.T) {
	requests := 0
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests++
		switch r.URL.Path {
		case "/a/b/c/x(1)":
			_, _ = io.WriteString(w, "content")
		case "/a/b/c/endless":
			_, _ = w.Write(make([]byte, 5<<20))
		default:
			http.NotFound(w, r)
		}
	}))
	defer server.Close()
	dir := t.TempDir()
	fill := func(path, content string) error {
		digest := fmt.Sprintf("%x", sha256.Sum256([]byte(content)))
		file := download.File{Repository: "a/b", Commit: "c", Path: path, SHA256: digest}
		return outside.Fill(t.Context(), server.URL, dir, []outside.Entry{{Name: "sub/x", File: file}}, io.Discard)
	}
	require.NoError(t, fill("x(1)", "content"))
	require.NoError(t, fill("x(1)", "content"))
	assert.Equal(t, 1, requests, "what is there is not fetched again")
	assert.ErrorContains(t, fill("x(1)", "other"), "its SHA-256 is")
	assert.ErrorContains(t, fill("gone", ""), "404")
	assert.ErrorContains(t, fill("endless", ""), "limit of 4 MiB")
	data, err := os.ReadFile(filepath.Join(dir, "sub", "x"))
	require.NoError(t, err)
	assert.Equal(t, "content", string(data))
}
