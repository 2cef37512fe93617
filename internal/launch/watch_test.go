package launch_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
)

func TestWatchFollowsEveryFileThatTheBuildRead(t *testing.T) {
	const oval = `version = 2
name = "Oval"
hook = "hook.asm"
road = [{straight = 500}, {right = 180, radius = 80}, {straight = 500}, {right = 180, radius = 80}]
`
	home := filepath.Join(t.TempDir(), "track")
	write := func(name, text string) {
		path := filepath.Join(home, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	}
	writeAll := func(binary string) {
		write("constants/deep/c.asm", `word = "one"`)
		write("data/d.bin", binary)
		write("hook.asm", `INCLUDE "constants/deep/c.asm" : RTS : EQUS word : INCBIN "data/d.bin"`)
		write("t.toml", oval)
	}
	writeAll("-a")
	track, err := library.BuildFile(filepath.Join(home, "t.toml"))
	require.NoError(t, err)

	results := make(chan string, 100)
	require.NoError(t, launch.Watch(t.Context(), track, launch.Options{}, func(built library.Track, err error) {
		if err != nil {
			results <- "failed: " + err.Error()
		} else {
			results <- string(built.Bytes())
		}
	}))
	await := func(want string) {
		t.Helper()
		for {
			select {
			case result := <-results:
				if strings.Contains(result, want) {
					return
				}
			case <-time.After(20 * time.Second):
				t.Fatalf("no build gave %q", want)
			}
		}
	}

	write("constants/deep/c.asm", `word = "two"`)
	await("two-a")
	write("data/d.bin", "-b")
	await("two-b")

	require.NoError(t, os.RemoveAll(filepath.Join(home, "constants")))
	await("failed: ")
	write("constants/deep/c.asm", `INCLUDE "new/folder/n.asm"`)
	await("n.asm")
	write("new/folder/n.asm", `word = "three"`)
	await("three-b")

	require.NoError(t, os.RemoveAll(home))
	await("failed: ")
	writeAll("-c")
	await("one-c")
	write("data/d.bin", "-d")
	await("one-d")
}
