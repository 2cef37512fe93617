package roms

import (
	"embed"
	"io/fs"
	"strings"
	"sync"

	"github.com/revs-emu/revs/emu/asm"
)

//go:embed *.asm os/*.asm scout/*.asm hook/*.asm
var sources embed.FS

// fontArt draws characters 32 to 127, with # for a pixel that is set. The characters stand side by
// side in bands of sixteen, and each is seven pixels wide and eight high.
//
//go:embed os/font.txt
var fontArt string

// OS returns the operating system ROM: 16 KiB at &C000.
func OS() *asm.Program { return operatingSystem() }

// Launcher returns a language ROM that works under any operating system. It waits at its symbol
// "ready" for the host to load a program and jump to it.
func Launcher() *asm.Program { return launcher() }

// Scout returns a program that loads a Revs track as the game does and draws its plan.
// It is loaded and entered at its origin.
func Scout() *asm.Program { return scout() }

// DiscMenu returns the !BOOT file of an exported disc, without its table of tracks.
// discmenu.asm gives the table's format.
func DiscMenu() *asm.Program { return discMenu() }

// TrackHook returns the code that a track in the generated layout carries, if it was built from
// version 1 of track source. Later versions keep the same tables.
func TrackHook() *asm.Program { return trackHook() }

// Sources returns the source files, under the names that the programs' positions use.
func Sources() fs.FS { return sources }

var (
	operatingSystem = sync.OnceValue(assembleOS)
	launcher        = sync.OnceValue(func() *asm.Program { return assemble("launcher.asm") })
	scout           = sync.OnceValue(func() *asm.Program { return assemble("scout/scout.asm") })
	discMenu        = sync.OnceValue(func() *asm.Program { return assemble("discmenu.asm") })
	trackHook       = sync.OnceValue(func() *asm.Program { return assemble("hook/generated.asm") })
)

// assemble assembles one of the embedded sources. It panics if the source is wrong, which the tests rule out.
func assemble(name string) *asm.Program {
	program, err := asm.Assemble(sources, name)
	if err != nil {
		panic(err)
	}
	return program
}

// assembleOS assembles the operating system, and fills the gap that its source leaves for the font.
func assembleOS() *asm.Program {
	os := assemble("os/os.asm")
	drawFont(os.Code[os.Symbols["font"]-os.Origin:])
	return os
}

// drawFont turns fontArt into eight bytes for each character, with the top row first.
func drawFont(font []byte) {
	const (
		height       = 8
		charsInBand  = 16
		leftmostMask = 0x40
	)
	// Each word of the art is one row of one character.
	for i, row := range strings.Fields(fontArt) {
		line := i / charsInBand
		band := line / height
		char := band*charsInBand + i%charsInBand
		y := line % height
		for x, pixel := range row {
			if pixel == '#' {
				font[char*height+y] |= leftmostMask >> x
			}
		}
	}
}
