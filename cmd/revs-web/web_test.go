//go:build webcheck

package main

import (
	"cmp"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

// The page and its screenshots are left in REVS_WEB, if that is set.
func TestThePagePlaysInChromium(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	require.NoError(t, err)
	dir, disc := cmp.Or(os.Getenv("REVS_WEB"), t.TempDir()), filepath.Join(t.TempDir(), "revs.ssd")
	require.NoError(t, os.WriteFile(disc, outside.File(t, "revs-acornsoft.ssd"), 0o600))
	build := exec.Command("make", "-C", "../..", "web", "WEB="+dir, "TRACK=tracks/high-tor.toml")
	out, err := build.CombinedOutput()
	require.NoError(t, err, "%s", out)
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	defer server.Close()
	out, err = exec.Command("node", "testdata/play.mjs", browser, server.URL, disc, dir).CombinedOutput()
	require.NoError(t, err, "%s", out)
	t.Logf("%s", out)
}
