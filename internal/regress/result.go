package regress

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/trackfile"
)

// The steps of a test, in order. The names appear in reports.
const (
	StepChecks   = "checks"
	StepStartUp  = "start-up"
	StepLap      = "flying lap"
	StepWrongWay = "wrong way"
	StepPits     = "pit stop"
	StepCrash    = "crash"
	StepReverse  = "reversing"
	StepRace     = "race"
	StepBaseline = "baseline"
)

// Status is how a step went.
type Status string

// The statuses.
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

// The parties.
const (
	// BlameTrack is for a track that is broken.
	BlameTrack Blame = "track"
	// BlameDriver is for one with no fault found, which the autopilot could not drive.
	BlameDriver Blame = "driver"
	// BlameChange is for one that differs from its baseline.
	BlameChange Blame = "change"
)

// Failure is something that a test has found.
type Failure struct {
	Step    string `json:"step"`
	Kind    string `json:"kind"`
	Blame   Blame  `json:"blame"`
	Message string `json:"message"`
	Cure    string `json:"cure,omitempty"`

	// Where and when, as far as each applies.
	Place       *game.Place `json:"place,omitempty"`
	Address     *uint16     `json:"address,omitempty"` // of the byte in the track
	PC          *uint16     `json:"pc,omitempty"`
	Symbol      string      `json:"symbol,omitempty"`
	LastInTrack uint16      `json:"last_in_track,omitempty"` // the last of its instructions to run
	Cycle       uint64      `json:"cycle,omitempty"`

	// The evidence: a PNG of the screen, a recording, and PNGs of the view in the
	// baseline and now.
	Picture, Recording, Before, After []byte `json:"-"`
	// The files that the caller has put it in.
	ScreenshotFile string `json:"screenshot,omitempty"`
	RecordingFile  string `json:"recording,omitempty"`
}

// Where says where and when in words.
func (f *Failure) Where() string {
	var parts []string
	if f.Place != nil {
		parts = append(parts, f.Place.String())
	}
	if f.Address != nil {
		parts = append(parts, fmt.Sprintf("byte &%04X", *f.Address))
	}
	if f.PC != nil {
		parts = append(parts, strings.TrimSuffix(fmt.Sprintf("PC &%04X (%s)", *f.PC, f.Symbol), " ()"))
	}
	if f.LastInTrack != 0 && (f.PC == nil || f.LastInTrack != *f.PC) {
		parts = append(parts, fmt.Sprintf("the track's code last ran at &%04X", f.LastInTrack))
	}
	if f.Cycle != 0 {
		parts = append(parts, fmt.Sprintf("%.2f s after switching on", seconds(f.Cycle)))
	}
	return strings.Join(parts, "; ")
}

// Lap is what the flying lap measured.
type Lap struct {
	Time    string  `json:"time"` // by the game's clock
	Seconds float64 `json:"seconds"`
	// RealSeconds is how long it takes a real machine.
	RealSeconds  float64    `json:"real_seconds"`
	TopKPH       float64    `json:"top_kph"`
	Retries      int        `json:"retries"`
	SlowestFPS   float64    `json:"slowest_fps"`
	SlowestPlace game.Place `json:"slowest_place"`
	// TimerAdjust is the track's, and TrueTimerAdjust would make the clock true.
	TimerAdjust     byte `json:"timer_adjust"`
	TrueTimerAdjust byte `json:"true_timer_adjust"`
}

// Result is a track's test.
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
	// Baseline is the file that was compared with or written.
	Baseline string `json:"baseline,omitempty"`
	Updated  bool   `json:"updated,omitempty"`

	// What reports draw: the road, and the flying lap or as much as was driven.
	Road   trackfile.Road     `json:"-"`
	Course *autopilot.Course  `json:"-"`
	Trace  []autopilot.Sample `json:"-"`
}

// NewResult gives the result of a test that has not been run.
func NewResult(name, from string) *Result {
	return &Result{Name: name, From: from, Steps: []Step{}, Failures: []*Failure{}, Notes: []string{}}
}
