package console_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
)

// openBuilt builds a track as openHook does, and opens the built file with the hook as its symbols.
// It calls prepare with the path of the track's source, once that has been built.
func openBuilt(t *testing.T, hook string, prepare func(source string)) bench {
	t.Helper()
	path := openHook(t, hook).hook
	source := filepath.Join(filepath.Dir(path), "track.toml")
	built, err := library.BuildFile(source)
	require.NoError(t, err)
	track := filepath.Join(filepath.Dir(path), "track.bin")
	require.NoError(t, os.WriteFile(track, built.Bytes(), 0o600))
	prepare(source)

	launcher, err := launch.Open(func(...string) {}, nil)
	require.NoError(t, err)
	request := console.Request{Game: launch.Request{Track: &track, Practice: true}, Symbols: []string{path}}
	c, _, err := console.Open(t.Context(), launcher, request, new(strings.Builder))
	require.NoError(t, err)
	c.Debugger.Limit = 2
	return bench{Console: c, t: t, hook: path}
}

func TestAHookAsTheSymbolsOfABuiltTrack(t *testing.T) {
	for name, prepare := range map[string]func(source string){
		"with its source":    func(string) {},
		"without its source": func(source string) { require.NoError(t, os.Remove(source)) },
		"after the road has changed": func(source string) {
			text, err := os.ReadFile(source)
			require.NoError(t, err)
			changed := strings.ReplaceAll(string(text), "{ straight = 500 }", "{ straight = 250 }, { straight = 250 }")
			require.NoError(t, os.WriteFile(source, []byte(changed), 0o600))
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := openBuilt(t, "predefined.asm", prepare)
			b.expect(
				"print first == room1", "1 (&01)",
				"break hook.asm:8; run", "Breakpoint 1...hook.asm:8  LDA gear1Power",
				"symbols "+b.hook, "Loaded 2 names from ..., source.",
			)
			b.editHook("LDA gear1Power", "LDA gear1Power + 1")
			b.expect("symbols "+b.hook, "...Warning: the track differs from the source at hook.asm:8...")
			b.expect("load "+b.hook+"; print word(pc + 1) - gear1Power", "1 (&01)")
		})
	}
}

func TestAHookWithNoPlaceInTheTrackIsRefused(t *testing.T) {
	b := openHook(t, "predefined.asm")
	loose := filepath.Join(t.TempDir(), "loose.asm")
	require.NoError(t, os.WriteFile(loose, []byte("ORG room2\nRTS\n"), 0o600))
	b.expect("load "+loose, "Error: ...needs its track's .toml beside it")

	require.NoError(t, os.WriteFile(loose, []byte("RTS\n"), 0o600))
	c := bench{Console: open(t), t: t}
	c.expect("load "+loose, "Error: ...has no ORG, and the track calls no hook...")
	c.expect("load "+b.hook, "Error: ...gives its hook an address that this track does not call...")
}

func TestWhatTheSourceSaysIsWhatIsShown(t *testing.T) {
	openHook(t, "predefined.asm").expect(
		"print lapLength + 0", "3 (&03)",
		"print N + 0", "4 (&04)",
		"list first", "      2  INX...11  FOR i, 1, 10",
		"break 12", `...Note: hook.asm:12 is data...Breakpoint 1 at &..., &..., &..., &... and 6 more, hook.asm:12`,
		`print "a"`, "Error: expressions have no strings...",
		"info all-registers", "PC=5A22...",
	)
}
