//go:build distcheck && linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

// repository is the top of the repository.
const repository = "../../.."

// run runs a command in a folder, and returns its output. The command must succeed.
func run(t *testing.T, dir string, command ...string) string {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%v: %s", command, out)
	return strings.TrimSpace(string(out))
}

// tryOut uses a program from an empty folder, with an empty library: first without the game, and then with it.
func tryOut(t *testing.T, program string) {
	t.Helper()
	dir := t.TempDir()
	t.Setenv("REVS_HOME", t.TempDir())
	t.Log(run(t, dir, program, "version"))
	run(t, dir, program, "track", "new")
	assert.Contains(t, run(t, dir, program, "run", "my-circuit.toml"), "Checksum  good")
	require.NoError(t, os.WriteFile(filepath.Join(dir, "revs.ssd"), outside.File(t, "revs-acornsoft.ssd"), 0o600))
	run(t, dir, program, "setup", "revs.ssd")
	assert.Contains(t, run(t, dir, program, "test", "my-circuit.toml"), "1 passed")
}

func TestTheArchiveRunsATrack(t *testing.T) {
	dir := t.TempDir()
	folder := "revs-v9-linux-" + runtime.GOARCH
	target := "linux/" + runtime.GOARCH
	run(t, repository, "go", "run", "./cmd/internal/dist", "-version", "v9", "-o", dir, "-targets", target)
	run(t, dir, "sha256sum", "--check", "SHA256SUMS")
	run(t, dir, "tar", "xzf", folder+".tar.gz")
	assert.FileExists(t, filepath.Join(dir, folder, "licences/github.com/hajimehoshi/ebiten/v2/LICENSE"))
	assert.Contains(t, run(t, dir, filepath.Join(dir, folder, "revs"), "version"), "revs v9 ")
	tryOut(t, filepath.Join(dir, folder, "revs"))
}

// The go command is given a clone of this repository in place of the public one. It takes the other
// modules from this machine's cache, so the test needs no network.
func TestGoInstallRunsATrack(t *testing.T) {
	const module = "github.com/revs-emu/revs"
	dir := t.TempDir()
	run(t, repository, "go", "mod", "download")
	run(t, repository, "git", "clone", "--quiet", "--bare", ".", filepath.Join(dir, "revs"))
	run(t, filepath.Join(dir, "revs"), "git", "tag", "--force", "v0.999.0", "HEAD")
	for name, value := range map[string]string{
		"GIT_CONFIG_COUNT":   "1",
		"GIT_CONFIG_KEY_0":   "url.file://" + dir + "/revs.insteadOf",
		"GIT_CONFIG_VALUE_0": "https://" + module,
		"GIT_ALLOW_PROTOCOL": "file",
		"GOPROXY":            "file://" + run(t, dir, "go", "env", "GOMODCACHE") + "/cache/download",
		"GONOPROXY":          module,
		"GOSUMDB":            "off",
		"GOMODCACHE":         filepath.Join(dir, "modules"),
		"GOFLAGS":            "-modcacherw",
		"GOBIN":              filepath.Join(dir, "bin"),
	} {
		t.Setenv(name, value)
	}
	run(t, t.TempDir(), "go", "install", module+"/cmd/revs@v0.999.0")
	assert.Contains(t, run(t, dir, filepath.Join(dir, "bin", "revs"), "version"), "revs v0.999.0 ")
	tryOut(t, filepath.Join(dir, "bin", "revs"))
}
