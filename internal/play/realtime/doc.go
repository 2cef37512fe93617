// Package realtime runs a session by the host's clock, for a person to play or watch. It knows no window
// system.
//
// Start reading at [Player.Advance] in player.go. A goroutine of the window's calls it every few
// milliseconds, and it runs the machine for as long as has passed. The game's speed therefore owes nothing
// to the display's refresh rate, and a slow display does not starve the sound. pace.go trims that speed
// very slightly, to keep in step with the sound device's own clock.
//
// time.go pauses, hurries, slows, rewinds and seeks, and skip.go runs unseen. crash.go goes back to before
// a crash. keys.go and stick.go turn the player's controls into the machine's keys and joystick, unless
// aids.go passes them to the driving aids. picture.go hands over what is to be shown. guest.go is for a
// session that the debugger runs.
//
// After a stall of more than a tenth of a second, the lost time is not made up.
package realtime
