//go:build unix

package window

import (
	"os"

	"golang.org/x/sys/unix"
)

// muteStderr discards what is written to standard error until restore is
// called. ALSA writes dozens of lines there when it finds no sound card.
func muteStderr() (restore func()) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return func() {}
	}
	defer func() { _ = null.Close() }()
	saved, err := unix.Dup(unix.Stderr)
	if err != nil {
		return func() {}
	}
	_ = unix.Dup2(int(null.Fd()), unix.Stderr)
	return func() {
		_ = unix.Dup2(saved, unix.Stderr)
		_ = unix.Close(saved)
	}
}
