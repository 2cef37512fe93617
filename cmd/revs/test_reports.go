package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/regress/report"
)

// reportFlags name the files that "revs test" writes.
type reportFlags struct {
	html, junit, evidence string
	force                 bool
}

func (f *reportFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.html, "html", "", "write a report as one web page, in `FILE`")
	flags.StringVar(&f.junit, "junit", "", "write a report as JUnit XML, in `FILE`")
	flags.StringVar(&f.evidence, "evidence", "revs-failures",
		"keep each failure's screenshot and recording in `FOLDER`")
	forceFlag(cmd, &f.force)
}

// reports are the report files that were asked for.
type reports struct {
	capture
	page *report.Page // nil without --html
}

// open creates the files. By the time that they are finished, summary must hold every result.
func (r *reports) open(flags reportFlags, summary *regress.Summary) error {
	beginJUnit := func(file *safefile.File) func() error {
		return func() error { return report.JUnit(file, summary.Tracks) }
	}
	var pageErr error
	beginPage := func(file *safefile.File) func() error {
		r.page, pageErr = report.NewPage(file)
		return func() error { return r.page.End(summary) }
	}
	err := r.create(flags.force, []output{{flags.junit, beginJUnit}, {flags.html, beginPage}})
	return errors.Join(err, pageErr)
}

// add writes a result to the web page, if there is one.
func (r *reports) add(result *regress.Result) error {
	if r.page == nil {
		return nil
	}
	return r.page.Add(result)
}
