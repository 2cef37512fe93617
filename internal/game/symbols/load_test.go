package symbols_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/symbols"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func TestEachKindOfFileGivesItsNames(t *testing.T) {
	type names = map[string]uint16
	for _, c := range []struct {
		text, warning string
		want          names
	}{
		{
			".start\n     5700   EA         NOP\n.firstEnd\n.other\n     5800   60         RTS\n.last\n",
			"firstEnd is &5701, other is &5800",
			names{"start": 0x5700, "firstEnd": 0x5701, "other": 0x5800, "last": 0x5801},
		},
		{".text\n     5700   41 42 43 ...\n.after\n     5709\n.last\n", "no address for last", names{"after": 0x5709}},
		{"[{'count%':22297L}]", "", names{"count%": 0x5719}},
		{"first = $5700\n\tsecond\t= $5706\t; ?\n!addr third = $70\n", "", names{"second": 0x5706, "third": 0x70}},
		{"base = &5700\nlimit = base + 6\n", "", names{"limit": 0x5706}},
		{"ORG &900\n.go LDA #>&5734+1\n", "file:2: earlier versions of revs", names{"go": 0x900}},
	} {
		for _, ending := range []string{"\n", "\r\n"} {
			path := filepath.Join(t.TempDir(), "file")
			require.NoError(t, os.WriteFile(path, []byte(strings.ReplaceAll(c.text, "\n", ending)), 0o600))
			table := symbols.New(newSession(t))
			loaded, err := table.Load(path)
			require.NoError(t, err, c.text)
			for name, addr := range c.want {
				found, _ := table.Lookup(name)
				assert.Equal(t, addr, found.Start, name)
			}
			if c.warning == "" {
				assert.Empty(t, loaded.Warnings, c.text)
			} else {
				assert.Contains(t, strings.Join(loaded.Warnings, "\n"), c.warning)
			}
		}
	}
}

func newSession(t *testing.T) *game.Session {
	t.Helper()
	config := game.Config{Engine: gametest.Engine(t, game.Scout), Track: gametest.WithCode(t, "ORG &5700 : RTS")}
	return gametest.StartWith(t, config).Session
}
