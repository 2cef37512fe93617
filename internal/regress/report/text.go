// Package report writes the results of tests for people and for CI servers.
package report

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
)

// Verdict is a result in a word.
func Verdict(r *regress.Result) string {
	switch {
	case r.OK:
		return "PASS"
	case r.Error != "":
		return "ERROR"
	}
	return "FAIL"
}

// facts gives what a test measured, a sentence to each.
func facts(r *regress.Result) (lines []string) {
	if lap := r.Lap; lap != nil {
		lines = append(lines, fmt.Sprintf("Lap %s, top speed %.0f km/h. Slowest at %v: %.1f frames a second.",
			lap.Time, lap.TopKPH, lap.SlowestPlace, lap.SlowestFPS))
		advice := fmt.Sprintf("a timer adjustment of %d would make it true (it is %d)", lap.TrueTimerAdjust, lap.TimerAdjust)
		switch lap.TrueTimerAdjust {
		case game.TimerOff:
			advice = fmt.Sprintf("the nearest it can come is with the timer adjustment off, at 255 (it is %d)", lap.TimerAdjust)
		case lap.TimerAdjust:
			advice = fmt.Sprintf("its timer adjustment of %d is right", lap.TimerAdjust)
		}
		lines = append(lines, fmt.Sprintf("The clock gave %.1f s for a real %.1f s; %s.", lap.Seconds, lap.RealSeconds, advice))
	}
	switch {
	case r.Updated:
		lines = append(lines, "Wrote the baseline "+r.Baseline+".")
	case r.OK && r.Baseline != "":
		lines = append(lines, "Matches the baseline "+r.Baseline+".")
	}
	if c := r.Coverage; c != nil && c.Instructions > 0 {
		lines = append(lines, fmt.Sprintf("The hook ran %d of its %d instructions, and its branches went %d of their %d ways.",
			c.InstructionsRun, c.Instructions, c.WaysRun, c.Ways))
	}
	return lines
}

var blames = map[regress.Blame]string{
	regress.BlameTrack: "broken track", regress.BlameDriver: "the autopilot could not drive it", regress.BlameChange: "changed",
}

// headline says what a failure is.
func headline(f *regress.Failure) string {
	return fmt.Sprintf("%s (%s): %s", f.Step, blames[f.Blame], f.Message)
}

// details gives the rest of a failure, a line to each part.
func details(f *regress.Failure) (lines []string) {
	for _, part := range [][2]string{
		{"Where", f.Where()}, {"Cure", f.Cure}, {"Screenshot", f.ScreenshotFile}, {"Recording", f.RecordingFile},
	} {
		if part[1] != "" {
			lines = append(lines, part[0]+": "+part[1])
		}
	}
	return lines
}

// Text gives a result for a terminal. With verbose it lists every gap in the hook's coverage.
func Text(r *regress.Result, progress string, verbose bool) string {
	const mostFailures, mostGaps = 8, 6
	var out strings.Builder
	line := func(indent int, text string) { fmt.Fprintf(&out, "%*s%s\n", 6+2*indent, "", text) }
	title := r.Name
	if r.From != "" && r.From != r.Name {
		title += " (" + r.From + ")"
	}
	fmt.Fprintf(&out, "%-5s %s %s\n", Verdict(r), progress, title)
	if r.Error != "" {
		line(0, r.Error)
	}
	for i, f := range r.Failures {
		if i == mostFailures && !verbose {
			line(0, fmt.Sprintf("and %d more; --verbose lists them", len(r.Failures)-i))
			break
		}
		line(0, headline(f))
		for _, detail := range details(f) {
			line(1, detail)
		}
	}
	for _, fact := range facts(r) {
		line(0, fact)
	}
	if c := r.Coverage; c != nil && (r.OK || verbose) {
		for i, gap := range c.Gaps {
			if i == mostGaps && !verbose {
				line(1, fmt.Sprintf("and %d more; --verbose lists them", len(c.Gaps)-i))
				break
			}
			line(1, fmt.Sprintf("&%04X %-12s %s", gap.Address, gap.Instruction, gap.Why))
		}
	}
	for _, note := range r.Notes {
		line(0, "Note: "+note)
	}
	return out.String()
}
