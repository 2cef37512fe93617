package console_test

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func open(t *testing.T) *console.Console {
	t.Helper()
	s := gametest.Start(t, game.Scout, "Pinwheel", nil).Session
	s.Menus.Practice()
	c := &console.Console{Debugger: debug.New(s, nil), Out: io.Discard}
	_, err := c.Debugger.RunToStart(t.Context(), "", 0)
	require.NoError(t, err)
	return c
}

// After any jumble of commands, replaying the whole history must lead to where they did.
func TestRandomCommandsKeepTheHistoryTrue(t *testing.T) {
	for seed := range uint64(6) {
		c := open(t)
		d := c.Debugger
		d.Limit = 1
		random := rand.New(rand.NewPCG(seed, 1))
		for range 120 {
			_ = c.Execute(t.Context(), randomLine(random))
		}
		var want, got bbc.Snapshot
		d.Session.Machine.Save(&want)
		now := d.Session.Cycles()
		d.Limit = 0
		d.GoTo(t.Context(), 0)
		d.GoTo(t.Context(), now)
		d.Session.Machine.Save(&got)
		require.True(t, want.State == got.State, "seed %d", seed)
	}
}

// randomLine returns a command with up to two arguments, which need not make sense.
func randomLine(random *rand.Rand) string {
	commands := strings.Fields(`step next stepi finish continue until field loop rs rn rsi rc goto
		break tbreak watch rwatch condition ignore delete disable enable
		print x x/3i x/2w dis list bt lastwrite info profile set set set assemble press release type help
		up down frame clear display undisplay reverse-finish rni return jump output x/-2i x/s p/c disassemble`)
	words := strings.Fields(`1 2 3 0 -1 &70 &FFFF &FE44 &1FF..&200 track DrivingLoop interrupt pc pc+1
		cycles-90000 cycles+9 if loops>1 on chips patches
		a=1 s=0 s=255 pc=&FFFF pc=OSBYTE i=0 *&70=9 *pc=2 *pc=0 NOP RTS space "1" car.asm:20 ( é
		-l x $ $_ $$2 +1 1,2 1-2 once , line display`)
	// These commands would take too long if they were given a large count.
	counted := strings.Fields("step next stepi continue field loop rs rn rni rsi rc")

	line := commands[random.IntN(len(commands))]
	for range random.IntN(3) {
		word := words[random.IntN(len(words))]
		if len(word) == 1 || !slices.Contains(counted, line) {
			line += " " + word
		}
	}
	return line
}

func TestCompletion(t *testing.T) {
	c := open(t)
	for line, want := range map[string][]string{
		"reverse-s":      {"reverse-step", "reverse-stepi"},
		"info ch":        {"chips"},
		"break drivingl": {"DrivingLoop"},
		"print *lapL":    {"lapLength"},
		"p zzz":          {},
	} {
		_, words := c.Complete(line)
		assert.Equal(t, want, words, line)
	}
}
