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
			text, err := os.ReadFile(script)
			require.NoError(t, err)
			files := map[string][]byte{"ours.bin": gametest.Track(t, "Pinwheel").Bytes()}
			if first, _, _ := strings.Cut(string(text), "\n"); strings.HasPrefix(first, "# outside:") {
				for _, name := range strings.Fields(first)[2:] {
					files[filepath.Base(name)] = outside.File(t, name)
				}
			}
			testscript.Run(t, testscript.Params{Files: []string{script}, Cmds: scriptCommands, Setup: func(env *testscript.Env) (err error) {
				env.Setenv("REVS_HOME", filepath.Join(env.WorkDir, ".home"))
				for name, data := range files {
					err = errors.Join(err, os.WriteFile(filepath.Join(env.WorkDir, name), data, 0o600))
				}
				return err
			}})
		})
	}
}

var scriptCommands = map[string]func(ts *testscript.TestScript, negated bool, args []string){
	// status N ARGS... runs revs, and checks its exit status and any JSON.
	"status": func(ts *testscript.TestScript, _ bool, args []string) {
		got := 0
		if exit := new(exec.ExitError); errors.As(ts.Exec("revs", args[1:]...), &exit) {
			got = exit.ExitCode()
		}
		if strconv.Itoa(got) != args[0] {
			ts.Fatalf("the exit status is %d", got)
		}
		if args[len(args)-1] == "--json" {
			ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), new(map[string]json.RawMessage)))
		}
	},
	// poke FILE ADDRESS HEX changes a track. With "mend" after that, it mends the checksum.
	"poke": func(ts *testscript.TestScript, _ bool, args []string) {
		data := []byte(ts.ReadFile(args[0]))
		addr, err := strconv.ParseUint(args[1], 16, 16)
		ts.Check(err)
		change, err := hex.DecodeString(args[2])
		ts.Check(err)
		if copy(data[addr-trackfile.Base:], change); len(args) > 3 {
			track, err := trackfile.Parse(data)
			ts.Check(err)
			track.FixChecksum()
			data = track.Bytes()
		}
		ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o600))
	},
	// bytes FILE SIZE OFFSET HEX checks a file's size, unless that is -, and some of its bytes.
	"bytes": func(ts *testscript.TestScript, _ bool, args []string) {
		data := []byte(ts.ReadFile(args[0]))
		offset, err := strconv.ParseUint(args[2], 16, 32)
		ts.Check(err)
		want, err := hex.DecodeString(args[3])
		ts.Check(err)
		if args[1] != "-" && args[1] != strconv.Itoa(len(data)) || !bytes.HasPrefix(data[offset:], want) {
			ts.Fatalf("it has %d bytes, and % X there", len(data), data[offset:][:len(want)])
		}
	},
}
