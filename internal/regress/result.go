package regress

import (
	"fmt"
	"strings"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/trackfile"
)

// The steps of a test, in order. The names appear in reports.
const (
	StepChecks   = "checks"
	StepStartUp  = "start-up"
	StepLap      = "flying lap"
	StepPicture  = "picture"
	StepWrongWay = "wrong way"
	StepPits     = "pit stop"
	StepCrash    = "crash"
	StepReverse  = "reversing"
	StepRace     = "race"
	StepBaseline = "baseline"
)

// Status is how a step went.
type Status string

// The ways that a step can go.
const (
	Passed  Status = "passed"
	Failed  Status = "failed"
	Skipped Status = "skipped"
)

// Step is one part of a test.
type Step struct {
	Name   string `json:"name"`
	Status Status `json:"status"`
}

// Blame says whose fault a failure is.
type Blame string

// What a failure can be blamed on.
const (
	// BlameTrack is for a track that is broken.
	BlameTrack Blame = "track"
	// BlameDriver is for a track that the autopilot could not drive, though no fault was found in it.
	BlameDriver Blame = "driver"
	// BlameChange is for a track that differs from its baseline.
	BlameChange Blame = "change"
)

// The kinds of failure that this package finds. The static checks and [game.FaultKind] have the others.
const (
	kindNoRoad     = "no-road"
	kindNotTimed   = "not-timed"
	kindCarJump    = "car-jump"
	kindRoadJump   = "road-jump"
	kindRoadLost   = "road-lost"
	kindStuck      = "stuck"
	kindRivalStuck = "rival-stuck"
	kindMisdrawn   = "misdrawn"
	kindUndriven   = "undriven"

	// These are differences from the baseline.
	kindRoad    = "road"
	kindPatches = "patches"
	kindSplit   = "split"
	kindPicture = "picture"
)

// Failure is something wrong that a test has found.
type Failure struct {
	Step    string `json:"step"`
	Kind    string `json:"kind"`
	Blame   Blame  `json:"blame"`
	Message string `json:"message"`
	Cure    string `json:"cure,omitempty"`

	// These say where and when it happened. Each is left empty if it does not apply.
	Place       *game.Place `json:"place,omitempty"`
	Address     *uint16     `json:"address,omitempty"` // of the byte in the track
	PC          *uint16     `json:"pc,omitempty"`
	Symbol      string      `json:"symbol,omitempty"`
	LastInTrack uint16      `json:"last_in_track,omitempty"` // the last of the track's instructions to run
	Cycle       uint64      `json:"cycle,omitempty"`

	// These say the same in the author's terms. All but Metres need the track's source.
	Metres   *int           `json:"metres,omitempty"` // from the start line to Place
	Source   *Origin        `json:"source,omitempty"`
	Code     *game.CodeLine `json:"code,omitempty"`      // of PC or, if there is none, of Address
	LastCode *game.CodeLine `json:"last_code,omitempty"` // of LastInTrack
	// Overwrite is the store that had damaged the track's code, if one had.
	Overwrite *Overwrite `json:"overwrite,omitempty"`

	// Picture is a PNG of the screen at the failure, and Recording holds the inputs that lead there.
	// Picture is nil if the screen was blank.
	Picture, Recording []byte `json:"-"`
	// Before and After are PNGs of the view in the baseline and now, if the two laps differ.
	Before, After []byte `json:"-"`
	// ScreenshotFile and RecordingFile are set by [Result.SaveEvidence].
	ScreenshotFile string `json:"screenshot,omitempty"`
	RecordingFile  string `json:"recording,omitempty"`
}

// Where returns the place and time of the failure in words.
func (f *Failure) Where() string {
	var parts []string
	if f.Code != nil {
		parts = append(parts, f.Code.String())
	}
	if f.Source != nil {
		parts = append(parts, f.Source.String())
	}
	if f.Place != nil {
		parts = append(parts, f.Place.String())
	}
	if f.Metres != nil {
		parts = append(parts, describeMetres(*f.Metres))
	}
	if f.Address != nil {
		parts = append(parts, fmt.Sprintf("byte &%04X", *f.Address))
	}
	if f.PC != nil {
		pc := fmt.Sprintf("PC &%04X", *f.PC)
		if f.Symbol != "" {
			pc += " (" + f.Symbol + ")"
		}
		parts = append(parts, pc)
	}
	if f.LastInTrack != 0 && (f.PC == nil || f.LastInTrack != *f.PC) {
		parts = append(parts, "the track's code last ran at "+describeCode(f.LastInTrack, f.LastCode))
	}
	if f.Cycle != 0 {
		parts = append(parts, fmt.Sprintf("%.2f s after switching on", seconds(f.Cycle)))
	}
	return strings.Join(parts, "; ")
}

// Lap is what the flying lap measured.
type Lap struct {
	// Time and Seconds are the lap time by the game's clock.
	Time    string  `json:"time"`
	Seconds float64 `json:"seconds"`
	// RealSeconds is how long the lap takes on a real machine.
	RealSeconds  float64    `json:"real_seconds"`
	TopKPH       float64    `json:"top_kph"`
	Retries      int        `json:"retries"`
	SlowestFPS   float64    `json:"slowest_fps"`
	SlowestPlace game.Place `json:"slowest_place"`
	// TimerAdjust is the track's setting, and TrueTimerAdjust is the one that would make the clock true.
	TimerAdjust     byte `json:"timer_adjust"`
	TrueTimerAdjust byte `json:"true_timer_adjust"`
}

// Result is the outcome of testing one track.
type Result struct {
	Name string `json:"name"`
	From string `json:"from"`
	OK   bool   `json:"ok"`
	// Error is what kept the test from running, such as an unreadable file.
	Error    string               `json:"error,omitempty"`
	Engine   string               `json:"engine,omitempty"`
	Steps    []Step               `json:"steps"`
	Failures []*Failure           `json:"failures"`
	Notes    []string             `json:"notes"`
	Lap      *Lap                 `json:"lap,omitempty"`
	Coverage *game.CoverageReport `json:"coverage,omitempty"`
	// Races holds what the other cars did in each session that was watched to its end.
	Races []Race `json:"races,omitempty"`
	// Unraced names the classes whose race the autopilot could not qualify for, or keep going in.
	Unraced []string `json:"unraced,omitempty"`
	// Baseline is the file that was compared with or written.
	Baseline string `json:"baseline,omitempty"`
	// BaselineVersion is the version of that file's format.
	BaselineVersion int `json:"baseline_version,omitempty"`
	// FileChanged is true if the baseline was made from a track with other bytes.
	FileChanged bool `json:"file_changed,omitempty"`
	// Updated is true if the baseline was written.
	Updated bool `json:"updated,omitempty"`

	// Warnings are those that the track's source gave when it was built. They are also the first Notes.
	Warnings []string `json:"warnings,omitempty"`

	// Elapsed is the real time that the test took, and StepTimes is that of each step that ran. They vary
	// from run to run, so the JSON leaves them out.
	Elapsed   time.Duration            `json:"-"`
	StepTimes map[string]time.Duration `json:"-"`

	// Reports draw these. Trace is the flying lap or, if that failed, as much as was driven.
	Road   trackfile.Road     `json:"-"`
	Course *autopilot.Course  `json:"-"`
	Trace  []autopilot.Sample `json:"-"`
	Views  []View             `json:"-"`
}

// NewResult returns the result of a test that has not been run.
func NewResult(name, from string) *Result {
	return &Result{
		Name:      name,
		From:      from,
		Steps:     []Step{},
		Failures:  []*Failure{},
		Notes:     []string{},
		StepTimes: map[string]time.Duration{},
	}
}

// withoutMedia returns a copy of the result that holds no picture, recording, road or trace.
func (r *Result) withoutMedia() *Result {
	small := *r
	small.Road = nil
	small.Course = nil
	small.Trace = nil
	small.Views = nil
	small.Failures = make([]*Failure, len(r.Failures))
	for i, failure := range r.Failures {
		f := *failure
		f.Picture, f.Recording = nil, nil
		f.Before, f.After = nil, nil
		small.Failures[i] = &f
	}
	return &small
}
