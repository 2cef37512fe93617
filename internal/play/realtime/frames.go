package realtime

import "time"

// FrameClock gives each of a display's frames a time. Frames are shown at even intervals, but the program
// wakes for them a little early or late, and movement that followed those wakings would shake.
// The zero value is ready to use.
type FrameClock struct {
	last     time.Time
	interval time.Duration
}

// Next returns the time of a frame for which the program has woken at now.
func (c *FrameClock) Next(now time.Time) time.Time {
	// A frame that is later than this has missed its turn, and starts the count again.
	const mostError, closing, learning = 5 * time.Millisecond, 8, 64
	expected := c.last.Add(c.interval)
	late := now.Sub(expected)
	if c.last.IsZero() || late.Abs() > mostError {
		if !c.last.IsZero() {
			// One long frame says little about the next, so the interval changes only by degrees.
			c.interval += max(-c.interval, min(late, c.interval+mostError)) / closing
		}
		c.last = now
		return now
	}
	c.interval += late / learning
	c.last = expected.Add(late / closing)
	return c.last
}
