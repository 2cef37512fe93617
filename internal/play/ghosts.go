package play

import (
	"context"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/scene/motion"
)

// ghosts decides which lap runs beside the player: their own best, unless they have chosen another.
type ghosts struct {
	app *App
	ctx context.Context

	// The lap is on the track with this digest. It is nil while it is being looked for, or if there is none.
	digest string
	kind   lapKind
	lap    *motion.Ghost
	chosen bool
	// game is the last game that was checked to be on that track.
	game *gameScreen
	// stopSearch ends any search that is under way.
	stopSearch context.CancelFunc
}

// set replaces the lap, and ends any search for another.
func (gs *ghosts) set(t library.Track, lap *motion.Ghost, chosen bool) {
	if gs.stopSearch != nil {
		gs.stopSearch()
	}
	gs.digest = replay.Digest(t.Bytes())
	gs.kind = gs.app.lapKind()
	gs.lap = lap
	gs.chosen = chosen
	gs.game = nil
}

// lapFor returns the lap to show in a game, or nil. On a new track it starts to look for the best lap.
func (gs *ghosts) lapFor(g *gameScreen) *motion.Ghost {
	if !gs.app.Settings.Picture.Ghost || g.Engine.Name == game.Scout || g.isTrial() {
		return nil
	}
	otherKind := !gs.chosen && gs.kind != gs.app.lapKind()
	if otherKind || gs.game != g && gs.digest != replay.Digest(g.Track.Bytes()) {
		gs.set(g.Track, nil, false)
		if best := gs.app.archive.bestLap(g.Track, gs.kind); best != nil {
			gs.app.Complain(gs.search(g.Choice, best, func(lap *motion.Ghost) { gs.lap = lap }))
		}
	}
	gs.game = g
	// A lap that is being watched is not its own ghost.
	if gs.lap != nil && g.Recording != nil && g.status.Watching && laps.Time(g.Recording.Recording) == gs.lap.Time {
		return nil
	}
	return gs.lap
}

// beaten takes the lap that has just been driven, which is a new best.
func (gs *ghosts) beaten(g *gameScreen) {
	if gs.chosen && gs.digest == replay.Digest(g.Track.Bytes()) {
		return
	}
	gs.set(g.Track, g.player.LastLap(), false)
}

// raceAgainst starts practice against the fastest lap of the recording that a game is showing.
func (gs *ghosts) raceAgainst(g *gameScreen) error {
	a := gs.app
	a.notices.say("Finding its fastest lap…")
	return gs.search(g.Choice, g.Recording, func(lap *motion.Ghost) {
		if a.game != nil && a.game != g { // The player has gone on to something else.
			return
		}
		if err := a.starter.practise(g.Track); err != nil {
			a.Complain(err)
			return
		}
		a.RaceAgainst(g.Track, lap)
	})
}

// search looks for a recording's fastest lap in the background, and calls found in a later update.
func (gs *ghosts) search(c launch.Choice, r *launch.Recording, found func(*motion.Ghost)) error {
	search, err := gs.app.starter.launcher.PrepareGhost(c, r)
	if err != nil {
		return err
	}
	if gs.stopSearch != nil {
		gs.stopSearch()
	}
	ctx, stop := context.WithCancel(gs.ctx)
	gs.stopSearch = stop
	go func() {
		lap, err := search.Run(ctx, shareThread())
		gs.app.Post(func() {
			switch {
			case ctx.Err() != nil:
			case err != nil:
				gs.app.Complain(err)
			default:
				found(lap)
			}
		})
	}()
	return nil
}
