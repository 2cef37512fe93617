//go:build linux

package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile/design"
)

const (
	screenWidth, screenHeight = 590, 416
	black, red, green, yellow = 0x000000, 0xFF0000, 0x00FF00, 0xFFFF00
	blue, white               = 0x0000FF, 0xFFFFFF
	chosen                    = 0x24468C // a selected row or button
	// patience only bounds a failure; nothing here is timed.
	patience = time.Minute
)

// desktop is an X server of our own, just big enough for the window.
type desktop struct {
	t      *testing.T
	env    []string
	home   string // the library
	screen string // the file that holds its frame buffer
	window string
}

func newDesktop(t *testing.T) *desktop {
	t.Helper()
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			outside.Skip(t, tool+" is not installed")
		}
	}
	dir := t.TempDir()
	server := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
		"-screen", "0", "590x416x24", "-fbdir", dir)
	announce, err := server.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, server.Start())
	t.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	})
	number, err := bufio.NewReader(announce).ReadString('\n')
	require.NoError(t, err)
	home := filepath.Join(dir, "home")
	return &desktop{t: t, home: home, screen: filepath.Join(dir, "Xvfb_screen0"), env: append(os.Environ(),
		"DISPLAY=:"+strings.TrimSpace(number), "REVS_HOME="+home,
		// There is no sound device, even on a machine that has one.
		"PULSE_SERVER=unix:"+filepath.Join(dir, "none"), "ALSA_CONFIG_PATH="+os.DevNull)}
}

func (d *desktop) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(d.t.Context(), name, args...)
	cmd.Env = d.env
	return cmd
}

func (d *desktop) xdotool(args ...string) string {
	d.t.Helper()
	out, err := d.command("timeout", append([]string{"60", "xdotool"}, args...)...).CombinedOutput()
	require.NoError(d.t, err, "xdotool %s: %s", args, out)
	return strings.TrimSpace(string(out))
}

// press presses some keys in turn, which have spaces between them.
func (d *desktop) press(keys string) {
	d.t.Helper()
	d.xdotool(append([]string{"key", "--delay", "250"}, strings.Fields(keys)...)...)
}

// play opens the window. quit closes it, and gives what revs said.
func (d *desktop) play(title string, args ...string) (quit func(status int) string) {
	d.t.Helper()
	var said bytes.Buffer
	game := d.command("revs", args...)
	game.Stderr = &said
	require.NoError(d.t, game.Start())
	d.window = d.xdotool("search", "--sync", "--onlyvisible", "--name", title)
	d.xdotool("windowmove", d.window, "0", "0", "windowfocus", "--sync", d.window)
	return func(status int) string {
		require.NoError(d.t, game.Process.Signal(os.Interrupt))
		_ = game.Wait()
		assert.Equal(d.t, status, game.ProcessState.ExitCode(), said.String())
		return said.String()
	}
}

// find gives the bounds of a colour within part of the screen.
func (d *desktop) find(colour uint32, within image.Rectangle) (bounds image.Rectangle) {
	dump, err := os.ReadFile(d.screen)
	require.NoError(d.t, err)
	pixels := dump[len(dump)-4*screenWidth*screenHeight:]
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for x := within.Min.X; x < within.Max.X; x++ {
			if binary.LittleEndian.Uint32(pixels[4*(y*screenWidth+x):])&white == colour {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func (d *desktop) waitFor(what string, done func() bool) {
	d.t.Helper()
	for start := time.Now(); !done(); time.Sleep(20 * time.Millisecond) {
		require.Less(d.t, time.Since(start), patience, "waiting for %s", what)
	}
}

func (d *desktop) see(what string, colour uint32, within image.Rectangle) {
	d.t.Helper()
	d.waitFor(what, func() bool { return !d.find(colour, within).Empty() })
}

var whole = image.Rect(0, 0, screenWidth, screenHeight)

func TestScoutDrivesOffInTheWindow(t *testing.T) {
	d := newDesktop(t)
	quit := d.play("Pinwheel - scout .not Revs.", "play", "--view", "original")
	d.see("the verdict", blue, whole)
	d.xdotool("key", "space")
	d.see("the plan", green, image.Rect(100, 400, 500, 416))
	d.see("the car", red, whole)
	// 640 pixels of 0.92 by 512 rows, scaled to the window's height and centred.
	grass := d.find(green, whole)
	assert.InDelta(t, 479, grass.Dx(), 2)
	assert.InDelta(t, screenWidth, grass.Min.X+grass.Max.X, 2)

	start := d.find(red, whole)
	d.xdotool("keydown", "Up")
	d.see("the car to drive off", red, image.Rect(0, 0, screenWidth, start.Min.Y-4))

	// Losing the focus pauses the game, so the car stops short of the corner.
	d.xdotool("windowfocus", d.xdotool("search", "--maxdepth", "0", "--name", ""))
	var last image.Rectangle
	d.waitFor("the car to stop", func() bool {
		time.Sleep(time.Second)
		before := last
		last = d.find(red, whole)
		return last == before
	})
	assert.False(t, last.Empty(), "it is still on the road")
	assert.Equal(t, "revs: Revs is not installed, so this is scout, our stand-in; "+
		"\"revs setup --download\" installs the game\n"+
		"revs: warning: no sound device could be opened; playing silently\n", quit(0))
}

func TestRevsDrivesOffInTheWindow(t *testing.T) {
	disc := filepath.Join(t.TempDir(), "revs.ssd")
	require.NoError(t, os.WriteFile(disc, outside.File(t, "revs-acornsoft.ssd"), 0o600))
	d := newDesktop(t)
	quit := d.play("Silverstone - Revs", "play", disc, "--view", "original")
	d.see("the menu", blue, whole)
	// The pauses are for the game, which ignores keys while it prints.
	for _, keys := range []string{"1", " ", "20\n", "20\n", " "} {
		d.xdotool("type", strings.ReplaceAll(keys, "\n", "\r"))
		time.Sleep(700 * time.Millisecond)
	}
	sign, highRevs := image.Rect(450, 180, 520, 198), image.Rect(300, 325, 315, 345)
	d.see("the track", green, image.Rect(0, 200, 50, 210))
	d.see("the sign by the start", black, sign)

	d.xdotool("keydown", "t", "keydown", "s")
	d.see("the revs to rise", white, highRevs)
	d.xdotool("keyup", "t", "key", "q")
	d.waitFor("the car to pass the sign", func() bool { return d.find(black, sign).Empty() })
	d.see("the lap timer", yellow, image.Rect(0, 0, screenWidth, 40))
	d.xdotool("keyup", "s", "key", "shift+n")
	d.waitFor("the first menu", func() bool { return d.find(green, image.Rect(0, 200, screenWidth, 260)).Empty() })
	assert.Contains(t, quit(0), "hold T until the engine starts")
}

// showsSmoothView reports whether the yellow of the smooth view's figures is in the top left corner.
func (d *desktop) showsSmoothView() bool {
	const figures = 0xFFD23F
	return !d.find(figures, image.Rect(0, 0, 100, 45)).Empty()
}

func TestTheViewIsRememberedAndCanHaveScanlines(t *testing.T) {
	disc := filepath.Join(t.TempDir(), "revs.ssd")
	require.NoError(t, os.WriteFile(disc, outside.File(t, "revs-acornsoft.ssd"), 0o600))
	sky := image.Rect(5, 150, 50, 170)
	d := newDesktop(t)
	quit := d.play("Silverstone - Revs", "play", disc, "--practice")
	d.waitFor("the smooth view", d.showsSmoothView)
	d.xdotool("key", "v")
	d.see("the original's sky", blue, sky)
	quit(0)

	quit = d.play("Silverstone - Revs", "play", disc, "--practice")
	d.waitFor("the original's sky again", func() bool { return d.find(blue, sky) == sky })
	d.press("Escape Down Return" + strings.Repeat(" Down", 8) + " Return Escape Escape")
	d.waitFor("scanlines", func() bool { return !d.find(green, whole).Empty() && d.find(blue, sky) != sky })
	quit(0)
}

func (d *desktop) seeTitle(title string) {
	d.t.Helper()
	d.waitFor("the title "+title, func() bool { return d.xdotool("getwindowname", d.window) == title })
}

func TestThePickerStartsATrack(t *testing.T) {
	d := newDesktop(t)
	quit := d.play("^Revs$")
	d.see("the first track to be chosen", chosen, image.Rect(12, 55, 18, 75))
	d.xdotool("key", "Down")
	d.see("the second", chosen, image.Rect(12, 90, 18, 110))
	d.xdotool("key", "l")
	d.seeTitle("Larkfield - scout (not Revs)")
	d.waitFor("the smooth view", d.showsSmoothView)
	d.xdotool("key", "v")
	d.see("the plan", green, whole)
	d.xdotool("key", "h")
	inside := image.Rect(0, 4, screenWidth, screenHeight-4)
	d.waitFor("help to cover it", func() bool { return d.find(green, inside).Empty() })
	quit(0)
}

func TestANewcomerIsRacingWithinFiveKeyPresses(t *testing.T) {
	const greenLight = 0x30F060
	disc := filepath.Join(t.TempDir(), "revs.ssd")
	require.NoError(t, os.WriteFile(disc, outside.File(t, "revs-acornsoft.ssd"), 0o600))
	d := newDesktop(t)
	require.NoError(t, d.command("revs", "setup", disc).Run())
	quit := d.play("^Revs$")
	d.see("the question", chosen, whole)
	d.press("Return r Return")
	d.seeTitle("Silverstone - Revs")
	d.waitFor("the grid", d.showsSmoothView)
	d.xdotool("keydown", "Up")
	d.see("the green lights", greenLight, image.Rect(200, 0, 400, 50))

	// That was four presses. A saved state shows what they have led to.
	lib, err := library.OpenIn(d.home)
	require.NoError(t, err)
	launcher := launch.Launcher{Library: lib}
	d.waitFor("the car to be racing", func() bool {
		d.press("5")
		saved, err := filepath.Glob(filepath.Join(d.home, "states/*/*.state"))
		require.NoError(t, err)
		if len(saved) == 0 {
			return false
		}
		g, err := launcher.Launch(t.Context(), launch.Request{Input: saved[len(saved)-1]})
		require.NoError(t, err)
		return g.Session.Telemetry.Racing() && g.Session.Telemetry.Car().KPH() > 60
	})
	quit(0)
}

func TestAWatchedTrackIsRebuiltAndABadOneExplained(t *testing.T) {
	const danger = 0x801010
	d, dir := newDesktop(t), t.TempDir()
	path := filepath.Join(dir, "x.toml")
	// This saves by renaming, as many editors do.
	save := func(path, text string) { require.NoError(t, safefile.Write(path, []byte(text), true)) }
	save(path, string(design.Example("First")))
	quit := d.play("First - scout", "play", "--watch", path)
	save(path, string(design.Example("Second")))
	d.seeTitle("Second - scout (not Revs)")
	save(path, "hook = \"h.asm\"\n"+string(design.Example("Third")))
	d.see("the error", danger, whole)
	d.seeTitle("Second - scout (not Revs)")
	save(filepath.Join(dir, "h.asm"), "RTS\n")
	d.seeTitle("Third - scout (not Revs)")
	d.waitFor("the error to go", func() bool { return d.find(danger, whole).Empty() })
	assert.Contains(t, quit(0), `x.toml:1: cannot read the hook "h.asm"`)
}

func TestWhatIsPlayedInTheWindowReplaysExactly(t *testing.T) {
	dir := t.TempDir()
	played, again := filepath.Join(dir, "played.rec"), filepath.Join(dir, "again.rec")
	d := newDesktop(t)
	quit := d.play("Pinwheel - scout .not Revs.", "play", "--practice", "--record", played,
		"--view", "original")
	d.see("the plan", green, image.Rect(100, 400, 500, 416))
	d.see("the car", red, whole)
	start := d.find(red, whole)
	d.xdotool("keydown", "Up")
	d.see("the car to drive off", red, image.Rect(0, 0, screenWidth, start.Min.Y-4))
	d.xdotool("keyup", "Up")
	quit(0)

	t.Setenv("REVS_HOME", dir)
	require.NoError(t, exec.Command("revs", "run", "--input", played, "--record", again).Run())
	first, err := os.ReadFile(played)
	require.NoError(t, err)
	second, err := os.ReadFile(again)
	require.NoError(t, err)
	assert.Contains(t, string(first), " press s\n")
	assert.Equal(t, string(first), string(second))
}
