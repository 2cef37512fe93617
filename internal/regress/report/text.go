package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
)

// Verdict returns PASS, FAIL, or ERROR for a track that could not be tested.
func Verdict(r *regress.Result) string {
	switch {
	case r.OK:
		return "PASS"
	case r.Error != "":
		return "ERROR"
	default:
		return "FAIL"
	}
}

// facts returns what a test measured, as sentences.
func facts(r *regress.Result) []string {
	var lines []string
	if lap := r.Lap; lap != nil {
		speed := fmt.Sprintf("Lap %s, top speed %.0f km/h. Slowest at %v: %.1f frames a second.",
			lap.Time, lap.TopKPH, lap.SlowestPlace, lap.SlowestFPS)
		clock := fmt.Sprintf("The clock gave %.1f s for a real %.1f s; %s.",
			lap.Seconds, lap.RealSeconds, timerAdvice(lap))
		lines = append(lines, speed, clock)
	}
	lines = append(lines, r.RaceFacts()...)
	lines = append(lines, r.BaselineFacts()...)
	if c := r.Coverage; c != nil && c.Instructions > 0 {
		lines = append(lines, fmt.Sprintf(
			"The hook ran %d of its %d instructions, and its branches went %d of their %d ways.",
			c.InstructionsRun, c.Instructions, c.WaysRun, c.Ways))
	}
	return lines
}

// timerAdvice says how the track's timer adjustment could make the game's clock true.
func timerAdvice(lap *regress.Lap) string {
	switch lap.TrueTimerAdjust {
	case game.TimerOff:
		return fmt.Sprintf("the nearest it can come is with the timer adjustment off, at %d (it is %d)",
			game.TimerOff, lap.TimerAdjust)
	case lap.TimerAdjust:
		return fmt.Sprintf("its timer adjustment of %d is right", lap.TimerAdjust)
	default:
		return fmt.Sprintf("a timer adjustment of %d would make it true (it is %d)",
			lap.TrueTimerAdjust, lap.TimerAdjust)
	}
}

var blameWords = map[regress.Blame]string{
	regress.BlameTrack:  "broken track",
	regress.BlameDriver: "the autopilot could not drive it",
	regress.BlameChange: "changed",
}

// headline returns a failure's step, blame and message in one line.
func headline(f *regress.Failure) string {
	return fmt.Sprintf("%s (%s): %s", f.Step, blameWords[f.Blame], f.Message)
}

// details returns the lines that follow a failure's headline.
func details(f *regress.Failure) []string {
	var lines []string
	add := func(label, text string) {
		if text != "" {
			lines = append(lines, label+": "+text)
		}
	}
	add("Where", f.Where())
	if f.Overwrite != nil {
		add("Cause", f.Overwrite.String())
	}
	add("Cure", f.Cure)
	add("Screenshot", f.ScreenshotFile)
	add("Recording", f.RecordingFile)
	return lines
}

// describeGap returns a line for a gap in the hook's coverage.
func describeGap(gap game.Gap) string {
	text := fmt.Sprintf("&%04X %-12s %s", gap.Address, gap.Instruction, gap.Why)
	if gap.Code != nil {
		text += fmt.Sprintf(" (%v)", gap.Code)
	}
	return text
}

// Text returns a result as lines for a terminal. progress, such as "[2/6]", goes in the first line.
// Unless verbose is set, long lists of warnings, failures and gaps in the hook's coverage are cut short.
func Text(r *regress.Result, progress string, verbose bool) string {
	const (
		maxWarnings = 8
		maxFailures = 8
		maxGaps     = 6
		indent      = "      " // to line up after the verdict
		deepIndent  = indent + "  "
		more        = "and %d more; --verbose lists them\n"
	)
	var out strings.Builder
	title := r.Name
	if r.From != "" && r.From != r.Name {
		title += " (" + r.From + ")"
	}
	fmt.Fprintf(&out, "%-5s %s %s\n", Verdict(r), progress, title)
	if r.Error != "" {
		fmt.Fprintln(&out, indent+r.Error)
	}
	for i, warning := range r.Warnings {
		if i == maxWarnings && !verbose {
			fmt.Fprintf(&out, indent+more, len(r.Warnings)-i)
			break
		}
		fmt.Fprintln(&out, indent+"WARNING: "+warning)
	}
	for i, f := range r.Failures {
		if i == maxFailures && !verbose {
			fmt.Fprintf(&out, indent+more, len(r.Failures)-i)
			break
		}
		fmt.Fprintln(&out, indent+headline(f))
		for _, detail := range details(f) {
			fmt.Fprintln(&out, deepIndent+detail)
		}
	}
	for _, fact := range facts(r) {
		fmt.Fprintln(&out, indent+fact)
	}
	if r.Coverage != nil && (r.OK || verbose) {
		for i, gap := range r.Coverage.Gaps {
			if i == maxGaps && !verbose {
				fmt.Fprintf(&out, deepIndent+more, len(r.Coverage.Gaps)-i)
				break
			}
			fmt.Fprintln(&out, deepIndent+describeGap(gap))
		}
	}
	for _, note := range r.Notes {
		if !slices.Contains(r.Warnings, note) {
			fmt.Fprintln(&out, indent+"Note: "+note)
		}
	}
	return out.String()
}
