package main

import (
	"bytes"
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

// withServer starts a loopback server with some files. It returns a function that runs revs against that
// server and returns its exit status and output, and a count of the requests that the server has had.
func withServer(t *testing.T, files map[string][]byte) (revs func(args ...string) (int, string), requests *int) {
	t.Helper()
	t.Setenv("REVS_HOME", t.TempDir())
	requests = new(int)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		*requests++
		_, _ = w.Write(files[path.Base(r.URL.Path)])
	}))
	t.Cleanup(server.Close)
	return func(args ...string) (int, string) {
		var out bytes.Buffer
		a := &app{stdin: strings.NewReader("y\n"), stdout: &out, stderr: &out, server: server.URL}
		return a.execute(t.Context(), args), out.String()
	}, requests
}

func TestDownload(t *testing.T) {
	revs, requests := withServer(t, map[string][]byte{
		"revs-plus.ssd":      outside.File(t, "revs-plus.ssd"),
		"revs-acornsoft.ssd": outside.File(t, "revs-acornsoft.ssd"),
	})
	status, out := revs("setup", "--download")
	require.Zero(t, status, out)
	assert.Contains(t, out, "revs-plus.ssd ......... 39936 bytes, SHA-256 verified")
	assert.Equal(t, 8, strings.Count(out, "Installed"))
	assert.Equal(t, 2, *requests)
}

func TestAWrongDownloadIsNotInstalled(t *testing.T) {
	revs, _ := withServer(t, map[string][]byte{"revs-acornsoft.ssd": []byte("<html>Sign in</html>")})
	status, out := revs("setup", "--download")
	assert.Equal(t, exitBadInput, status)
	assert.Contains(t, out, "its SHA-256 is")
	entries, _ := os.ReadDir(os.Getenv("REVS_HOME"))
	assert.Empty(t, entries)
}

func TestNothingIsDownloadedUnasked(t *testing.T) {
	revs, requests := withServer(t, nil)
	t.Setenv("DISPLAY", ":never")
	for _, args := range [][]string{{"setup"}, {"list"}, {"run", "--seconds", "1"}, {"play", "nowhere"}} {
		revs(args...)
	}
	assert.Zero(t, *requests, "a yes must come from a terminal")
}

func TestAnInterruptedRunLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("REVS_HOME", dir)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out bytes.Buffer
	a := &app{stdout: &out, stderr: &out}
	assert.Equal(t, exitInterrupted, a.execute(ctx, []string{"run", "--wav", filepath.Join(dir, "x.wav")}))
	entries, _ := os.ReadDir(dir)
	assert.Empty(t, entries)
}

func TestFilesCannotCommandTheTerminal(t *testing.T) {
	revs, _ := withServer(t, nil)
	_, out := revs("run", "a\x1B]0;x\a\u009B\u202E.bin")
	assert.Contains(t, out, "a?]0;x???.bin: no such file")
}
