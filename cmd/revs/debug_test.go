package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

func manual(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../../docs/debugger.md")
	require.NoError(t, err)
	return string(text)
}

func TestTheManualListsEveryCommand(t *testing.T) {
	assert.Contains(t, manual(t), console.Reference())
}

// TestTheWalkThrough runs the manual's transcripts. They have "..." in place of the game's own instructions.
func TestTheWalkThrough(t *testing.T) {
	disc := filepath.Join(t.TempDir(), "revs.ssd")
	require.NoError(t, os.WriteFile(disc, outside.File(t, "revs-plus.ssd"), 0o600))
	t.Setenv("REVS_HOME", t.TempDir())
	var script, want strings.Builder
	for _, block := range regexp.MustCompile("(?s)```console\n(.*?)```").FindAllStringSubmatch(manual(t), -1) {
		for line := range strings.Lines(block[1]) {
			if command, ok := strings.CutPrefix(line, "(revs) "); ok {
				script.WriteString(command)
			} else if !strings.HasPrefix(line, "$ ") {
				want.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*"))
			}
		}
	}
	require.Greater(t, strings.Count(script.String(), "\n"), 10)
	var out, problems bytes.Buffer
	a := &app{stdin: strings.NewReader(script.String()), stdout: &out, stderr: &problems}
	require.Zero(t, a.execute(t.Context(), []string{"debug", disc + ":brands", "--autopilot"}), problems.String())
	assert.Regexp(t, "^"+want.String()+"$", out.String())
}

// countingTrack writes our circuit with testdata/dap/hook.asm in it.
func countingTrack(t *testing.T) (track, source string) {
	t.Helper()
	text, err := os.ReadFile("testdata/dap/hook.asm")
	require.NoError(t, err)
	track = filepath.Join(t.TempDir(), "counting.bin")
	require.NoError(t, os.WriteFile(track, gametest.WithCode(t, string(text)).Bytes(), 0o600))
	source, err = filepath.Abs("testdata/dap/hook.asm")
	require.NoError(t, err)
	return track, source
}

func TestTheAdapterWithAnotherPartysClient(t *testing.T) {
	if _, err := os.Stat("testdata/dap/node_modules"); err != nil {
		outside.Skip(t, `the adapter's client is not installed; "make dap-client" installs it, with Node.js`)
	}
	t.Setenv("REVS_HOME", t.TempDir())
	track, source := countingTrack(t)
	recordAdapter(t)
	out, err := exec.Command("node", "testdata/dap/client.js", track, source).CombinedOutput()
	require.NoError(t, err, string(out))
	assert.Equal(t, "done\n", string(out))
}

func TestTheScreenAt80By24(t *testing.T) {
	if _, err := exec.LookPath("tmux"); err != nil {
		outside.Skip(t, "tmux is not installed")
	}
	t.Setenv("REVS_HOME", t.TempDir())
	track, source := countingTrack(t)
	socket := filepath.Join(t.TempDir(), "s")
	tmux := func(args ...string) string {
		args = append([]string{"-u", "-f", os.DevNull, "-S", socket}, args...)
		out, _ := exec.Command("tmux", args...).CombinedOutput()
		return string(out)
	}
	see := func(texts ...string) {
		t.Helper()
		for _, text := range texts {
			require.EventuallyWithT(t, func(t *assert.CollectT) {
				assert.Contains(t, tmux("capture-pane", "-p"), text)
			}, time.Minute, 20*time.Millisecond)
		}
	}
	const shellScript = `revs debug "$0" --symbols "$1"; echo "status $?"; read -r _`
	tmux("new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", shellScript, track, source)
	defer tmux("kill-server")
	see("hook.asm: JMP hook", "Registers", "Stack", "Game", "Memory", "Patches so far", "(revs)")
	tmux("send-keys", "unt", "Tab", "bum", "Tab", "Enter")
	see("(revs) until bump", "hook.asm: INC", "53B4  again")
	tmux("send-keys", "rs", "Enter")
	see("hook.asm: JSR bump")
	tmux("send-keys", "Up", "Up", "Enter")
	see("hook.asm: INC")
	tmux("send-keys", "x/512 &1000", "Enter")
	see("1000  ", "more rows")
	tmux("send-keys", "Enter")
	see("11F0  ")
	tmux("send-keys", "Enter") // This goes on to the next 512 bytes.
	see("1200  ")
	tmux("send-keys", "b again", "Enter", "commands", "Enter")
	see(`and then "end"`)
	tmux("send-keys", "print 101*101", "Enter", "en", "d", "Enter", "run", "Enter") // To tmux, "end" is a key.
	see("10201")
	tmux("send-keys", "delete 1", "Enter")
	tmux("send-keys", "set limit 0", "Enter", "print 111*111", "Enter")
	see("12321") // Once this has finished, only the next command can be shown as running.
	tmux("send-keys", "c", "Enter")
	see("(revs) c\n", "Running; Ctrl-C breaks in")
	tmux("send-keys", "C-c")
	see("Interrupted.")
	tmux("send-keys", "quit", "Enter")
	see("status 0")
}
