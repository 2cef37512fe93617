// Package game runs the Revs engine on an emulated BBC Micro, and holds what is known of the engine's
// insides.
//
// Start reading at [Start] in session.go. It switches a machine on and returns a [Session]. Once the
// operating system is ready, the session puts the track and the engine in memory and enters the engine.
// From then on the engine does its own work. The session follows it by setting breakpoints at a few known
// addresses, such as the head of the driving loop.
//
// A session has four parts, each with one job:
//
//   - [Inputs] works the keys and the joystick. Everything that is to be recorded goes through it.
//   - [Menus] reads the game's text screens, and answers them from a script.
//   - [Telemetry] reads the cars, the clock, the road and a race's results from the engine's memory.
//   - [Watchdog] decides when the program has hung.
//
// A [Snapshot] copies a session. A [Monitor] looks for faults that a real machine would let pass, and
// [RunHook] traces a track's hook. [Survey] is the one place where Go steers the processor: it calls the
// engine's routine for making a segment, in a throwaway session, to find the road that a hook generates.
//
// The addresses, which are in addresses.go, are those of the two released engines. Any other engine is
// assumed to be laid out like them. Scout, our stand-in for the game, has no menus and only a speed to
// read.
package game
