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
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/controls"
)

// keyName gives the settings' name for a key, which may be one that they do not have.
func keyName(key ebiten.Key) string {
	name := strings.ToLower(key.String())
	if symbol, ok := map[string]string{
		"semicolon": ";", "quote": "'", "comma": ",", "period": ".", "slash": "/", "backslash": `\`,
		"bracketleft": "[", "bracketright": "]", "minus": "-", "equal": "=", "backquote": "`", "numpadenter": "enter",
	}[name]; ok {
		return symbol
	}
	return strings.TrimPrefix(strings.TrimPrefix(name, "digit"), "arrow")
}

func (w *window) gather() play.Input {
	x, y := ebiten.CursorPosition()
	page, scale := w.page()
	in := play.Input{Dropped: dropped()}
	in.Now = time.Now()
	in.Cursor = complex(float64(x-page.Min.X)/scale, float64(y-page.Min.Y)/scale)
	// Alt-Tab is not a change of gear.
	if !ebiten.IsFocused() || ebiten.IsKeyPressed(ebiten.KeyMeta) || ebiten.IsKeyPressed(ebiten.KeyAlt) && ebiten.IsKeyPressed(ebiten.KeyTab) {
		return in
	}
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
	for button, name := range []string{ebiten.MouseButtonLeft: "left", ebiten.MouseButtonMiddle: "middle", ebiten.MouseButtonRight: "right"} {
		if ebiten.IsMouseButtonPressed(ebiten.MouseButton(button)) || inpututil.IsMouseButtonJustPressed(ebiten.MouseButton(button)) {
			in.Held = append(in.Held, "mouse:"+name)
		}
	}
	if _, turned := ebiten.Wheel(); turned > 0 {
		in.Held = append(in.Held, "mouse:wheel_up")
	} else if turned < 0 {
		in.Held = append(in.Held, "mouse:wheel_down")
	}
	for _, id := range ebiten.AppendGamepadIDs(nil) {
		addPad(&in, id)
	}
	slices.Sort(in.Held)
	in.Held = slices.Compact(in.Held)
	return in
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

// dropped gives the files' paths on a desktop, and in a browser their data.
func dropped() (files []launch.File) {
	const most = 20
	root := ebiten.DroppedFiles()
	if root == nil {
		return nil
	}
	entries, _ := fs.ReadDir(root, ".") // whatever it could list is still wanted
	for _, entry := range entries[:min(len(entries), most)] {
		file := launch.File{Name: entry.Name()}
		if onHost, ok := entry.(ebiten.AbsPather); ok {
			file.Name = onHost.AbsPath()
		} else if info, err := entry.Info(); err == nil && info.Size() > media.MaxSize {
			file.Err = fmt.Errorf("%s: %w", file.Name, media.ErrTooLarge)
		} else if file.Data, file.Err = fs.ReadFile(root, file.Name); file.Data == nil {
			file.Data = []byte{}
		}
		files = append(files, file)
	}
	return files
}
