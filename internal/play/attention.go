package play

import (
	"sync/atomic"
	"time"
)

// attention notices when the player cannot be looking at the game, so that it does not run on without them.
type attention struct {
	// lastFrame is the time of the last update in nanoseconds, or 0 if there has been none.
	lastFrame atomic.Int64
	// A window that has never had the focus is not away, since some desktops never give it.
	hadFocus, away bool
}

// hidden reports whether frames have stopped, as they do in a browser's hidden tab. Any goroutine may call it.
func (a *attention) hidden(now time.Time) bool { return a.sinceFrame(now) > time.Second/2 }

func (a *attention) sinceFrame(now time.Time) time.Duration {
	if last := a.lastFrame.Load(); last != 0 {
		return now.Sub(time.Unix(0, last))
	}
	return 0
}

// update takes a frame's input. It reports whether the player has just gone away, or has been away unseen.
func (a *attention) update(in Input) (left bool) {
	const longAway = 3 * time.Second // A busy host may miss frames for less than this.
	left = a.sinceFrame(in.Now) > longAway || in.Unfocused && a.hadFocus && !a.away
	a.lastFrame.Store(in.Now.UnixNano())
	a.away = in.Unfocused && a.hadFocus
	a.hadFocus = a.hadFocus || !in.Unfocused
	return left
}
