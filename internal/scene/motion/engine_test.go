package motion

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// drive is a recording of the autopilot, with a new session that is ready to replay it.
type drive struct {
	gametest.Game
	recording *replay.Recording
	world     *scene.World
}

func record(t testing.TB, engine, track string, moves func(*autopilot.Pilot) error) drive {
	t.Helper()
	g := gametest.Start(t, engine, track, nil)
	road, err := game.FindRoad(g.Config)
	require.NoError(t, err)
	pilot := autopilot.New(t.Context(), g.Session, autopilot.NewCourse(road))
	require.NoError(t, moves(pilot))

	d := drive{Game: gametest.StartWith(t, g.Config)}
	d.recording = &replay.Recording{Events: pilot.Events, End: g.Cycles()}
	d.world, err = NewWorld(g.Config)
	require.NoError(t, err)
	d.Inputs.Replay(d.recording.Source())
	return d
}

// practise returns the moves that drive some segments in practice.
func practise(segments int) func(*autopilot.Pilot) error {
	return func(p *autopilot.Pilot) error {
		return autopilot.InOrder(p.Practise, func() error {
			return p.Race(func() bool { return p.Travelled() > segments })
		})
	}
}

// nextPicture runs to the head of a loop some way ahead, and returns its frame and the picture of it.
// look is called at that head.
func (d drive) nextPicture(loops int, look func()) (game.Frame, *image.Paletted) {
	d.WaitLoops(loops)
	frame := d.Telemetry.Frame()
	look()
	still := new(picture.Still)
	d.Machine.OnField(still.Keep)
	d.Wait(0.045)
	d.Machine.OnField(nil)
	return frame, &still.Paletted
}

// eyeOf returns the engine's camera. Its place across the ground is the smooth view's own.
func (d drive) eyeOf(f game.Frame) scene.EngineEye {
	b := blendAt([]sample{{Frame: f}}, 0, 0)
	car, _ := driverAt(d.world, &b, false)
	car.At.Y += scene.EyeHeight
	return scene.EngineEye{At: car.At, Yaw: car.Yaw, Pitch: f.Pitch}
}

var (
	engineBlack = color.RGBA{0, 0, 0, 0xFF}
	engineGreen = color.RGBA{0, 0xFF, 0, 0xFF}
	engineRed   = color.RGBA{0xFF, 0, 0, 0xFF}
	engineWhite = color.RGBA{0xFF, 0xFF, 0xFF, 0xFF}
)

func colourAt(field *image.Paletted, x, y int) color.Color {
	return color.RGBAModel.Convert(field.At(x, y))
}

func TestTheRoadAgreesWithTheEnginesPicture(t *testing.T) {
	for i, track := range gametest.Tracks {
		t.Run(track, func(t *testing.T) {
			t.Parallel()
			d := record(t, gametest.Engines[i%2], track, practise(gametest.Track(t, track).Segments()))
			share := roadAgreement(d)
			t.Logf("%.1f%% of the road and grass pixels agree", 100*share)
			assert.GreaterOrEqual(t, share, 0.93)
		})
	}
}

// roadAgreement returns the share of the engine's road and grass pixels that are the same in our picture.
// The dashboard is black too, so a pixel counts only if it is grass at some time in the lap.
func roadAgreement(d drive) float64 {
	const everyLoops, firstRow, lastRow = 7, 60, 300
	type tally struct{ grass, road, agreeing int }
	var tallies [lastRow][scene.EngineWidth]tally
	renderer := scene.NewRenderer(d.world)
	var list flat.List
	for d.WaitLoops(2); d.Cycles() < d.recording.End; {
		frame, theirs := d.nextPicture(everyLoops, func() {})
		renderer.DrawAsEngine(&list, d.eyeOf(frame))
		ours := list.Paint()
		for y := firstRow; y < lastRow; y++ {
			for x := range scene.EngineWidth {
				t, c := &tallies[y][x], ours.RGBAAt(x, y)
				weHaveGrass := int(c.G) > int(c.B)+30
				weHaveRoad := !weHaveGrass && c.R < 0xA0
				switch theirs.Palette[theirs.ColorIndexAt(x, y)] {
				case engineGreen:
					t.grass++
					t.agreeing += one(weHaveGrass)
				case engineBlack:
					t.road++
					t.agreeing += one(weHaveRoad)
				}
			}
		}
	}
	agreeing, all := 0, 0
	for y := range tallies {
		for _, t := range tallies[y] {
			if t.grass > 0 {
				agreeing += t.agreeing
				all += t.grass + t.road
			}
		}
	}
	return float64(agreeing) / float64(all)
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// drawnAt returns where the engine's own tables say that it has drawn a car, if it has.
func drawnAt(d drive, driver uint16) (at flat.Point, drawn bool) {
	const addrStatus, addrYawLow, addrYawHigh, addrPitch, level = 0x018C, 0x0380, 0x0398, 0x03B0, 59
	peek := d.Machine.Peek
	yaw := float64(int(peek(addrYawHigh+driver))<<8|int(peek(addrYawLow+driver))) * 2 * math.Pi / (1 << 16)
	degrees := turn(d.Telemetry.Car().Heading, yaw) * 180 / math.Pi
	at = flat.Pt(312+12.8*degrees, 200-2*(float64(peek(addrPitch+driver))-level))
	return at, peek(addrStatus+driver) < 0x80 && math.Abs(degrees) < 23
}

func hasColourNear(field *image.Paletted, at flat.Point, reach int, want color.RGBA) bool {
	for y := int(at.Y) - reach; y <= int(at.Y)+reach; y++ {
		for x := int(at.X) - reach; x <= int(at.X)+reach; x++ {
			if colourAt(field, x, y) == want {
				return true
			}
		}
	}
	return false
}

// distinctPaints leaves out black and green, which cannot be told from the road and the grass.
var distinctPaints = map[int]color.RGBA{1: engineRed, 2: engineWhite}

func TestRivalsAreWhereTheEngineDrawsThem(t *testing.T) {
	const wingHeight = 144 * trackfile.MetresPerHeight
	for i, track := range []string{"Silverstone", "Oulton Park"} {
		t.Run(track, func(t *testing.T) {
			t.Parallel()
			d := record(t, gametest.Engines[i], track, func(p *autopilot.Pilot) error {
				return autopilot.InOrder(p.JoinRace, func() error {
					start := p.Travelled()
					return p.Race(func() bool { return p.Travelled() > start+800 })
				})
			})
			d.WaitFor("the race", 120, func() bool { return d.Telemetry.OnTrack() && d.Telemetry.Racing() })
			var sightings, coloured, inPicture int
			var worstColumn, worstRow float64
			for d.Cycles() < d.recording.End {
				theirs := map[int]flat.Point{}
				frame, field := d.nextPicture(3, func() {
					for driver := range uint16(game.Cars) {
						if at, drawn := drawnAt(d, driver); drawn {
							theirs[int(driver)] = at
						}
					}
				})
				eye, b := d.eyeOf(frame), blendAt([]sample{{Frame: frame}}, 0, 0)
				for n := range frame.RivalCount {
					car := rivalAt(d.world, &b, n)
					want, drawn := theirs[car.Driver]
					if !drawn {
						continue
					}
					back := scene.Vec{X: math.Sin(car.Yaw), Y: math.Sin(car.Pitch), Z: math.Cos(car.Yaw)}
					wing := car.At.Sub(back.Times(scene.TailLength)).Add(scene.Vec{Y: wingHeight})
					got := eye.Project(wing)
					// Close to, a few centimetres are many pixels, so there the measure is in metres.
					pixelsPerMetre := 733 / wing.Sub(eye.At).Length()
					worstColumn = max(worstColumn, math.Abs(float64(got.X-want.X))/max(8, 0.25*pixelsPerMetre))
					worstRow = max(worstRow, math.Abs(float64(got.Y-want.Y))/max(4, 0.1*pixelsPerMetre))
					sightings++

					// On the grid, cars hide each other. A distant one shows no colour.
					paint, distinct := distinctPaints[car.Driver%4]
					if distinct && frame.Lights == game.NoLights && pixelsPerMetre > 733/60.0 {
						coloured++
						inPicture += one(hasColourNear(field, got, max(10, int(0.6*pixelsPerMetre)), paint))
					}
				}
			}
			t.Logf("%d sightings; the worst used %.2f of the room across and %.2f down; %d of %d showed their colour",
				sightings, worstColumn, worstRow, inPicture, coloured)
			assert.Greater(t, sightings, 300)
			assert.LessOrEqual(t, worstColumn, 1.0, "within two of the engine's pixels, or 25 cm")
			assert.LessOrEqual(t, worstRow, 1.0, "within two scanlines, or 10 cm")
			assert.Greater(t, float64(inPicture), 0.85*float64(coloured), "the rest are behind other cars or a crest")
		})
	}
}
