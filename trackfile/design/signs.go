package design

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// usualSignDistance is from the verge, in metres.
const usualSignDistance = 9.0

// post is a sign that is wanted beside a segment.
type post struct {
	segment, side int
	object        trackfile.Object
	distance      float64
	path          string // in the source, if the author asked for it
}

var signObjects = map[string]trackfile.Object{
	"straight": trackfile.SignStraight, "start": trackfile.SignStartFlag, "blank": trackfile.SignBlank,
	"chicane": trackfile.SignChicane, "right": trackfile.SignRightTurn, "left": trackfile.SignLeftTurn,
}

// segmentAt finds the segment some metres along the middle of the road.
func (c *course) segmentAt(metres float64) (segment int, ok bool) {
	for i, p := range c.from {
		if metres < p.length {
			return (c.starts[i] + whole(metres/p.length*float64(c.Pieces[i].Length))) % len(c.road), true
		}
		metres -= p.length
	}
	return 0, false
}

// findStart gives the start line's segment: by default, three quarters of the way
// along the first piece, if that is a straight with room for the grid, or else the longest.
func (s *source) findStart(c *course, pieces []piece) int {
	const grid = 240 // metres
	metres, gone, longest := 0.0, 0.0, 0
	for _, p := range pieces {
		if p.angle == 0 && whole(p.length) > longest && (pieces[0].angle != 0 || whole(pieces[0].length) < grid || gone == 0) {
			metres, longest = gone+p.length*3/4, whole(p.length)
		}
		gone += p.length
	}
	segment, ok := c.segmentAt(or(s.Start, metres))
	if !ok {
		s.fail("start", fmt.Sprintf("the start is at %s m, and the lap has only %.0f", figure(*s.Start), gone), "measure it from the start of the first piece")
	}
	return segment
}

// cornerPosts warns of the slowest corners that have room before them.
func (c *course) cornerPosts() (posts []post) {
	const usual, least, chicaneGap = 26, 10, 10
	count := len(c.Pieces)
	// free counts the segments, from a piece on in a direction, before the next corner.
	free := func(piece, direction int) (segments, bend int) {
		for n := 1; n < count && bend == 0; n++ {
			if bend = c.bend(piece + direction*n); bend == 0 {
				segments += int(c.Pieces[(piece+direction*n+count)%count].Length)
			}
		}
		return segments, bend
	}
	speeds := map[int]int{}
	for i := range c.Pieces {
		bend := c.bend(i)
		room, _ := free(i, -1)
		if bend == 0 || room < least {
			continue
		}
		p := post{(c.starts[i] - min(usual, room-2) + len(c.road)) % len(c.road), -bend, signObjects[sideOf(float64(bend))], usualSignDistance, ""}
		if gap, next := free(i, 1); next == -bend && gap <= chicaneGap {
			p.object = trackfile.SignChicane
		}
		posts, speeds[p.segment] = append(posts, p), c.limit(section{start: c.starts[i], end: c.starts[i+1]})
	}
	slices.SortStableFunc(posts, func(a, b post) int { return speeds[a.segment] - speeds[b.segment] })
	return posts[:min(len(posts), trackfile.SignCount-1)]
}

func (s *source) readPosts(c *course) (posts []post) {
	if len(*s.Signs) >= trackfile.SignCount {
		s.fail("signs", fmt.Sprintf("there are %d signs", len(*s.Signs)), fmt.Sprintf("use at most %d; the start flag is the last", trackfile.SignCount-1))
		return nil
	}
	for i, e := range *s.Signs {
		path := fmt.Sprint("signs.", i)
		s.oneOf(path+".shows", cmp.Or(e.Shows, "nothing"), "straight", "left", "right", "chicane", "start", "blank")
		s.oneOf(path+".side", e.Side, "left", "right")
		s.within(path+".distance", e.Distance, 3, 100, "m")
		segment, ok := c.segmentAt(or(e.At, math.NaN()))
		if !ok || *e.At < 0 {
			s.fail(path+".at", "this sign is not on the lap", `give "at" in metres from the start of the first piece`)
			continue
		}
		side := -1
		if e.Side == "right" {
			side = 1
		}
		posts = append(posts, post{segment, side, signObjects[e.Shows], or(e.Distance, usualSignDistance), path})
	}
	return posts
}

// place puts a sign where it is wanted, if that is clear of the road and within reach of a section's start.
func (c *course) place(p post, sections []section) (sign trackfile.Sign, ok bool) {
	const grain, heightGrain, raised, clearance = 64, 16, 128, 60
	verge, other := c.right[p.segment], c.left[p.segment]
	if p.side < 0 {
		verge, other = other, verge
	}
	at := verge + cmplx.Rect(p.distance/trackfile.MetresPerUnit, cmplx.Phase(verge-other))
	for i, s := range sections {
		base := c.road[s.start].Inner
		off := at - racing.Plan(base)
		x, y, z := whole(imag(off)/grain), whole(float64(c.road[p.segment].Inner.Y+raised-base.Y)/heightGrain), whole(real(off)/grain)
		if max(abs(x), abs(y), abs(z)) > math.MaxInt8 {
			continue
		}
		sign = trackfile.Sign{Object: p.object, Section: byte(i), Offset: trackfile.Point{X: x * grain, Y: y * heightGrain, Z: z * grain}}
		at = racing.Plan(base.Add(sign.Offset))
		for n := range c.middle {
			for _, road := range [...]complex128{c.middle[n], (c.middle[n] + c.middle.At(n+1)) / 2} {
				if distance(at, road) < float64(c.Width())/2+clearance {
					return sign, false
				}
			}
		}
		return sign, true
	}
	return sign, false
}

// placeSigns stores the signs, and gives each section's number and how many there are.
func (s *source) placeSigns(t *trackfile.Track, c *course, sections []section, start int) (numbers []byte, count int) {
	posts := c.cornerPosts()
	if s.Signs != nil {
		posts = s.readPosts(c)
	}
	posts = append(posts, post{start, -1, trackfile.SignStartFlag, usualSignDistance, ""})
	slices.SortStableFunc(posts, func(a, b post) int { return a.segment - b.segment })
	var signs []trackfile.Sign
	var segments []int
	for _, p := range posts {
		sign, ok := c.place(p, sections)
		if p.side = -p.side; !ok && p.path == "" {
			sign, ok = c.place(p, sections)
		}
		if ok {
			signs, segments = append(signs, sign), append(segments, p.segment)
		} else if p.path != "" {
			s.fail(p.path, "this sign would stand on the road, or too far from the start of any section", "move it, or try the other side")
		}
	}
	// The engine must have a sign, so failing all else it gets one wherever there is room.
	for segment := 0; len(signs) == 0 && segment < len(c.road); segment++ {
		if sign, ok := c.place(post{segment, -1, trackfile.SignBlank, usualSignDistance, ""}, sections); ok {
			signs, segments = append(signs, sign), append(segments, segment)
		}
	}
	for i := 0; i < trackfile.SignCount && len(signs) > 0; i++ {
		t.SetSign(i, signs[i%len(signs)])
	}
	// A section shows its sign until the car has passed it, and then the next.
	for _, section := range sections {
		own, _ := slices.BinarySearch(segments, section.start)
		if own == len(segments) || segments[own] >= section.end {
			own += len(segments) - 1
		}
		numbers = append(numbers, byte(own%max(len(segments), 1)))
	}
	return numbers, len(signs)
}
