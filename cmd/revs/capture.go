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

// output is a file that may have been asked for, and how to start filling it.
type output struct {
	path  string
	begin func(*safefile.File) (finish func() error)
}

func (f *captureFlags) outputs(m *bbc.Machine) []output {
	of := func(path string, begin func(*bbc.Machine, *safefile.File) func() error) output {
		return output{path, func(file *safefile.File) func() error { return begin(m, file) }}
	}
	return []output{of(f.screenshot, beginScreenshot), of(f.dumpRAM, beginDump), of(f.wav, beginWAV)}
}

func (c *capture) create(force bool, outputs []output) error {
	taken := map[string]bool{}
	for _, output := range outputs {
		if output.path == "" {
			continue
		}
		if taken[filepath.Clean(output.path)] {
			return errors.New(output.path + " is named for two outputs")
		}
		taken[filepath.Clean(output.path)] = true
		file, err := safefile.Create(output.path, force)
		if err != nil {
			return err
		}
		*c = append(*c, capturedFile{file, output.begin(file)})
	}
	return nil
}

func beginScreenshot(m *bbc.Machine, file *safefile.File) func() error {
	still := picture.Blank()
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

func (c *capture) discard() {
	for _, file := range *c {
		file.Discard()
	}
}
