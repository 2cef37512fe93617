package game

import (
	"slices"
	"strings"
)

// scriptStep waits for some words to show on the mode 7 screen, and types its answer.
type scriptStep struct{ prompt, answer string }

const continuePrompt = "SPACE BAR"

var practiceScript = []scriptStep{
	{"PRACTICE", "1"}, {continuePrompt, " "}, {"rear", "20\n"}, {"front", "20\n"}, {continuePrompt, " "},
}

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
	if len(s.script) == 0 || !s.loaded || s.Typist.Waiting() > 0 {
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
