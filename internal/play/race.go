package play

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play/ui"
)

// raceScreen sets up a quick race.
type raceScreen struct {
	app   *App
	track library.Track
	list  ui.List
}

func newRaceScreen(a *App, t library.Track) *raceScreen { return &raceScreen{app: a, track: t} }

func (r *raceScreen) update(page *ui.Page) {
	a := r.app
	chosen := &a.Settings.Game
	var classes []string
	for class := game.Novice; class <= game.Professional; class++ {
		classes = append(classes, strings.ToLower(class.String()))
	}
	var places []int
	for place := range game.Cars {
		places = append(places, place+1)
	}
	a.showList(page, &r.list, listPage{
		title: r.track.Name,
		items: []ui.Item{
			{Label: "Start the race", Help: "You race 19 other cars, with no need to qualify.", Do: r.start},
			choiceOption(a, "Class", "game", "class", &chosen.Class, classes, asItIs).
				with("", "The higher the class, the faster the other drivers are.").item(),
			choiceOption(a, "Laps", "game", "laps", &chosen.Laps, game.RaceLengths(), strconv.Itoa).item(),
			choiceOption(a, "Place on the grid", "game", "grid", &chosen.Grid, places, ordinal).item(),
		},
		back:    a.showPicker,
		picture: func(c *ui.Canvas, box ui.Box) { paintPlan(c, box, r.track.Track) },
	})
}

func (r *raceScreen) start() {
	chosen := r.app.Settings.Game
	class, _ := game.ParseClass(chosen.Class) // The settings have checked it.
	r.app.starter.race(r.track, launch.Race{Class: class, Laps: chosen.Laps, Grid: chosen.Grid})
}

// ordinal writes a place from 1 to 20, such as "2nd".
func ordinal(place int) string {
	if place >= 1 && place <= 3 {
		return [...]string{"1st", "2nd", "3rd"}[place-1]
	}
	return strconv.Itoa(place) + "th"
}

// waitingScreen is shown while a race is being made ready.
type waitingScreen struct {
	app   *App
	title string
	back  func()
}

func (w *waitingScreen) update(page *ui.Page) {
	w.app.showList(page, new(ui.List), listPage{title: w.title, words: "Going to the grid…", back: w.back})
}

// resultsScreen shows how a quick race ended, and offers another.
type resultsScreen struct {
	app     *App
	game    *launch.Game
	results []game.Result
	list    ui.List
	buttons ui.Buttons
}

func newResultsScreen(a *App, g *launch.Game, results []game.Result) *resultsScreen {
	r := &resultsScreen{app: a, game: g, results: results}
	r.list.Selected = r.playersRow()
	return r
}

func (r *resultsScreen) playersRow() int {
	return max(slices.IndexFunc(r.results, func(result game.Result) bool { return result.Player }), 0)
}

func (r *resultsScreen) title() string {
	switch player := r.results[r.playersRow()]; {
	case !player.Finished:
		return "You did not finish"
	case player.Position == 1:
		return "You won!"
	default:
		return "You came " + ordinal(player.Position)
	}
}

func (r *resultsScreen) update(page *ui.Page) {
	a := r.app
	room, _ := page.Frame(r.title(), listWidth, a.showPicker)
	r.buttons.Show(page, "buttons", &room, []ui.Button{
		{Label: "Race again", Do: func() { a.starter.race(r.game.Track, *r.game.Race) }},
		{Label: "Change race", Do: func() { a.show(newRaceScreen(a, r.game.Track)) }},
		{Label: "Tracks", Do: a.showPicker},
	})
	showHelp := a.notices.footer(page, &room)
	var items []ui.Item
	for _, result := range r.results {
		items = append(items, r.item(result))
	}
	showHelp(r.list.Show(page, "list", room, items))
}

func (r *resultsScreen) item(result game.Result) ui.Item {
	name := result.Name
	if result.Player {
		name = "You"
	}
	race := r.game.Granted
	place := strconv.Itoa(result.Position)
	if len(place) == 1 {
		place = "  " + place // Two spaces are as wide as a digit.
	}
	item := ui.Item{Label: place + "   " + name, Value: "out", Warning: !result.Finished}
	item.Help = fmt.Sprintf("%s, %v class, %d laps.", r.game.Track.Name, race.Class, race.Laps)
	if result.BestLap != 0 {
		item.Note = "best lap " + game.LapTime(result.BestLap)
		item.Help += " Best lap: " + game.LapTime(result.BestLap) + "."
	}
	if result.Finished {
		item.Value = game.LapTime(result.RaceTime)
	}
	return item
}
