package regress

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/scene"
)

// tally counts the points of a picture at which one surface should be, and those at which it is not.
type tally struct{ expected, wrong int }

func (t *tally) add(right bool) {
	t.expected++
	if !right {
		t.wrong++
	}
}

// wrongShare returns the share of the surface that is wrong. A sliver of a surface counts for less, since
// a sign or a rounding error can hide all of it.
func (t *tally) wrongShare() float64 {
	const fewestPoints = 40
	return float64(t.wrong) / float64(max(t.expected, fewestPoints))
}

func (t *tally) percentWrong() int { return 100 * t.wrong / max(t.expected, 1) }

// sighting is how one of the engine's pictures compares with the road that should be in it.
type sighting struct {
	game.Place
	cycle       uint64 // at the head of the driving loop, when the picture has just been drawn
	road, grass tally
	// These are set only if the picture was taken for the strip. view is a PNG of it, and video is the same
	// comparison made on the video signal, which a wrong palette can spoil while the memory is right.
	view  []byte
	video *sighting
}

// wrongShare returns the share that is wrong of the road or of the grass, whichever is worse.
func (s sighting) wrongShare() float64 { return max(s.road.wrongShare(), s.grass.wrongShare()) }

func (s sighting) wrongPoints() int { return s.road.wrong + s.grass.wrong }

// lookout compares every picture that a session's engine draws with the ground that should be in it.
// It reads the screen's memory, since drawing the video would take four times as long as the driving.
type lookout struct {
	session *game.Session
	course  *autopilot.Course
	ground  *scene.Ground
	// takesViews asks for a view on entering each part of the lap that the strip shows.
	takesViews bool
	sightings  []sighting
	frame      game.Frame // of the latest sighting
}

// watch runs some driving, and notes a sighting in each of its loops.
func (l *lookout) watch(drive func() error) error {
	earlier := l.session.OnLoop
	l.session.OnLoop = func() {
		l.look()
		if earlier != nil {
			earlier()
		}
	}
	err := drive()
	l.session.OnLoop = earlier
	l.session.Machine.OnField(nil)
	return err
}

// look notes the picture that the engine has just drawn.
func (l *lookout) look() {
	s := l.session
	s.Machine.OnField(nil)
	// If the pilot has gone back to try again, what it saw on the last try never happened.
	for len(l.sightings) > 0 && l.last().cycle >= s.Cycles() {
		l.sightings = l.sightings[:len(l.sightings)-1]
	}
	if !s.Telemetry.OnTrack() {
		return
	}
	l.frame = s.Telemetry.Frame()
	seen := l.compare(&l.frame, s.Telemetry.Ink)
	newPart := len(l.sightings) == 0 || l.stripPart(l.last().Place) != l.stripPart(seen.Place)
	l.sightings = append(l.sightings, seen)
	if l.takesViews && newPart {
		s.Machine.OnField(l.takeView)
	}
}

func (l *lookout) last() *sighting { return &l.sightings[len(l.sightings)-1] }

// compare samples the picture at a grid of points. It counts none unless the car is being driven along the
// road: the engine draws no track well from the side, and a car that stands still may do so behind a sign.
func (l *lookout) compare(frame *game.Frame, inkAt func(x, scanline int) game.Ink) sighting {
	const (
		columnSpacing = 8 // in the game's pixels
		// The engine rounds its angles, so it may draw an edge this many scanlines too high or too low.
		slack = 2

		slowestKPH = 20
		mostAskew  = math.Pi / 4
	)
	outlook := l.ground.From(scene.Viewpoint{
		X:         frame.X,
		Z:         frame.Z,
		Height:    frame.Height,
		Yaw:       frame.Car.Heading,
		Pitch:     frame.Pitch,
		Segment:   l.course.Index(frame.Car.Place),
		Backwards: frame.Car.Backwards,
	})
	seen := sighting{Place: frame.Car.Place, cycle: frame.Cycle}
	if frame.Car.KPH() < slowestKPH || outlook.Askew() > mostAskew {
		return seen
	}
	for x := columnSpacing / 2; x < game.ScreenWidth; x += columnSpacing {
		surfaces := outlook.Column(x*pixelWidth + pixelWidth/2)
		top, bottom := game.ViewOfColumn(x)
		skyEnd := findSkyEnd(x, inkAt)
		for y := top; y < bottom; y++ {
			surface := surfaces[y]
			if surface == scene.Unsure || surfaces[y-slack] != surface || surfaces[y+slack] != surface {
				continue
			}
			ink := inkAt(x, y)
			if surface == scene.Tarmac {
				seen.road.add(ink == game.InkBlack)
			} else if y >= skyEnd { // The engine's horizon is level, so on a climb it has sky where we have grass.
				seen.grass.add(ink == game.InkGreen)
			}
		}
	}
	return seen
}

// findSkyEnd returns the first scanline of a column of the view that is not sky.
func findSkyEnd(x int, inkAt func(x, scanline int) game.Ink) int {
	top, bottom := game.ViewOfColumn(x)
	for y := top; y < bottom; y++ {
		if inkAt(x, y) != game.InkRed {
			return y
		}
	}
	return 0 // A view that is all sky has lost its grass too.
}

// stripViews is the number of views in the strip.
const stripViews = 12

// stripPart returns which of the strip's equal parts of the lap a place is in.
func (l *lookout) stripPart(place game.Place) int {
	track := l.session.Track
	lapMetres := float64(max(track.Segments(), 1)) * game.SegmentMetres
	return min(int(stripViews*game.MetresFromLine(track, place)/lapMetres), stripViews-1)
}

// takeView gives the latest sighting the first whole field that follows it.
func (l *lookout) takeView(field *image.Paletted) {
	seen := l.last()
	if seen.video != nil {
		return
	}
	seen.view = thumbnail(field)
	seen.video = new(l.compare(&l.frame, func(x, scanline int) game.Ink {
		return inkOf(fieldColour(field, x, scanline))
	}))
}

// inkOf returns the ink of the road or of the grass for their colours, and white for any other colour.
func inkOf(colour color.Color) game.Ink {
	switch color.RGBAModel.Convert(colour) {
	case color.RGBA{A: 0xFF}:
		return game.InkBlack
	case color.RGBA{G: 0xFF, A: 0xFF}:
		return game.InkGreen
	default:
		return game.InkWhite
	}
}

// onVideo returns the comparisons that were made on the video signal.
func onVideo(sightings []sighting) []sighting {
	var videos []sighting
	for _, seen := range sightings {
		if seen.video != nil {
			videos = append(videos, *seen.video)
		}
	}
	return videos
}

// strip returns the latest view of each part of the lap that has one, in order from the start line.
func (l *lookout) strip() []View {
	views := make([]View, stripViews)
	for _, seen := range l.sightings {
		if seen.view != nil {
			metres := game.MetresFromLine(l.session.Track, seen.Place)
			views[l.stripPart(seen.Place)] = View{Metres: metres, Picture: seen.view}
		}
	}
	return slices.DeleteFunc(views, func(v View) bool { return v.Picture == nil })
}

// View is the view from the car at one place on the flying lap.
type View struct {
	Metres  float64 // from the start line
	Picture []byte  // a small PNG
}
