// Package roms holds our own 6502 programs as source, and assembles each the
// first time that it is asked for. Callers must not change what they are given.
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

// fontArt draws characters 32 to 127 in bands of sixteen, each seven pixels
// wide and eight high.
//
//go:embed os/font.txt
var fontArt string

// OS is the operating system ROM: 16 KiB at &C000.
func OS() *asm.Program { return operatingSystem() }

// Launcher is a language ROM that waits at its symbol "ready", under any
// operating system, for a program to be loaded.
func Launcher() *asm.Program { return launcher() }

// Scout is a program that loads a Revs track as the game does and draws its
// plan. It is loaded and entered at its origin.
func Scout() *asm.Program { return scout() }

// DiscMenu is the !BOOT of an exported disc. Its source says how to add the tracks.
func DiscMenu() *asm.Program { return discMenu() }

// TrackHook is the code of a track in the generated layout.
func TrackHook() *asm.Program { return trackHook() }

// Sources holds the files that the programs' positions name.
func Sources() fs.FS { return sources }

var (
	discMenu  = sync.OnceValue(func() *asm.Program { return assemble("discmenu.asm") })
	trackHook = sync.OnceValue(func() *asm.Program { return assemble("hook/generated.asm") })
	launcher  = sync.OnceValue(func() *asm.Program { return assemble("launcher.asm") })
	scout     = sync.OnceValue(func() *asm.Program { return assemble("scout/scout.asm") })

	operatingSystem = sync.OnceValue(func() *asm.Program {
		const height, band = 8, 16
		os := assemble("os/os.asm")
		font := os.Code[os.Symbols["font"]-os.Origin:]
		for i, row := range strings.Fields(fontArt) {
			char, y := i/(band*height)*band+i%band, i/band%height
			for x, pixel := range row {
				if pixel == '#' {
					font[char*height+y] |= 0x40 >> x
				}
			}
		}
		return os
	})
)

// assemble panics only if the embedded source is wrong, which the tests rule out.
func assemble(name string) *asm.Program {
	program, err := asm.Assemble(sources, name)
	if err != nil {
		panic(err)
	}
	return program
}
