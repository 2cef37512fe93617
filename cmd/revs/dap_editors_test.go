package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

const hookedTrack = `version = 1
name = "Loop"
hook = "hook.asm"
road = [
  { straight = 500 }, { right = 180, radius = 90 },
  { straight = 500 }, { right = 180, radius = 90 },
]
`

// gearHook has no address of its own, and uses a name that only its track can give it.
const gearHook = `\ Reads the power of each gear.
    LDX #4
.nextGear
    LDA gear1Power,X
    DEX
    BPL nextGear
    RTS
`

func writeText(t *testing.T, path, text string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
}

// mustRunRevs runs a command of ours, which must succeed.
func mustRunRevs(t *testing.T, args ...string) {
	t.Helper()
	var out bytes.Buffer
	a := &app{stdin: strings.NewReader(""), stdout: &out, stderr: &out}
	require.Zero(t, a.execute(t.Context(), args), out.String())
}

// hookedFolder returns a folder with hook.asm, mytrack.toml and mytrack.bin. It empties the library.
func hookedFolder(t *testing.T, hook string) string {
	t.Helper()
	t.Setenv("REVS_HOME", t.TempDir())
	dir := filepath.Join(t.TempDir(), "my tracks")
	writeText(t, filepath.Join(dir, "hook.asm"), hook)
	writeText(t, filepath.Join(dir, "mytrack.toml"), hookedTrack)
	mustRunRevs(t, "track", "build", filepath.Join(dir, "mytrack.toml"), "-o", filepath.Join(dir, "mytrack.bin"))
	return dir
}

func installRevs(t *testing.T) {
	t.Helper()
	disc := filepath.Join(t.TempDir(), "revs.ssd")
	writeText(t, disc, string(outside.File(t, "revs-acornsoft.ssd")))
	mustRunRevs(t, "setup", disc)
}

// nvimDAP returns a folder that holds the plug-in.
func nvimDAP(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for _, entry := range outside.Manifest() {
		if name, ok := strings.CutPrefix(entry.Name, "nvim-dap/"); ok {
			writeText(t, filepath.Join(dir, name), string(outside.File(t, entry.Name)))
		}
	}
	return dir
}

func TestTheAdapterInNeovimAsTheManualSetsItUp(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil {
		outside.Skip(t, "Neovim is not installed")
	}
	page, err := os.ReadFile("../../docs/editors.md")
	require.NoError(t, err)
	snippets := regexp.MustCompile("(?s)```lua\n(.*?)```").FindAllSubmatch(page, -1)
	require.Len(t, snippets, 1)
	setUp := filepath.Join(t.TempDir(), "init.lua")
	writeText(t, setUp, string(snippets[0][1]))
	script, err := filepath.Abs("testdata/dap/neovim.lua")
	require.NoError(t, err)
	plugin := nvimDAP(t)
	dir := hookedFolder(t, gearHook)
	installRevs(t)

	for _, c := range []struct{ name, open, choice string }{
		{"from the hook", "hook.asm", "1"},
		{"from the track's source", "mytrack.toml", "1"},
		{"a built track", "hook.asm", "2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			recordAdapter(t)
			nvim := exec.CommandContext(t.Context(), "nvim", "--headless", "-n", "-i", "NONE", "-u", setUp,
				"--cmd", "set runtimepath^="+plugin, "-c", "luafile "+script, c.open)
			nvim.Dir = dir
			nvim.Env = append(os.Environ(), "CHOICE="+c.choice)
			for _, kind := range []string{"CONFIG", "DATA", "CACHE", "STATE"} {
				nvim.Env = append(nvim.Env, "XDG_"+kind+"_HOME="+t.TempDir())
			}
			out, err := nvim.CombinedOutput()
			require.NoError(t, err, string(out))
			assert.Contains(t, string(out), "done\n")
			assert.NotContains(t, string(out), "Error")
		})
	}
}

func TestTheAdapterWithTheVSCodeExtensionsTemplates(t *testing.T) {
	if _, err := os.Stat("testdata/dap/node_modules"); err != nil {
		outside.Skip(t, `the adapter's client is not installed; "make dap-client" installs it, with Node.js`)
	}
	dir := hookedFolder(t, gearHook)
	installRevs(t)
	recordAdapter(t)
	out, err := exec.Command("node", "testdata/dap/vscode.js", "../../editors/vscode", dir).CombinedOutput()
	require.NoError(t, err, string(out))
	assert.Equal(t, "done\n", string(out))
}
