// Package roms holds the project's own 6502 programs, so that a machine can start, and a track can
// be tried, without any file of Acorn's.
//
// The programs are embedded as source. Each is assembled by [asm.Assemble] the first time that it is
// asked for, and comes with its symbols and the source line of every byte. Every caller gets the same
// [asm.Program], so none may change it.
//
// To read a program, start at its first file:
//
//   - os/os.asm is the operating system, [OS].
//   - launcher.asm is [Launcher], which waits in place of BASIC for a program to be loaded.
//   - scout/scout.asm is [Scout], which stands in for the game.
//   - hook/generated.asm is [TrackHook], which makes a track's road as the car moves.
//     hook/generated2.asm is its second version, which version 2 of track source builds.
//   - discmenu.asm is [DiscMenu], which starts an exported disc.
//
// The operating system has only the calls that Revs and scout make. It has no filing system, no
// command line and no screen mode but 7. Any other call prints its own name and stops at the symbol
// "missingReported". docs/os.md lists the calls.
//
// Users' recordings depend on the exact timing of the operating system and of scout, and the digests
// of their tracks depend on the hook's bytes. Read docs/os.md before changing an instruction.
package roms
