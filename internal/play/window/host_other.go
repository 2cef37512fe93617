//go:build !js

package window

import "github.com/hajimehoshi/ebiten/v2"

func setTitle(title string) { ebiten.SetWindowTitle(title) }

// newTouches returns nothing, since only a browser has touches.
func newTouches() map[ebiten.TouchID]complex128 { return nil }
