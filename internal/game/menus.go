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

// Wings is the setting that the scripts choose for both wings.
const Wings = racing.Wings

// Words by which some of the game's screens are recognised.
const (
	continuePrompt = "SPACE BAR"
	namePrompt     = "NAME OF"
	anotherPrompt  = "ANOTHER"
	wingPrompt     = "rear"
)

// driverName is the name that the scripts enter for the player.
const driverName = "Auto"

// scriptStep waits for its prompt to show on the mode 7 screen, and then types its answer.
type scriptStep struct{ prompt, answer string }

var (
	pressSpace        = scriptStep{continuePrompt, " "}
	chooseCompetition = scriptStep{"COMPETITION", "2 "}

	pitsScript     = wingsScript(Wings, Wings)
	practiceScript = append([]scriptStep{
		{"PRACTICE", "1"},
		pressSpace,
	}, pitsScript...)
)

// choose returns the step that picks an item of a menu, counting from 0, and confirms it.
func choose(prompt string, item int) scriptStep {
	return scriptStep{prompt, strconv.Itoa(item+1) + " "}
}

// wingsScript returns the steps that set the wings and leave the pits.
func wingsScript(rear, front int) []scriptStep {
	return []scriptStep{
		{wingPrompt, strconv.Itoa(rear) + "\n"},
		{"front", strconv.Itoa(front) + "\n"},
		pressSpace,
	}
}

// Entrant is a driver who is to qualify.
type Entrant struct {
	Name                string
	RearWing, FrontWing int // from 0 to 40
}

// The items of the menu of qualifying times.
const (
	shortestQualifying = 0
	longestQualifying  = 2
)

// qualifyingScript returns the steps from the first menu to qualifying. duration is an item of its menu.
func qualifyingScript(e Entrant, class Class, duration int) []scriptStep {
	return append([]scriptStep{
		chooseCompetition,
		choose("CLASS OF", int(class)),
		choose("DURATION OF", duration),
		{namePrompt, e.Name + "\n"},
	}, wingsScript(e.RearWing, e.FrontWing)...)
}

// raceScript returns the steps from the end of qualifying to the grid. name is the driver's.
func raceScript(laps int, name string) []scriptStep {
	return append([]scriptStep{
		choose(anotherPrompt, 1), // no more drivers
		{"STANDARD OF", " "},
		{"GRID POSITIONS", ""},
		pressSpace,
		choose("NUMBER OF LAPS", slices.Index(RaceLengths(), laps)),
		{name, " "},
	}, pitsScript...)
}

// Menus reads the game's text screens, and can answer them from a script.
//
// The methods that start a script return at once. The script is followed as the session runs, and it
// replaces any script that was under way.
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

func (m *Menus) start(steps ...scriptStep) { m.script = script{steps: steps} }

// Practice starts a script that goes from the first menu to a practice lap.
func (m *Menus) Practice() {
	if m.scout {
		m.start(pressSpace)
		return
	}
	m.start(practiceScript...)
}

// Compete starts a script that chooses a competition, and leaves the later menus to the player.
func (m *Menus) Compete() { m.start(chooseCompetition) }

// Qualify starts a script that goes from the first menu to qualifying for a Novice race.
func (m *Menus) Qualify() {
	e := Entrant{Name: driverName, RearWing: Wings, FrontWing: Wings}
	m.start(qualifyingScript(e, Novice, shortestQualifying)...)
}

// QualifyAs is like Qualify, for any entrant and any class. It allows the longest time for qualifying.
func (m *Menus) QualifyAs(e Entrant, class Class) {
	m.start(qualifyingScript(e, class, longestQualifying)...)
}

// Race starts a script that goes from the end of qualifying to the grid.
func (m *Menus) Race() { m.RaceAs(driverName, RaceLengths()[0]) }

// RaceAs is like Race, for the entrant's name and for any of the [RaceLengths].
func (m *Menus) RaceAs(name string, laps int) { m.start(raceScript(laps, name)...) }

// LeavePits starts a script that answers the questions in the pits.
func (m *Menus) LeavePits() { m.start(pitsScript...) }

// Busy reports whether a script is under way, or anything remains to be typed.
func (m *Menus) Busy() bool { return len(m.steps) > 0 || m.typist.Waiting() > 0 }

// Question is what the game's menus are waiting for. The zero value means that they only want SPACE.
type Question struct {
	Name    bool // the game wants a driver's name
	Wing    bool // the game wants a wing's setting
	Choices int  // the number of items in the menu, or 0 if there is no menu
	Chosen  bool // an item has been chosen, and SPACE will confirm it
	// AnotherDriver says that the menu's first item enters another driver, and its second starts the race.
	AnotherDriver bool
}

// choiceRow matches a numbered item of a menu.
var choiceRow = regexp.MustCompile(`^ {6,}[1-3] {2,}\S`)

// Question returns the question that is on the mode 7 screen.
func (m *Menus) Question() Question {
	rows := m.machine.Text()
	choices := 0
	for _, row := range rows {
		if choiceRow.MatchString(row) {
			choices++
		}
	}
	text := strings.Join(rows, "\n")
	wantsSpace := strings.Contains(text, continuePrompt)
	return Question{
		Name:          strings.Contains(text, namePrompt),
		Wing:          strings.Contains(text, wingPrompt) && !wantsSpace,
		Choices:       choices,
		Chosen:        choices > 0 && wantsSpace,
		AnotherDriver: choices > 0 && strings.Contains(text, anotherPrompt),
	}
}

// Shows reports whether a row of the mode 7 screen contains some words.
func (m *Menus) Shows(words string) bool { return shows(m.machine, words) }

func shows(m *bbc.Machine, words string) bool {
	return slices.ContainsFunc(m.Text(), func(row string) bool { return strings.Contains(row, words) })
}

// followScript types the next answer when its time has come. The session calls it on every tick.
func (m *Menus) followScript() {
	// A prompt shows before the game has finished its screen, emptied the keyboard's buffer, or seen SPACE
	// released. An answer that was typed at once would be lost.
	const delayTicks = 5
	if len(m.steps) == 0 || m.typist.Waiting() > 0 {
		return
	}
	step := m.steps[0]
	if m.age == 0 && !m.Shows(step.prompt) {
		return
	}
	m.age++
	if m.age == delayTicks {
		_ = m.typist.Type(step.answer) // Every answer is on the keyboard.
		m.start(m.steps[1:]...)
	}
}
