package laps_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/laps"
)

// shape gives the position at an angle round a closed curve of about unit size.
type shape func(angle float64) complex128

func clover(angle float64) complex128 {
	return cmplx.Rect(1+0.3*math.Cos(3*angle)+0.1*math.Sin(2*angle), angle)
}

func eight(angle float64) complex128 { return complex(math.Cos(angle), math.Sin(2*angle)/2) }

// circuit returns the true line of a lap, with a point about every metre. It has a hill of 1% of its length.
func circuit(s shape, metres float64) []foreign.Point {
	points := make([]foreign.Point, int(metres))
	for i := range points {
		angle := 2 * math.Pi * float64(i) / float64(len(points))
		points[i] = foreign.Point{At: s(angle), Height: metres / 200 * math.Sin(angle)}
	}
	scale := complex(metres/foreign.Length(points), 0)
	for i := range points {
		points[i].At *= scale
	}
	return points
}

// drive returns every stride'th point of a line, from one number of laps to another.
func drive(line []foreign.Point, from, to float64, stride int) (log []foreign.Point) {
	for i := int(from * float64(len(line))); i < int(to*float64(len(line))); i += stride {
		log = append(log, line[i%len(line)])
	}
	return log
}

// withNoise adds a receiver's errors to a log: jitter, a slow wander of about a metre, and a steady drift in height.
func withNoise(log []foreign.Point, seed uint64, driftPerFix float64) []foreign.Point {
	const jitter, memory = 0.5, 0.98
	random := rand.New(rand.NewPCG(seed, 1))
	normal := func() complex128 { return complex(random.NormFloat64(), random.NormFloat64()) }
	noisy := slices.Clone(log)
	var wander, heightWander complex128
	for i := range noisy {
		wander = wander*memory + normal()*0.2
		heightWander = heightWander*memory + normal()*0.3
		noisy[i].At += wander + normal()*jitter
		noisy[i].Height += real(heightWander) + driftPerFix*float64(i)
	}
	return noisy
}

// errorsOf returns a line's root mean square error in position and in height, and its worst error in position.
// A constant difference in height is no error.
func errorsOf(line, truth []foreign.Point) (position, height, worst float64) {
	var rise float64
	count := 0.0
	for i := 0; i < len(line); i += 1 + len(line)/300 {
		p := line[i]
		nearest, distance := 0, math.Inf(1)
		for j, q := range truth {
			step := truth[(j+1)%len(truth)].At - q.At
			offset := p.At - q.At
			if math.Abs(real(offset))+math.Abs(imag(offset)) > 50 {
				continue
			}
			share := min(max(real(offset/step), 0), 1)
			if d := cmplx.Abs(offset - step*complex(share, 0)); d < distance {
				nearest, distance = j, d
			}
		}
		difference := p.Height - truth[nearest].Height
		position += distance * distance
		height += difference * difference
		rise += difference
		worst = max(worst, distance)
		count++
	}
	return math.Sqrt(position / count), math.Sqrt(height/count - rise*rise/count/count), worst
}

func TestLapsOfAnyLengthAndShapeAreFound(t *testing.T) {
	for name, s := range map[string]shape{"clover": clover, "figure of eight": eight} {
		for _, metres := range []float64{300, 700, 4000, 20_000} {
			for _, stride := range []int{1, 12} {
				t.Run(fmt.Sprintf("%s of %g m, every %d m", name, metres, stride), func(t *testing.T) {
					truth := circuit(s, metres)
					found := laps.Find(withNoise(drive(truth, 0.1, 4.6, stride), 1, 0))
					require.NotNil(t, found)
					assert.Len(t, found.Clean, 4)
					assert.Zero(t, found.Backward)
					assert.InEpsilon(t, metres, foreign.Length(found.Line), 0.04)
					_, _, worst := errorsOf(found.Line, truth)
					assert.Less(t, worst, 3.0)
				})
			}
		}
	}
}

func TestTheErrorFallsWithMoreLapsThoughTheHeightDrifts(t *testing.T) {
	const driftPerFix = 0.005 // 5 m a lap
	truth := circuit(clover, 3000)
	lastPosition, lastHeight := math.Inf(1), math.Inf(1)
	for _, count := range []float64{1, 4, 16} {
		found := laps.Find(withNoise(drive(truth, 0, count+0.4, 3), 2, driftPerFix))
		require.NotNil(t, found)
		position, height, _ := errorsOf(found.Line, truth)
		t.Logf("%g laps: %.2f m in position, %.2f m in height", count, position, height)
		assert.Less(t, position, 0.75*lastPosition)
		assert.Less(t, height, 0.75*lastHeight)
		lastPosition, lastHeight = position, height
	}
	assert.Less(t, lastPosition, 0.4)
	assert.Less(t, lastHeight, 0.6)
}

// throughPits returns a lap whose first and last tenths are in a pit lane, which is some metres outside the circuit.
func throughPits(truth []foreign.Point, metres float64) (outLap, inLap []foreign.Point) {
	outLap, inLap = drive(truth, 0, 1, 2), drive(truth, 0, 1, 2)
	length := len(outLap) / 10
	for i := range length {
		offset := metres * min(1, 3*float64(length-i)/float64(length))
		for _, p := range []*foreign.Point{&outLap[i], &inLap[len(inLap)-1-i]} {
			p.At += cmplx.Rect(offset, cmplx.Phase(p.At))
		}
	}
	return outLap, inLap
}

func TestPitLapsAndTheDriveToTheCircuitAreLeftOut(t *testing.T) {
	truth := circuit(clover, 3000)
	for _, pitLane := range []float64{12, 20, 60} {
		outLap, inLap := throughPits(truth, pitLane)
		var road []foreign.Point
		for metres := 30_000.0; metres > 0; metres -= 20 {
			road = append(road, foreign.Point{At: outLap[0].At + complex(metres, 0)})
		}
		parked := slices.Repeat(outLap[:1], 3000)
		stint := slices.Concat(parked, outLap, drive(truth, 0, 3, 2), inLap)
		found := laps.Find(withNoise(slices.Concat(road, stint, stint, stint), 3, 0))
		require.NotNil(t, found)
		assert.Len(t, found.Clean, 12, "each stint has four clean laps from the pit exit to the pit exit")
		assert.Equal(t, 3, found.Dropped)
		for _, lap := range found.Clean {
			_, _, worst := errorsOf(lap.Points, truth)
			assert.Less(t, worst, 6.0, "lap %d, with the pit lane %g m away", lap.Number, pitLane)
		}
		_, _, worst := errorsOf(found.Line, truth)
		assert.Less(t, worst, 2.0)
	}
}

func TestLapsDrivenTheOtherWayAreCounted(t *testing.T) {
	for name, s := range map[string]shape{"clover": clover, "figure of eight": eight} {
		truth := circuit(s, 3000)
		forward, backward := drive(truth, 0, 4, 3), drive(truth, 0, 2, 3)
		slices.Reverse(backward)
		// Whichever comes first, the shorter drive is the one that counts as the other way.
		for _, log := range [][]foreign.Point{slices.Concat(forward, backward), slices.Concat(backward, forward)} {
			found := laps.Find(withNoise(log, 4, 0))
			require.NotNil(t, found, name)
			assert.Equal(t, 2, found.Backward, name)
		}
	}
}

func TestOneLapOrLessIsNotACircuit(t *testing.T) {
	for _, count := range []float64{0, 0.5, 1, 1.05} {
		assert.Nil(t, laps.Find(drive(circuit(eight, 2000), 0, count, 5)))
	}
}

func TestStraysAreFoundButAHairpinIsKept(t *testing.T) {
	log := drive(circuit(clover, 3000), 0, 1, 10)
	assert.Empty(t, laps.Strays(log))
	want := []int{0, 1, 50, 120, 121, 122, 299}
	for _, i := range want {
		log[i].At += 200i
	}
	log[0].At, log[1].At, log[299].At = 1e6, 1e6, -1e5
	assert.Equal(t, want, laps.Strays(log))

	var hairpin []foreign.Point
	for i := range 15 {
		hairpin = append(hairpin, foreign.Point{At: complex(float64(10*i), 0)})
	}
	hairpin = append(hairpin, foreign.Point{At: 600 + 10i})
	for i := range 15 {
		hairpin = append(hairpin, foreign.Point{At: complex(float64(140-10*i), 20)})
	}
	assert.Empty(t, laps.Strays(hairpin))
}

func FuzzFind(f *testing.F) {
	f.Add([]byte{0, 0, 90, 0, 90, 90, 0, 90, 0, 0, 90, 0, 90, 90, 0, 90, 0, 0, 90, 0, 90, 90})
	f.Fuzz(func(t *testing.T, data []byte) {
		var log []foreign.Point
		for i := 1; i < min(len(data), 400); i += 2 {
			log = append(log, foreign.Point{At: complex(float64(data[i-1]), float64(data[i]))})
		}
		require.True(t, slices.IsSorted(laps.Strays(log)))
		if found := laps.Find(log); found != nil {
			require.NotEmpty(t, found.Clean)
			require.False(t, math.IsNaN(foreign.Length(found.Line)))
		}
	})
}
