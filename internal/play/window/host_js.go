package window

import (
	"sync"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"
)

// setTitle sets the page's title, which ebiten does not.
func setTitle(title string) { js.Global().Get("document").Set("title", title) }

// begun has the places of the touches that have begun since the last frame, in the page's own pixels.
var begun = map[ebiten.TouchID]complex128{}

var listenForTouches = sync.OnceFunc(func() {
	js.Global().Call("addEventListener", "touchstart", js.FuncOf(func(_ js.Value, args []js.Value) any {
		touches := args[0].Get("changedTouches")
		for i := range touches.Length() {
			touch := touches.Index(i)
			id := ebiten.TouchID(touch.Get("identifier").Int())
			begun[id] = complex(touch.Get("clientX").Float(), touch.Get("clientY").Float())
		}
		return nil
	}), true)
})

// newTouches returns the touches that have begun since it was last called. ebiten never reports one that
// is over before the next frame, as a tap may be on a slow phone.
func newTouches() map[ebiten.TouchID]complex128 {
	listenForTouches()
	if len(begun) == 0 {
		return nil
	}
	touches := begun
	begun = map[ebiten.TouchID]complex128{}
	return touches
}
