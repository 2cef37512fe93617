package via

import "math"

const (
	tick = 2 // cycles
	// wrap is the time that a counter takes to come round to the same value.
	wrap = tick << 16
)

// timer is a counter started with N. It shows N on the next tick, counts down
// through 0, and expires on the tick after that, showing &FFFF. Timer 1 then
// shows its latch, so that its period is N+2; timer 2 goes on down.
type timer struct {
	latch  uint16
	armed  bool   // the next expiry will set the interrupt flag
	expiry uint64 // the cycle on which it shows &FFFF: now or later
}

func (t *timer) period() uint64 { return (uint64(t.latch) + 2) * tick }

func (t *timer) count(now uint64) uint16 { return uint16((t.expiry-now)/tick - 1) }

func (t *timer) setLatchLow(value byte) { t.latch = t.latch&0xFF00 | uint16(value) }

func (t *timer) setLatchHigh(value byte) { t.latch = t.latch&0x00FF | uint16(value)<<8 }

func (t *timer) start(high byte, now uint64) {
	t.setLatchHigh(high)
	t.armed, t.expiry = true, now+t.period()
}

// next is the time of the first expiry after now.
func (t *timer) next(now, period uint64) uint64 {
	if t.expiry == now {
		return now + period
	}
	return t.expiry
}

// advance counts the expiries after from, up to and including to. The reload
// comes a tick after the expiry, so a latch written on that tick is in time.
func (t *timer) advance(from, to, period uint64) (expiries uint64) {
	t.expiry = t.next(from, period)
	if t.expiry > to {
		return 0
	}
	expiries = (to-t.expiry)/period + 1
	if t.expiry += (expiries - 1) * period; t.expiry < to {
		t.expiry += period
	}
	return expiries
}

type timers struct {
	now        uint64
	t1, t2     timer
	t1Output   byte   // pb7 or 0
	pulsesLeft uint16 // timer 2's count while it counts pulses and not ticks
	expiring   byte   // the flags of the timers that fired on the cycle now
}

func newTimers() timers {
	t := timer{latch: math.MaxUint16, expiry: wrap + 1}
	return timers{t1: t, t2: t, t1Output: pb7}
}

// Sync brings the chip up to the cycle now.
func (v *VIA) Sync(now uint64) {
	if now == v.now {
		return
	}
	v.expiring = 0
	if n := v.t1.advance(v.now, now, v.t1.period()); n > 0 && v.t1.armed {
		freeRun := v.acr&acrT1FreeRun != 0
		v.fire(intT1, v.t1.expiry == now && (freeRun || n == 1))
		if !freeRun || n%2 == 1 {
			v.t1Output ^= pb7
		}
		v.t1.armed = freeRun
	}
	if v.acr&acrT2Pulses == 0 {
		if n := v.t2.advance(v.now, now, wrap); n > 0 && v.t2.armed {
			v.fire(intT2, v.t2.expiry == now && n == 1)
			v.t2.armed = false
		}
	}
	v.now = now
}

func (v *VIA) fire(flag byte, thisCycle bool) {
	v.ifr |= flag
	if thisCycle {
		v.expiring |= flag
	}
}

// NextInterrupt is the cycle on which a timer will next ask for an interrupt,
// if the chip is left alone.
func (v *VIA) NextInterrupt() uint64 {
	next := uint64(math.MaxUint64)
	if v.t1.armed && v.ier&intT1 != 0 {
		next = v.t1.next(v.now, v.t1.period())
	}
	if v.t2.armed && v.ier&intT2 != 0 && v.acr&acrT2Pulses == 0 {
		next = min(next, v.t2.next(v.now, wrap))
	}
	return next
}

func (v *VIA) setTimerModes(acr byte) {
	// Choosing one-shot mode on the tick of an expiry makes that the one shot.
	if v.expiring&intT1 != 0 && acr&acrT1FreeRun == 0 {
		v.t1.armed = false
	}
	// Timer 2 changes its source a tick after the write.
	switch was, is := v.acr&acrT2Pulses != 0, acr&acrT2Pulses != 0; {
	case is && !was:
		v.pulsesLeft = v.t2.count(v.now) - 1
	case was && !is:
		v.t2.expiry = v.now + (uint64(v.pulsesLeft)+2)*tick
	}
	v.acr = acr
}

func (v *VIA) countT2() uint16 {
	if v.acr&acrT2Pulses != 0 {
		return v.pulsesLeft
	}
	return v.t2.count(v.now)
}

// countPulse handles a falling edge on PB6.
func (v *VIA) countPulse() {
	if v.acr&acrT2Pulses == 0 {
		return
	}
	if v.pulsesLeft == 0 && v.t2.armed {
		v.fire(intT2, false)
		v.t2.armed = false
	}
	v.pulsesLeft--
}
