package game

import (
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/racing"
)

// scriptStep waits for some words to show on the mode 7 screen, and types its answer.
type scriptStep struct{ prompt, answer string }

const continuePrompt = "SPACE BAR"

// Wings is the setting of both wings whenever the session works the menus.
const Wings = racing.Wings

var (
	wingsAnswer    = strconv.Itoa(Wings) + "\n"
	pitsScript     = []scriptStep{{"rear", wingsAnswer}, {"front", wingsAnswer}, {continuePrompt, " "}}
	practiceScript = append([]scriptStep{{"PRACTICE", "1"}, {continuePrompt, " "}}, pitsScript...)

	qualifyingScript = append([]scriptStep{
		{"COMPETITION", "2 "}, {"CLASS OF", "1 "}, {"DURATION OF", "1 "}, {"NAME OF", "Auto\n"},
	}, pitsScript...)
	raceScript = append([]scriptStep{
		{"ANOTHER", "2 "}, {"STANDARD OF", " "}, {"GRID POSITIONS", ""}, {continuePrompt, " "}, {"NUMBER OF LAPS", "1 "}, {"Auto", " "},
	}, pitsScript...)
)

// LeavePits has the session answer the questions in the pits, when they come.
func (s *Session) LeavePits() { s.script, s.stepAge = pitsScript, 0 }

// Qualify has it work the first menus into qualifying for a Novice race.
func (s *Session) Qualify() { s.script, s.stepAge = qualifyingScript, 0 }

// Race has it work the menus that follow qualifying, as far as the grid.
func (s *Session) Race() { s.script, s.stepAge = raceScript, 0 }

// Practice has the session work the first menus into a practice lap, with both
// wings at 20, as it runs. After that it touches nothing.
func (s *Session) Practice() {
	s.script, s.stepAge = practiceScript, 0
	if s.Engine.Name == Scout {
		s.script = practiceScript[len(practiceScript)-1:]
	}
}

// Shows says whether the mode 7 screen has some words on it.
func (s *Session) Shows(words string) bool {
	return slices.ContainsFunc(s.Machine.Text(), func(row string) bool { return strings.Contains(row, words) })
}

func (s *Session) followScript() {
	// A prompt comes before the rest of its screen, and before the game empties
	// the keyboard's buffer or waits for SPACE to be let go.
	const patience = 5
	if len(s.script) == 0 || s.phase == Booting || s.Typist.Waiting() > 0 {
		return
	}
	if s.stepAge == 0 && !s.Shows(s.script[0].prompt) {
		return
	}
	if s.stepAge++; s.stepAge == patience {
		_ = s.Typist.Type(s.script[0].answer) // all on the keyboard
		s.script, s.stepAge = s.script[1:], 0
	}
}
