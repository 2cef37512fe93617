package game

import (
	"regexp"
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

// Compete has it choose a competition, and leaves the rest to the player.
func (s *Session) Compete() { s.script, s.stepAge = []scriptStep{{"COMPETITION", "2 "}}, 0 }

// Scripted says whether it is still working the menus.
func (s *Session) Scripted() bool { return len(s.script) > 0 || s.Typist.Waiting() > 0 }

// Question is what the game's menus are waiting for.
type Question struct {
	Name, Wing bool
	// Choices is how many a menu has. With none of these, SPACE goes on.
	Choices int
	// Chosen says that one has been, and SPACE will take it.
	Chosen bool
}

var choiceRow = regexp.MustCompile(`^ {6,}[1-3] {2,}\S`)

// Question reads the mode 7 screen.
func (s *Session) Question() (q Question) {
	rows := s.Machine.Text()
	text := strings.Join(rows, "\n")
	for _, row := range rows {
		if choiceRow.MatchString(row) {
			q.Choices++
		}
	}
	q.Name, q.Wing = strings.Contains(text, "NAME OF"), strings.Contains(text, "rear") && !strings.Contains(text, continuePrompt)
	q.Chosen = q.Choices > 0 && strings.Contains(text, continuePrompt)
	return q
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
