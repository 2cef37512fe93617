package main

import (
	"errors"
	"image/png"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/base/wav"
)

// captureFlags name the files that a run writes.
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

// capture is a set of files that are created before a run, so that a bad name is found at once, and
// finished after it. Call discard in any case.
type capture []capturedFile

type capturedFile struct {
	*safefile.File
	finish func() error
}

// output is a file that a flag can ask for.
type output struct {
	// path is empty if the file is not wanted.
	path string
	// begin is called before the run. It returns a function that completes the file after the run.
	begin func(*safefile.File) (finish func() error)
}

// outputs returns the files that capture a machine's screen, memory and sound. They call warn if the
// screenshot turns out blank.
func (f *captureFlags) outputs(m *bbc.Machine, warn func(...string)) []output {
	return []output{
		{f.screenshot, func(file *safefile.File) func() error { return beginScreenshot(m, file, warn) }},
		{f.dumpRAM, func(file *safefile.File) func() error { return beginDump(m, file) }},
		{f.wav, func(file *safefile.File) func() error { return beginWAV(m, file) }},
	}
}

// create creates and begins each output that has a path. With force, it may replace existing files.
func (c *capture) create(force bool, outputs []output) error {
	taken := map[string]bool{}
	for _, output := range outputs {
		if output.path == "" {
			continue
		}
		path := filepath.Clean(output.path)
		if taken[path] {
			return errors.New(output.path + " is named for two outputs")
		}
		taken[path] = true
		file, err := safefile.Create(output.path, force)
		if err != nil {
			return err
		}
		*c = append(*c, capturedFile{File: file, finish: output.begin(file)})
	}
	return nil
}

func beginScreenshot(m *bbc.Machine, file *safefile.File, warn func(...string)) func() error {
	still := picture.Blank()
	m.OnField(still.Keep)
	return func() error {
		if picture.IsBlank(still) {
			warn("the screen was blank when the run stopped, so the screenshot is too")
		}
		return png.Encode(file, &still.Paletted)
	}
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

// finish completes each file, and gives it its name.
func (c *capture) finish() error {
	for _, file := range *c {
		if err := file.finish(); err != nil {
			return err
		}
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// discard removes any file that has not been finished.
func (c *capture) discard() {
	for _, file := range *c {
		file.Discard()
	}
}
