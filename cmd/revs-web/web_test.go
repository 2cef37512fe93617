//go:build webcheck

package main

import (
	"cmp"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

// Each script in testdata drives Chromium. The page and its screenshots are left in REVS_WEB, if that is set.
func TestThePageInChromium(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	require.NoError(t, err)
	dir := cmp.Or(os.Getenv("REVS_WEB"), t.TempDir())
	discs := t.TempDir()
	for _, name := range []string{"revs-acornsoft.ssd", "revs-plus.ssd"} {
		require.NoError(t, os.WriteFile(filepath.Join(discs, name), outside.File(t, name), 0o600))
	}
	build := exec.Command("make", "-C", "../..", "web", "WEB="+dir, "TRACK=tracks/high-tor.toml")
	out, err := build.CombinedOutput()
	require.NoError(t, err, "%s", out)
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	defer server.Close()

	for _, script := range []string{"play", "touch", "load", "download", "edit"} {
		t.Run(script, func(t *testing.T) {
			disc := filepath.Join(discs, "revs-acornsoft.ssd")
			out, err := exec.Command("node", "testdata/"+script+".mjs", browser, server.URL, disc, dir).CombinedOutput()
			require.NoError(t, err, "%s", out)
			t.Logf("%s", out)
		})
	}
}

// Importing any of these adds to the program, even if nothing in it is called.
func TestTheProgramLeavesOutTheNetworkStack(t *testing.T) {
	list := exec.Command("go", "list", "-deps", ".")
	list.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	out, err := list.Output()
	require.NoError(t, err)
	packages := strings.Fields(string(out))
	require.Contains(t, packages, "syscall/js")
	for _, unwanted := range []string{"net/http", "crypto/tls", "html/template"} {
		assert.NotContains(t, packages, unwanted)
	}
}
