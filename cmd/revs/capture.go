package main

import (
	"errors"
	"image"
	"image/color"
	"image/png"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/player"
	"github.com/revs-emu/revs/internal/safefile"
	"github.com/revs-emu/revs/internal/wav"
)

// captureFlags name the files that a run leaves.
type captureFlags struct {
	screenshot, dumpRAM, wav string
	force                    bool
}

func (f *captureFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.screenshot, "screenshot", "", "write the last complete field to `PNG`")
	cmd.Flags().StringVar(&f.dumpRAM, "dump-ram", "", "write the 32 KiB of RAM to `FILE`")
	cmd.Flags().StringVar(&f.wav, "wav", "", "record the sound in `FILE`")
	forceFlag(cmd, &f.force)
}

func forceFlag(cmd *cobra.Command, force *bool) {
	cmd.Flags().BoolVarP(force, "force", "f", false, "replace files that already exist")
}

// capture is files that were opened before a run, so that a bad name is found
// at once, and are finished after it.
type capture []capturedFile

type capturedFile struct {
	*safefile.File
	finish func() error
}

func (f *captureFlags) start(m *bbc.Machine) (c capture, err error) {
	taken := map[string]bool{}
	for _, output := range []struct {
		path  string
		begin func(*bbc.Machine, *safefile.File) (finish func() error)
	}{{f.screenshot, beginScreenshot}, {f.dumpRAM, beginDump}, {f.wav, beginWAV}} {
		if output.path == "" {
			continue
		}
		if taken[filepath.Clean(output.path)] {
			return c, errors.New(output.path + " is named for two outputs")
		}
		taken[filepath.Clean(output.path)] = true
		file, err := safefile.Create(output.path, f.force)
		if err != nil {
			return c, err
		}
		c = append(c, capturedFile{file, output.begin(m, file)})
	}
	return c, nil
}

func beginScreenshot(m *bbc.Machine, file *safefile.File) func() error {
	// Black, if the run ends before its first field does.
	still := &player.Still{Paletted: *image.NewPaletted(image.Rect(0, 0, 640, 512), color.Palette{color.Black})}
	m.OnField(still.Keep)
	return func() error { return png.Encode(file, &still.Paletted) }
}

func beginDump(m *bbc.Machine, file *safefile.File) func() error {
	return func() error {
		_, err := file.Write(m.RAM())
		return err
	}
}

func beginWAV(m *bbc.Machine, file *safefile.File) func() error {
	writer := wav.NewWriter(file, bbc.SampleRate)
	m.OnSound(writer.Add)
	return func() error {
		m.OnSound(nil)
		return writer.Close()
	}
}

func (c capture) finish() error {
	for _, file := range c {
		if err := file.finish(); err != nil {
			return err
		}
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (c capture) discard() {
	for _, file := range c {
		file.Discard()
	}
}
