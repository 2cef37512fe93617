package realtime

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// frame is the time between a window's calls to Drive.
const frame = time.Second / 50

var tenTracks = slices.Concat(gametest.Tracks, []string{"Corvane", "High Tor", "Larkfield", "Pinwheel"})

// clumsy is a poor driver. It holds the throttle down, and steers towards the road that it can see ahead.
// It aims at a place that wanders across the road, misjudges the angle, looks only five to ten times a
// second, sometimes does not look for half a second, and acts 0.3 s after it has looked.
type clumsy struct {
	random *rand.Rand
	// aids are those that the driver knows to be on. It works the starter and the gears if they are not.
	aids     aids.Set
	analogue bool // it has a stick in place of the steering keys

	aim      float64    // from 0 at the right verge to 1 at the left
	wait     int        // frames until its next look
	decided  Controls   // at the last look
	underWay []Controls // one for each frame of its reaction time
}

func newClumsy(seed uint64, set aids.Set) *clumsy {
	const reaction = 300 * time.Millisecond
	return &clumsy{
		random:   rand.New(rand.NewPCG(seed, 1985)),
		aids:     set,
		aim:      0.5,
		underWay: make([]Controls, reaction/frame),
	}
}

// controls returns what the driver's hands do in the next frame.
func (c *clumsy) controls(t game.Telemetry) Controls {
	c.wait--
	if c.wait <= 0 {
		c.look(t)
		c.wait = 5 + c.random.IntN(6)
		if c.random.IntN(40) == 0 {
			c.wait = 25
		}
	}
	now := c.underWay[0]
	c.underWay = append(c.underWay[1:], c.decided)
	now.Analogue = c.analogue
	now.Throttle = 1
	return now
}

func (c *clumsy) look(t game.Telemetry) {
	const degree = math.Pi / 180
	car := t.Car()
	c.aim = max(0.25, min(c.aim+0.05*c.random.NormFloat64(), 0.75))
	// It looks about a second ahead.
	right, left := t.Verges(max(4, min(int(car.Forward/12), 12)))
	toRight := racing.Plan(right.Sub(car.Position).Wrapped())
	toLeft := racing.Plan(left.Sub(car.Position).Wrapped())
	target := toRight + (toLeft-toRight)*complex(c.aim, 0)
	angle := math.Remainder(cmplx.Phase(target)-car.Heading, 2*math.Pi) + degree*c.random.NormFloat64()

	wasChanging := slices.ContainsFunc(c.underWay, func(c Controls) bool { return c.GearUp || c.GearDown })
	c.decided = Controls{}
	if c.analogue {
		c.decided.Steer = max(-1, min(angle/(15*degree), 1))
	} else if math.Abs(angle) > 3*degree {
		c.decided.Steer = math.Copysign(1, angle)
	}
	c.decided.Starter = !car.Running && !c.aids.Has(aids.Starter)
	if !c.aids.Has(aids.Gears) && !wasChanging {
		c.decided.GearUp = car.Running && (car.Revs > 125 && car.Gear < 5 || car.Gear <= 0 && car.Revs > 90)
		c.decided.GearDown = car.Gear > 1 && car.Revs < 75 || car.Gear > 0 && !car.Running
	}
}

// outing is how a drive went.
type outing struct {
	share         float64 // of a lap that the car covered
	crashed       bool
	time, onGrass time.Duration
}

func (o outing) lapped() bool { return o.share >= 1 && !o.crashed }

// newAidedRig returns a player with some aids, which makes no picture.
func newAidedRig(t testing.TB, g gametest.Game, set aids.Set) *rig {
	t.Helper()
	r := newRig(g, 0)
	r.disconnect()
	require.NoError(t, r.SetAids(set))
	return r
}

// frame holds some controls for one frame.
func (r *rig) frame(c Controls) {
	r.Drive(c)
	r.now = r.now.Add(frame)
	r.Advance(r.now)
}

// drive drives until the car has covered some laps, crashed or gone off the wrong way, or five minutes have
// passed for each lap.
func (r *rig) drive(count float64, driver func(game.Telemetry) Controls) outing {
	s := r.session
	length := s.Track.Segments()
	start := s.Telemetry.Car()
	last := laps.Index(s.Track, start.Place)
	var o outing
	for o.share < count && o.share > -0.05 && !o.crashed && o.time.Minutes() < 5*count && s.Fault() == nil {
		r.frame(driver(s.Telemetry))
		car := s.Telemetry.Car()
		index := laps.Index(s.Track, car.Place)
		o.share += math.Remainder(float64(index-last), float64(length)) / float64(length)
		last = index
		o.crashed = car.Crashes > start.Crashes
		o.time += frame
		if car.OnGrass {
			o.onGrass += frame
		}
	}
	return o
}

func TestAClumsyDriverLapsEveryTrackWithAllTheAids(t *testing.T) {
	for _, engine := range gametest.Engines {
		for seed, track := range tenTracks {
			t.Run(engine+"/"+track, func(t *testing.T) {
				t.Parallel()
				r := newAidedRig(t, gametest.Start(t, engine, track, nil).Practice(), aids.All)
				o := r.drive(1, newClumsy(uint64(seed), aids.All).controls)
				assert.True(t, o.lapped(), "%+v", o)
				assert.Less(t, o.onGrass, o.time/10, "it keeps to the road")
			})
		}
	}
}

// BenchmarkClumsyDriver makes the table in docs/aids.md. It measures the driving, and not the host.
func BenchmarkClumsyDriver(b *testing.B) {
	superior := []string{game.Superior}
	for _, trial := range []clumsyTrial{
		{name: "all", set: aids.All, engines: gametest.Engines},
		{name: "none", set: aids.None, engines: gametest.Engines},
		{name: "no-starter", set: aids.All &^ aids.Starter, engines: gametest.Engines},
		{name: "no-gears", set: aids.All &^ aids.Gears, engines: gametest.Engines},
		{name: "no-brakes", set: aids.All &^ aids.Brakes, engines: gametest.Engines},
		{name: "no-steering", set: aids.All &^ aids.Steering, engines: gametest.Engines},
		{name: "keys-assisted", set: aids.All, engines: superior, assisted: true},
		{name: "stick", set: aids.All, engines: superior, analogue: true},
		{name: "stick-no-steering", set: aids.All &^ aids.Steering, engines: superior, analogue: true},
		{name: "stick-assisted", set: aids.All, engines: superior, analogue: true, assisted: true},
	} {
		b.Run(trial.name, trial.measure)
	}
}

// clumsyTrial is a way for the clumsy driver to try each of the ten tracks.
type clumsyTrial struct {
	name     string
	set      aids.Set
	engines  []string
	analogue bool
	assisted bool // the driver switches on the Superior engine's own assistance
}

// measure reports the clean laps, how far round the driver gets on average, and a clean lap's mean time.
func (c clumsyTrial) measure(b *testing.B) {
	var tries, lapped, share, seconds float64
	for _, engine := range c.engines {
		for _, track := range tenTracks {
			for _, seed := range []uint64{11, 12} {
				o := c.try(b, engine, track, seed)
				tries++
				share += max(0, min(o.share, 1))
				if o.lapped() {
					lapped++
					seconds += o.time.Seconds()
				}
			}
		}
	}
	b.ReportMetric(tries, "tries")
	b.ReportMetric(lapped, "laps")
	b.ReportMetric(100*share/tries, "%-round")
	b.ReportMetric(seconds/max(lapped, 1), "s/lap")
}

func (c clumsyTrial) try(b *testing.B, engine, track string, seed uint64) outing {
	b.Helper()
	r := newAidedRig(b, gametest.Start(b, engine, track, nil).Practice(), c.set)
	if c.assisted {
		r.keep(Controls{Shifted: []bbc.Key{bbc.KeyF6}}, 0.5)
		require.True(b, r.session.Telemetry.Assisted())
	}
	driver := newClumsy(seed, c.set)
	driver.analogue = c.analogue
	return r.drive(1, driver.controls)
}
