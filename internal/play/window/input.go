package window

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/unread"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/controls"
)

// symbolKeys has the settings' names for the keys that ebiten spells out.
var symbolKeys = map[string]string{
	"semicolon": ";", "quote": "'", "comma": ",", "period": ".", "slash": "/", "backslash": `\`,
	"bracketleft": "[", "bracketright": "]", "minus": "-", "equal": "=", "backquote": "`", "numpadenter": "enter",
}

var mouseButtons = map[ebiten.MouseButton]string{
	ebiten.MouseButtonLeft:   "mouse:left",
	ebiten.MouseButtonMiddle: "mouse:middle",
	ebiten.MouseButtonRight:  "mouse:right",
}

// keyName returns a key's name as the settings would write it, though they may have no such key.
func keyName(key ebiten.Key) string {
	name := strings.ToLower(key.String())
	if symbol, ok := symbolKeys[name]; ok {
		return symbol
	}
	return strings.TrimPrefix(strings.TrimPrefix(name, "digit"), "arrow")
}

// printedNames keeps what is printed on the keys that differ from a US keyboard's.
type printedNames struct {
	names  map[string]string
	readAt time.Time
}

// at returns the names. It reads them again now and then, since the player may change their layout.
func (p *printedNames) at(now time.Time) map[string]string {
	if now.Sub(p.readAt) < 5*time.Second {
		return p.names
	}
	p.readAt = now
	p.names = map[string]string{}
	for key := range ebiten.KeyMax {
		name := keyName(key)
		if len(name) != 1 {
			continue
		}
		if printed := ebiten.KeyName(key); printed != "" && printed != name {
			p.names[name] = strings.ToUpper(printed)
		}
	}
	return p.names
}

// gather returns this frame's input.
func (w *window) gather() play.Input {
	x, y := ebiten.CursorPosition()
	in := play.Input{Width: w.width, Height: w.height, Density: w.density, Dropped: dropped()}
	in.Unfocused = !ebiten.IsFocused()
	in.FullScreen = ebiten.IsFullscreen()
	in.Now = w.clock.Next(time.Now())
	in.Cursor = complex(float64(x), float64(y))
	in.KeyNames = w.keyNames.at(in.Now)
	addTouches(&in)
	if len(in.Touches) > 0 { // A page may be touched before it has the focus.
		in.Unfocused = false
	}
	// Keys that switch between windows are not for the game: Alt-Tab is not a change of gear.
	altTab := ebiten.IsKeyPressed(ebiten.KeyAlt) && ebiten.IsKeyPressed(ebiten.KeyTab)
	if in.Unfocused || altTab {
		return in
	}
	if ebiten.IsKeyPressed(ebiten.KeyMeta) {
		addCommandKeys(&in)
		return in
	}
	addKeys(&in)
	addMouse(&in)
	for _, id := range ebiten.AppendGamepadIDs(nil) {
		addPad(&in, id)
	}
	slices.Sort(in.Held)
	in.Held = slices.Compact(in.Held)
	return in
}

func addKeys(in *play.Input) {
	in.Typed = ebiten.AppendInputChars(nil)
	for _, key := range inpututil.AppendJustPressedKeys(inpututil.AppendPressedKeys(nil)) {
		in.Held = append(in.Held, keyName(key))
	}
	// A quick hand lets go of a modifier in the very frame in which the key goes down.
	for _, key := range inpututil.AppendJustReleasedKeys(nil) {
		for _, modifier := range []string{"shift", "control", "alt"} {
			if strings.HasPrefix(keyName(key), modifier) {
				in.Held = append(in.Held, modifier)
			}
		}
	}
}

// addCommandKeys notes what has been pressed with Cmd. Such keys are shortcuts, and never drive the car.
func addCommandKeys(in *play.Input) {
	for _, key := range inpututil.AppendJustPressedKeys(nil) {
		in.WithCommand = append(in.WithCommand, keyName(key))
	}
	if len(in.WithCommand) > 0 && ebiten.IsKeyPressed(ebiten.KeyShift) {
		in.WithCommand = append(in.WithCommand, "shift")
	}
}

func addTouches(in *play.Input) {
	ids := ebiten.AppendTouchIDs(nil)
	slices.SortFunc(ids, func(a, b ebiten.TouchID) int {
		return inpututil.TouchPressDuration(b) - inpututil.TouchPressDuration(a)
	})
	for _, id := range ids {
		x, y := ebiten.TouchPosition(id)
		in.Touches = append(in.Touches, complex(float64(x), float64(y)))
	}
	for id, at := range newTouches() {
		if !slices.Contains(ids, id) {
			in.Touches = append(in.Touches, at*complex(in.Density, 0))
		}
	}
}

func addMouse(in *play.Input) {
	for button, name := range mouseButtons {
		if ebiten.IsMouseButtonPressed(button) || inpututil.IsMouseButtonJustPressed(button) {
			in.Held = append(in.Held, name)
		}
	}
	const mostNotches = 3 // Some browsers count in pixels.
	_, turned := ebiten.Wheel()
	in.Scroll = -max(-mostNotches, min(turned, mostNotches))
	if turned > 0 {
		in.Held = append(in.Held, "mouse:wheel_up")
	} else if turned < 0 {
		in.Held = append(in.Held, "mouse:wheel_down")
	}
}

func addPad(in *play.Input, id ebiten.GamepadID) {
	pad := controls.Pad{Name: ebiten.GamepadName(id), Standard: ebiten.IsStandardGamepadLayoutAvailable(id)}
	if pad.Standard {
		pad.Stick = ebiten.StandardGamepadAxisValue(id, ebiten.StandardGamepadAxisLeftStickHorizontal)
		pad.Throttle = ebiten.StandardGamepadButtonValue(id, ebiten.StandardGamepadButtonFrontBottomRight)
		pad.Brake = ebiten.StandardGamepadButtonValue(id, ebiten.StandardGamepadButtonFrontBottomLeft)
		for button, name := range settings.PadButtons {
			if ebiten.IsStandardGamepadButtonPressed(id, ebiten.StandardGamepadButton(button)) {
				in.Held = append(in.Held, "pad:"+name)
			}
		}
	} else {
		for axis := range ebiten.GamepadAxisCount(id) {
			pad.Axes = append(pad.Axes, ebiten.GamepadAxisValue(id, axis))
		}
		for _, button := range inpututil.AppendPressedGamepadButtons(id, nil) {
			in.Held = append(in.Held, fmt.Sprint("button:", int(button)))
		}
	}
	in.Pads = append(in.Pads, pad)
}

// dropped returns the files that have been dropped on the window in this frame.
func dropped() (files []launch.File) {
	const most = 20
	root := ebiten.DroppedFiles()
	if root == nil {
		return nil
	}
	entries, _ := fs.ReadDir(root, ".") // Whatever it could list is still wanted.
	for _, entry := range entries[:min(len(entries), most)] {
		files = append(files, droppedFile(root, entry))
	}
	return files
}

// droppedFile returns a file's path on a desktop, and its data in a browser.
func droppedFile(root fs.FS, entry fs.DirEntry) launch.File {
	if onHost, ok := entry.(ebiten.AbsPather); ok {
		return launch.File{Name: onHost.AbsPath()}
	}
	name := entry.Name()
	if info, err := entry.Info(); err == nil && info.Size() > media.MaxSize {
		err := fmt.Errorf("%s: %w", name, media.ErrTooLarge)
		if format := unread.ByName(name); format != nil {
			err = fmt.Errorf("%w; by its name it is %v", err, format)
		}
		return launch.File{Name: name, Err: err}
	}
	data, err := fs.ReadFile(root, name)
	// Even an empty file must have data, or its name would be taken for a path.
	return launch.File{Name: name, Data: append([]byte{}, data...), Err: err}
}
