package main

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/scene"
)

// viewFlags choose the picture.
type viewFlags struct {
	view, cameraName, ghost string
	camera                  scene.Camera
}

func (f *viewFlags) register(cmd *cobra.Command, usualView string) {
	flags := cmd.Flags()
	flags.StringVar(&f.view, "view", "", "show `VIEW`: original or smooth (default: "+usualView+")")
	flags.StringVar(&f.cameraName, "camera", "", "use the smooth view's `CAMERA`: cockpit, chase or trackside")
	flags.StringVar(&f.ghost, "ghost", "", "show the fastest lap of the recording in `FILE` as a ghost")
	_ = cmd.RegisterFlagCompletionFunc("view", cobra.FixedCompletions(
		[]string{settings.OriginalView, settings.SmoothView}, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.RegisterFlagCompletionFunc("camera", cobra.FixedCompletions(
		[]string{"cockpit", "chase", "trackside"}, cobra.ShellCompDirectiveNoFileComp))
}

// check reads the flags. Asking for a camera or a ghost is asking for the smooth view.
func (f *viewFlags) check(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	f.view = strings.ToLower(f.view)
	if given("view") && f.view != settings.OriginalView && f.view != settings.SmoothView {
		return fmt.Errorf("--view takes original or smooth, not %q", f.view)
	}
	if given("camera") {
		camera, err := scene.ParseCamera(f.cameraName)
		if err != nil {
			return fmt.Errorf("--camera: %w", err)
		}
		f.camera = camera
		f.cameraName = camera.String()
	}
	if given("ghost") && f.ghost == "" {
		return errors.New("--ghost needs the file of a recording")
	}
	if given("camera") || given("ghost") {
		if f.view == settings.OriginalView {
			return errors.New("--camera and --ghost are for the smooth view, so they do not go with --view original")
		}
		f.view = settings.SmoothView
	}
	return nil
}

func (f *viewFlags) smooth() bool { return f.view == settings.SmoothView }

// The sizes of a smooth screenshot.
const (
	usualSize                 = "1280x720"
	shortestSide, longestSide = 16, 8192
)

func parseSize(text string) (image.Point, error) {
	widthText, heightText, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(text), "×", "x"), "x")
	width, _ := strconv.Atoi(widthText)
	height, _ := strconv.Atoi(heightText)
	if min(width, height) < shortestSide || max(width, height) > longestSide {
		return image.Point{}, fmt.Errorf("--size takes WxH, as in %s, with each from %d to %d, not %q",
			usualSize, shortestSide, longestSide, text)
	}
	return image.Pt(width, height), nil
}

// smoothScreenshot returns the output for --screenshot in the smooth view. Where that view has nothing to
// draw, the file has the game's own picture, and a warning says why.
func (a *app) smoothScreenshot(path string, view *launch.SmoothView, size image.Point, camera scene.Camera) output {
	write := func(file *safefile.File) error {
		picture, err := view.Draw(size, camera)
		if errors.Is(err, launch.ErrNotOnTrack) {
			err = fmt.Errorf("%w (--practice and --autopilot take it there)", err)
		}
		if err != nil {
			a.warn(fmt.Sprintf("%v, so %s has the game's own picture", err, path))
			picture = view.Original(size)
		}
		return png.Encode(file, picture)
	}
	return output{path, func(file *safefile.File) func() error {
		return func() error { return write(file) }
	}}
}
