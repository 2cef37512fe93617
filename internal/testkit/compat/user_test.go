//go:build compat

package compat

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

// homeFolder is the name of a user's library within the user's folder.
const homeFolder = "home"

// user is someone with one version of revs, a folder to work in, and a library within that folder.
type user struct {
	t       *testing.T
	program string
	dir     string
}

// newUser returns a user with an empty folder and an empty library.
func newUser(t *testing.T, version tree) user {
	return user{t: t, program: version.program, dir: t.TempDir()}
}

// newPlayer returns a user who has installed both engines and the six released tracks.
func newPlayer(t *testing.T, version tree) user {
	u := newUser(t, version)
	u.fetch("revs-acornsoft.ssd", "revs-plus.ssd")
	u.succeed("setup", "revs-acornsoft.ssd", "revs-plus.ssd")
	return u
}

// upgraded returns the same user, with the same files, after a change to the working tree's program.
func (u user) upgraded() user {
	u.program = current.program
	return u
}

// in returns the same user for a subtest.
func (u user) in(t *testing.T) user {
	u.t = t
	return u
}

// outcome is what a command printed, and its exit status.
type outcome struct {
	stdout, stderr string
	status         int
}

// run runs revs. Paths are relative to the user's folder.
func (u user) run(args ...string) outcome {
	u.t.Helper()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(u.t.Context(), u.program, args...)
	cmd.Dir = u.dir
	cmd.Env = append(os.Environ(), "REVS_HOME="+u.path(homeFolder))
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	if err := cmd.Run(); !errors.As(err, new(*exec.ExitError)) {
		require.NoError(u.t, err)
	}
	return outcome{stdout: stdout.String(), stderr: stderr.String(), status: cmd.ProcessState.ExitCode()}
}

// succeed runs revs, and ends the test unless the exit status is 0.
func (u user) succeed(args ...string) outcome {
	u.t.Helper()
	o := u.run(args...)
	require.Zero(u.t, o.status, "%s %q: %s%s", filepath.Base(u.program), args, o.stderr, o.stdout)
	return o
}

// object is a decoded JSON object.
type object = map[string]any

// decode returns the one JSON object that some text must be.
func decode(t *testing.T, text string) object {
	t.Helper()
	var decoded object
	require.NoError(t, json.Unmarshal([]byte(text), &decoded), text)
	return decoded
}

func (u user) path(name string) string { return filepath.Join(u.dir, name) }

func (u user) read(name string) []byte {
	u.t.Helper()
	data, err := os.ReadFile(u.path(name))
	require.NoError(u.t, err)
	return data
}

func (u user) write(name string, data []byte) {
	u.t.Helper()
	require.NoError(u.t, os.WriteFile(u.path(name), data, 0o600))
}

// fetch copies outside files into the user's folder, under their base names.
func (u user) fetch(names ...string) {
	u.t.Helper()
	for _, name := range names {
		u.write(filepath.Base(name), outside.File(u.t, name))
	}
}

// find returns the names of the user's files that match a pattern. There must be at least one.
func (u user) find(pattern string) []string {
	u.t.Helper()
	names, err := fs.Glob(os.DirFS(u.dir), pattern)
	require.NoError(u.t, err)
	require.NotEmpty(u.t, names, pattern)
	return names
}

// digest returns the SHA-256 of a file, which makes a shorter failure than the file's bytes would.
func (u user) digest(name string) string {
	u.t.Helper()
	return fmt.Sprintf("%x", sha256.Sum256(u.read(name)))
}
