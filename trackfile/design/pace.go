package design

// The other drivers gather speed slowly, and take a whole section at one speed, so a
// twisting road costs them far more than it costs the player. This file finds what
// they must be given for their laps to compare as they do on the released tracks.

// usualBaseSpeeds are Silverstone's.
var usualBaseSpeeds = [3]byte{134, 146, 152}

// allowance is their speed in corners, in per cent of what the player's car can do,
// and what is added to their base speeds.
type allowance struct{ daring, boost int }

// allowances go from the least to the most. The engine stops a car dead at a speed
// of 190, which bounds the boost.
var allowances = []allowance{
	{96, 0}, {100, 0}, {104, 0}, {108, 0}, {110, 3}, {112, 6}, {114, 9}, {116, 12}, {118, 16},
	{124, 16}, {130, 16}, {137, 16}, {145, 16}, {155, 16}, {170, 16},
}

// matchPace gives them the least with which a Novice's lap is nearly a good one, and gives their base speeds.
func (c *course) matchPace(sections []section, goodLap float64) (speeds [3]byte) {
	const share = 1.02
	for _, a := range allowances {
		c.findLimits(a.daring)
		for class, usual := range usualBaseSpeeds {
			speeds[class] = usual + byte(a.boost)
		}
		if rivalLap(sections, c.guides(sections), int(speeds[0])) <= whole(share*goodLap) {
			break
		}
	}
	return speeds
}

// rivalLap counts the loops in the second lap of one who has the road to himself.
// Speeds are in 256ths.
func rivalLap(sections []section, guides []guide, base int) (loops int) {
	const crawl, launch, response = 60, 22, 4
	speed, limit, progress := 0, noLimit, 0
	for range 2 {
		loops = 0
		for i, s := range sections {
			for g := guides[i]; progress < s.length()*segmentsAtSpeed; loops++ {
				now, toTurn := speed>>8, int(g.turn)-progress/segmentsAtSpeed
				if !s.curved {
					limit = int(g.speed)
				}
				switch over := now >= limit; {
				case over && (g.limited || !s.curved && toTurn <= 0):
				case over && !s.curved && toTurn <= (now-limit)/brakingRate+1:
					speed -= brakingRate << 8
				case now < crawl:
					speed += response * (base - launch)
				default:
					speed += response * (base - now)
				}
				progress += max(speed>>8, 1)
			}
			progress -= s.length() * segmentsAtSpeed
		}
	}
	return loops
}
