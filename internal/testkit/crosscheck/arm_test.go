//go:build crosscheck

package crosscheck

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

// TestTheArmBuildMatchesABaselineFromNativeCode needs Debian's qemu-user and libc6-arm64-cross.
func TestTheArmBuildMatchesABaselineFromNativeCode(t *testing.T) {
	const armLibraries = "/usr/aarch64-linux-gnu"
	_, noQEMU := exec.LookPath("qemu-aarch64")
	_, noLibraries := os.Stat(armLibraries)
	if noQEMU != nil || noLibraries != nil {
		outside.Skip(t, "qemu-user and libc6-arm64-cross are not both installed")
	}
	dir := t.TempDir()
	t.Setenv("REVS_HOME", dir)
	run := func(command ...string) string {
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, "%v: %s", command, output)
		return string(output)
	}
	for _, arch := range []string{"amd64", "arm64"} {
		build := exec.CommandContext(t.Context(), "go", "build", "-o", filepath.Join(dir, arch), "../../../cmd/revs")
		build.Env = append(os.Environ(), "GOARCH="+arch, "CGO_ENABLED=0")
		output, err := build.CombinedOutput()
		require.NoError(t, err, "%s", output)
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, "revs.ssd"), outside.File(t, "revs-plus.ssd"), 0o600))

	run("./amd64", "setup", "revs.ssd")
	run("./amd64", "test", "revs.ssd:brands", "--cpu", "native", "--update")
	output := run("qemu-aarch64", "-L", armLibraries, "./arm64", "test", "revs.ssd:brands", "--json")
	assert.Regexp(t, `"name": "baseline",\s+"status": "passed"`, output)

	// A seed must give the same circuit on every host too.
	run("./amd64", "track", "new", "--random", "7", "-o", "amd64.toml", "Seven")
	run("qemu-aarch64", "-L", armLibraries, "./arm64", "track", "new", "--random", "7", "-o", "arm64.toml", "Seven")
	run("cmp", "amd64.toml", "arm64.toml")
}
