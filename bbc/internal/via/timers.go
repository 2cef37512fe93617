package via

import "math"

const (
	// tick is the length of one tick of the chip's clock, in cycles.
	tick = 2
	// wrapTime is the time that a counter takes to come round to the same value.
	wrapTime = tick << 16
)

// timer is one of the two counters. Started with N, it shows N on the next tick,
// counts down through 0, and expires on the tick after that, showing &FFFF. Timer 1
// then reloads from its latch, so its period is N+2 ticks. Timer 2 goes on counting down.
type timer struct {
	latch  uint16
	armed  bool   // the next expiry will set the interrupt flag
	expiry uint64 // the cycle on which it shows &FFFF: now or later
}

// period returns the number of cycles from loading the latch to expiry.
func (t *timer) period() uint64 { return (uint64(t.latch) + 2) * tick }

// count returns the value that the counter shows at the cycle now.
func (t *timer) count(now uint64) uint16 { return uint16((t.expiry-now)/tick - 1) }

func (t *timer) setLatchLow(value byte) { t.latch = t.latch&0xFF00 | uint16(value) }

func (t *timer) setLatchHigh(value byte) { t.latch = t.latch&0x00FF | uint16(value)<<8 }

// start sets the high byte of the latch, and starts counting down from the latch.
func (t *timer) start(high byte, now uint64) {
	t.setLatchHigh(high)
	t.armed = true
	t.expiry = now + t.period()
}

// next returns the cycle of the first expiry after now.
func (t *timer) next(now, period uint64) uint64 {
	if t.expiry == now {
		return now + period
	}
	return t.expiry
}

// advance moves the timer on from the cycle from to the cycle to, and returns how
// often it expired after from and no later than to. The reload comes a tick
// after the expiry, so a latch written on the tick of the expiry is in time.
func (t *timer) advance(from, to, period uint64) (expiries uint64) {
	t.expiry = t.next(from, period)
	if t.expiry > to {
		return 0
	}
	expiries = (to-t.expiry)/period + 1
	t.expiry += (expiries - 1) * period
	if t.expiry < to {
		t.expiry += period
	}
	return expiries
}

// timers is the part of the chip's state that changes with time.
type timers struct {
	now        uint64 // the cycle that the chip has been brought up to
	t1, t2     timer
	t1Output   byte   // the level that timer 1 can put on PB7: pb7 or 0
	pulsesLeft uint16 // timer 2's count while it counts pulses and not ticks
	expiring   byte   // the flags of the timers that fired on the cycle now
}

func newTimers() timers {
	t := timer{latch: math.MaxUint16, expiry: wrapTime + 1}
	return timers{t1: t, t2: t, t1Output: pb7}
}

// Sync brings the chip up to the cycle now.
func (v *VIA) Sync(now uint64) {
	if now < v.t1.expiry && now < v.t2.expiry && v.expiring == 0 {
		v.now = now
		return
	}
	v.passExpiries(now)
}

// passExpiries does the work of Sync when a timer may have expired.
func (v *VIA) passExpiries(now uint64) {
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
		if n := v.t2.advance(v.now, now, wrapTime); n > 0 && v.t2.armed {
			v.fire(intT2, v.t2.expiry == now && n == 1)
			v.t2.armed = false
		}
	}
	v.now = now
}

// fire sets a timer's interrupt flag. thisCycle says whether the timer expired on
// the very cycle that the chip is being brought up to.
func (v *VIA) fire(flag byte, thisCycle bool) {
	v.ifr |= flag
	if thisCycle {
		v.expiring |= flag
	}
}

// NextInterrupt returns the cycle on which a timer will next ask for an interrupt,
// if the chip is left alone.
func (v *VIA) NextInterrupt() uint64 {
	next := uint64(math.MaxUint64)
	if v.t1.armed && v.ier&intT1 != 0 {
		next = v.t1.next(v.now, v.t1.period())
	}
	if v.t2.armed && v.ier&intT2 != 0 && v.acr&acrT2Pulses == 0 {
		next = min(next, v.t2.next(v.now, wrapTime))
	}
	return next
}

// setTimerModes writes the auxiliary control register.
func (v *VIA) setTimerModes(acr byte) {
	// Choosing one-shot mode on the tick of an expiry makes that the one shot.
	if v.expiring&intT1 != 0 && acr&acrT1FreeRun == 0 {
		v.t1.armed = false
	}
	// Timer 2 changes its source a tick after the write.
	countedPulses := v.acr&acrT2Pulses != 0
	countsPulses := acr&acrT2Pulses != 0
	switch {
	case countsPulses && !countedPulses:
		v.pulsesLeft = v.t2.count(v.now) - 1
	case countedPulses && !countsPulses:
		v.t2.expiry = v.now + (uint64(v.pulsesLeft)+2)*tick
	}
	v.acr = acr
}

// countT2 returns the value that timer 2 shows.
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
