package game

// addrCarStatus is the table that holds a byte of tactics for each car.
const addrCarStatus = 0x0100

// RivalKnockedOut reports whether the player has hit another car hard enough to put it out of the race.
// Such a car stops, and never moves again.
func (t Telemetry) RivalKnockedOut() bool {
	const knockedOut = 0x91 // The car brakes, ignores the racing line, and keeps these tactics for good.
	for car := range uint16(Cars) {
		if car != t.player() && t.machine.Peek(addrCarStatus+car) == knockedOut {
			return true
		}
	}
	return false
}
