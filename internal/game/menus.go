package game

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/typist"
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

// Menus reads the game's text screens, and can answer them from a script as the session runs.
type Menus struct {
	machine *bbc.Machine
	typist  *typist.Typist
	scout   bool // the engine is scout, which has only one screen to get past
	script
}

// script is what remains to be answered. A snapshot copies it by assignment.
type script struct {
	steps []scriptStep
	age   int // ticks since the first step's prompt was seen
}

// LeavePits has the session answer the questions in the pits, when they come.
func (m *Menus) LeavePits() { m.script = script{steps: pitsScript} }

// Qualify has it work the first menus into qualifying for a Novice race.
func (m *Menus) Qualify() { m.script = script{steps: qualifyingScript} }

// Race has it work the menus that follow qualifying, as far as the grid.
func (m *Menus) Race() { m.script = script{steps: raceScript} }

// Practice has the session work the first menus into a practice lap, with both
// wings at 20, as it runs. After that it touches nothing.
func (m *Menus) Practice() {
	m.script = script{steps: practiceScript}
	if m.scout {
		m.steps = practiceScript[len(practiceScript)-1:]
	}
}

// Compete has it choose a competition, and leaves the rest to the player.
func (m *Menus) Compete() { m.script = script{steps: []scriptStep{{"COMPETITION", "2 "}}} }

// Busy says whether it is still working the menus.
func (m *Menus) Busy() bool { return len(m.steps) > 0 || m.typist.Waiting() > 0 }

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
func (m *Menus) Question() (q Question) {
	rows := m.machine.Text()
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
func (m *Menus) Shows(words string) bool {
	return slices.ContainsFunc(m.machine.Text(), func(row string) bool { return strings.Contains(row, words) })
}

func (m *Menus) followScript() {
	// A prompt comes before the rest of its screen, and before the game empties
	// the keyboard's buffer or waits for SPACE to be let go.
	const patience = 5
	if len(m.steps) == 0 || m.typist.Waiting() > 0 {
		return
	}
	if m.age == 0 && !m.Shows(m.steps[0].prompt) {
		return
	}
	if m.age++; m.age == patience {
		_ = m.typist.Type(m.steps[0].answer) // all on the keyboard
		m.script = script{steps: m.steps[1:]}
	}
}
