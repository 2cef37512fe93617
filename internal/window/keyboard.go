package window

import (
	"time"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/player"
)

func keyFor(char rune) bbc.Key {
	key, _, _ := bbc.KeyFor(char)
	return key
}

// drivingKeys maps places on the host's keyboard, whatever is printed on them,
// to the BBC Micro's keys.
var drivingKeys = map[ebiten.Key]bbc.Key{
	ebiten.KeyL: keyFor('l'), ebiten.KeyArrowLeft: keyFor('l'),
	ebiten.KeySemicolon: keyFor(';'), ebiten.KeyArrowRight: keyFor(';'),
	ebiten.KeyS: keyFor('s'), ebiten.KeyArrowUp: keyFor('s'),
	ebiten.KeyA: keyFor('a'), ebiten.KeyArrowDown: keyFor('a'),
	ebiten.KeyQ: keyFor('q'), ebiten.KeyTab: bbc.KeyTab,
	ebiten.KeyT: keyFor('t'), ebiten.KeySpace: keyFor(' '),

	ebiten.KeyShiftLeft: bbc.KeyShift, ebiten.KeyShiftRight: bbc.KeyShift,
	ebiten.KeyEnd: bbc.KeyCopy, ebiten.KeyBackspace: bbc.KeyDelete, ebiten.KeyDelete: bbc.KeyDelete,
	ebiten.KeyF10: bbc.KeyF0, ebiten.KeyF1: bbc.KeyF1, ebiten.KeyF2: bbc.KeyF2, ebiten.KeyF3: bbc.KeyF3,
	ebiten.KeyF4: bbc.KeyF4, ebiten.KeyF5: bbc.KeyF5, ebiten.KeyF6: bbc.KeyF6, ebiten.KeyF7: bbc.KeyF7,
}

const charDelete = 0x7F

// editingKeys are the keys that type in the menus but give the host no character.
var editingKeys = map[ebiten.Key]rune{
	ebiten.KeyEnter: '\n', ebiten.KeyNumpadEnter: '\n', ebiten.KeyBackspace: charDelete, ebiten.KeyDelete: charDelete,
}

// DELETE repeats as the host's own keys do.
const (
	repeatDelay = 500 * time.Millisecond
	repeatEvery = 100 * time.Millisecond
)

type keyboard struct {
	pressed  []ebiten.Key
	chars    []rune
	held     []bbc.Key
	repeatAt time.Time
	// restarting is set while the right arrow is held that was pressed after
	// SHIFT. That restarts the game; pressed first, it goes on steering.
	restarting bool
}

func (k *keyboard) update(p *player.Player, inMenus bool) {
	k.pressed, k.held = k.pressed[:0], k.held[:0]
	// Alt-Tab is not a change of gear.
	if ebiten.IsFocused() && !ebiten.IsKeyPressed(ebiten.KeyMeta) &&
		(!ebiten.IsKeyPressed(ebiten.KeyAlt) || !ebiten.IsKeyPressed(ebiten.KeyTab)) {
		k.pressed = inpututil.AppendPressedKeys(k.pressed)
	}
	for _, key := range k.pressed {
		if key == ebiten.KeyArrowRight && inpututil.IsKeyJustPressed(key) {
			k.restarting = ebiten.IsKeyPressed(ebiten.KeyShift)
		}
		if bbcKey, drives := drivingKeys[key]; key == ebiten.KeyArrowRight && k.restarting {
			k.held = append(k.held, bbc.KeyShift, bbc.KeyRight)
		} else if drives && !inMenus {
			k.held = append(k.held, bbcKey)
		}
	}
	p.Hold(k.held)
	if inMenus {
		k.typeText(p)
	}
}

func (k *keyboard) typeText(p *player.Player) {
	k.chars = ebiten.AppendInputChars(k.chars[:0])
	for _, char := range k.chars {
		p.Type(char)
	}
	for _, key := range k.pressed {
		switch char, now := editingKeys[key], time.Now(); {
		case char != 0 && inpututil.IsKeyJustPressed(key):
			p.Type(char)
			k.repeatAt = now.Add(repeatDelay)
		case char == charDelete && now.After(k.repeatAt):
			p.Type(char)
			k.repeatAt = now.Add(repeatEvery)
		}
	}
}
