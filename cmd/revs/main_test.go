package main

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/backend"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"revs": main}) }

// TestScripts runs testdata/script. Each script starts with an empty library,
// our circuit in ours.bin, and the outside files named on its "# outside:" line.
func TestScripts(t *testing.T) {
	scripts, err := filepath.Glob("testdata/script/*.txtar")
	require.NoError(t, err)
	for _, script := range scripts {
		t.Run(strings.TrimSuffix(filepath.Base(script), ".txtar"), func(t *testing.T) {
			t.Parallel()
			files := scriptFiles(t, script)
			testscript.Run(t, testscript.Params{
				Files: []string{script},
				Cmds:  scriptCommands,
				Setup: func(env *testscript.Env) error { return setUpScript(env, files) },
			})
		})
	}
}

// scriptFiles returns the files that a script starts with, by name.
func scriptFiles(t *testing.T, script string) map[string][]byte {
	t.Helper()
	text, err := os.ReadFile(script)
	require.NoError(t, err)
	files := map[string][]byte{"ours.bin": gametest.Track(t, "Pinwheel").Bytes()}
	firstLine, _, _ := strings.Cut(string(text), "\n")
	if names, ok := strings.CutPrefix(firstLine, "# outside:"); ok {
		for name := range strings.FieldsSeq(names) {
			files[filepath.Base(name)] = outside.File(t, name)
		}
	}
	return files
}

func setUpScript(env *testscript.Env, files map[string][]byte) error {
	env.Setenv("REVS_HOME", filepath.Join(env.WorkDir, ".home"))
	env.Setenv(backend.Variable, os.Getenv(backend.Variable))
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(env.WorkDir, name), data, 0o600); err != nil {
			return err
		}
	}
	return nil
}

var scriptCommands = map[string]func(ts *testscript.TestScript, negated bool, args []string){
	"status": scriptStatus,
	"poke":   scriptPoke,
	"bytes":  scriptBytes,
}

// scriptStatus is "status N ARGS...". It runs revs, and checks its exit status and any JSON.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec("revs", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d", got)
	}
	if args[len(args)-1] == "--json" {
		var object map[string]json.RawMessage
		ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &object))
	}
}

// scriptPoke is "poke FILE ADDRESS HEX [mend]". It changes a track, and with "mend" mends the checksum.
func scriptPoke(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	addr, err := strconv.ParseUint(args[1], 16, 16)
	ts.Check(err)
	change, err := hex.DecodeString(args[2])
	ts.Check(err)
	copy(data[addr-trackfile.Base:], change)
	if mend := len(args) > 3; mend {
		track, err := trackfile.Parse(data)
		ts.Check(err)
		track.FixChecksum()
		data = track.Bytes()
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o600))
}

// scriptBytes is "bytes FILE SIZE OFFSET HEX". It checks some of a file's bytes, and its size unless that is -.
func scriptBytes(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	offset, err := strconv.ParseUint(args[2], 16, 32)
	ts.Check(err)
	want, err := hex.DecodeString(args[3])
	ts.Check(err)
	wrongSize := args[1] != "-" && args[1] != strconv.Itoa(len(data))
	if wrongSize || !bytes.HasPrefix(data[offset:], want) {
		ts.Fatalf("it has %d bytes, and % X there", len(data), data[offset:][:len(want)])
	}
}
