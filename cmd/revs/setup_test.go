package main

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile"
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

// Each process installs the same disc, and its own versions of some tracks that share their names.
func TestSetupsAtOnceMakeOneLibrary(t *testing.T) {
	const processes = 4
	names := []string{"Alpha", "Beta", "Gamma", "Delta"}
	home := filepath.Join(t.TempDir(), "new")
	t.Setenv("REVS_HOME", home)
	disc := outside.File(t, "revs-plus.ssd")
	outputs := make([]bytes.Buffer, processes)
	var setups []*exec.Cmd
	for i := range processes {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "0.ssd"), disc, 0o600))
		for j, name := range names {
			track := trackfile.New(name)
			track.SetSteering(0, trackfile.Steering(i))
			track.FixChecksum()
			file := fmt.Sprintf("%d.bin", 1+(i+j)%len(names)) // Each process finds them in another order.
			require.NoError(t, os.WriteFile(filepath.Join(dir, file), track.Bytes(), 0o600))
		}
		setup := exec.Command("revs", "setup", dir)
		setup.Stdout = &outputs[i]
		setup.Stderr = &outputs[i]
		setups = append(setups, setup)
	}
	for _, setup := range setups {
		require.NoError(t, setup.Start())
	}
	installed := 0
	for i, setup := range setups {
		assert.NoError(t, setup.Wait(), &outputs[i])
		installed += strings.Count(outputs[i].String(), "Installed")
	}

	const tracksOnDisc = 6
	lib, err := library.OpenIn(home)
	require.NoError(t, err)
	assert.Empty(t, lib.Problems)
	assert.Len(t, lib.Engines, 1)
	assert.Len(t, lib.Tracks, tracksOnDisc+processes*len(names))
	assert.Equal(t, 1+len(lib.Tracks), installed, "one process installs each file")
	suffixes := map[trackfile.Steering]string{}
	for _, track := range lib.Tracks {
		if !slices.Contains(names, track.Track.Name()) {
			continue
		}
		suffix := strings.TrimPrefix(track.Name, track.Track.Name())
		if earlier, seen := suffixes[track.Steering(0)]; seen {
			assert.Equal(t, earlier, suffix, "one process's tracks all get the same number")
		}
		suffixes[track.Steering(0)] = suffix
	}
	assert.Len(t, suffixes, processes)
}

func TestAFileDroppedOnTheProgramIsPlayed(t *testing.T) {
	file := filepath.Join(t.TempDir(), "mine.toml")
	assert.Equal(t, []string{"play", file}, explorerArguments([]string{file}))
	assert.Empty(t, explorerArguments(nil), "a double click opens the picker")
	assert.Equal(t, []string{"play"}, explorerArguments([]string{"play"}), "a shortcut keeps its command")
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
