package controls

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

func TestShortcutsGoByWhatIsPrintedOnTheKey(t *testing.T) {
	for want, in := range map[string]Input{
		"d":            {Held: []string{"d"}},
		"ctrl+s":       {Held: []string{"control", "s"}},
		"ctrl+shift+z": {WithCommand: []string{"z", "shift"}},
		"ctrl+z":       {Held: []string{"control", "w"}, KeyNames: map[string]string{"w": "Z"}},
	} {
		c := New(settings.Default())
		c.Read(in, ui.Rect(0, 0, 800, 600), 1)
		assert.Contains(t, c.Widgets().Shortcuts, want)
		c.Spend()
		assert.Empty(t, c.Widgets().Shortcuts, "a press counts once")
	}
}

func TestASecondFingerPinches(t *testing.T) {
	c := New(settings.Default())
	c.Read(Input{Touches: []complex128{20 + 40i, 200 + 100i}}, ui.Rect(0, 0, 400, 300), 2)
	want := ui.Pointer{At: 10 + 20i, From: 10 + 20i, Down: true, Pinching: true, Second: 100 + 50i}
	assert.Equal(t, want, c.Widgets().Pointer)
}
