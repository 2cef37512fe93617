package main

import (
	"bufio"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/regress/report"
)

// reportFlags name what a test leaves.
type reportFlags struct {
	html, junit, evidence string
	force                 bool
}

func (f *reportFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.html, "html", "", "write a report as one web page, in `FILE`")
	cmd.Flags().StringVar(&f.junit, "junit", "", "write a report as JUnit XML, in `FILE`")
	cmd.Flags().StringVar(&f.evidence, "evidence", "revs-failures", "keep each failure's screenshot and recording in `FOLDER`")
	forceFlag(cmd, &f.force)
}

// saveEvidence names files by their content, so that none ever needs replacing.
func (f *reportFlags) saveEvidence(r *regress.Result) error {
	for _, failure := range r.Failures {
		if failure.Recording == nil {
			continue
		}
		if err := os.MkdirAll(f.evidence, 0o777); err != nil {
			return err
		}
		digest := replay.Digest(slices.Concat(failure.Recording, failure.Picture))
		stem := filepath.Join(f.evidence, strings.ReplaceAll(library.FileName(r.Name), " ", "-")+"-"+digest[:8])
		for path, data := range map[string][]byte{stem + ".png": failure.Picture, stem + ".rec": failure.Recording} {
			if err := safefile.Write(path, data, false); err != nil && !errors.Is(err, fs.ErrExist) {
				return err
			}
		}
		failure.ScreenshotFile, failure.RecordingFile = stem+".png", stem+".rec"
	}
	return nil
}

// reports are files that were opened before the tests, so that a bad name is found at once.
type reports struct {
	capture
	page *report.Page
	all  *testResult
}

func (f *reportFlags) open() (*reports, error) {
	r := new(reports)
	var pageErr error
	err := r.create(f.force, []output{
		{f.junit, func(file *safefile.File) func() error {
			return func() error { return cmp.Or(report.JUnit(file, r.all.tracks.All), r.all.tracks.Err()) }
		}},
		{f.html, func(file *safefile.File) func() error {
			out := bufio.NewWriter(file)
			r.page, pageErr = report.NewPage(out)
			return func() error {
				return errors.Join(r.page.End(r.all.summary(), r.all.tracks.All), r.all.tracks.Err(), out.Flush())
			}
		}},
	})
	return r, errors.Join(err, pageErr)
}

func (r *reports) add(result *regress.Result) error {
	if r.page == nil {
		return nil
	}
	return r.page.Add(result)
}

func (r *reports) finish(all *testResult) error {
	r.all = all
	return r.capture.finish()
}
