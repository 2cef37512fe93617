package game

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// inHost marks a file's address as being in the BBC Micro's own memory, and not a second processor's.
const inHost = 0xFFFF0000

// DiscTrack is a track and the title that a disc's menu gives it.
type DiscTrack struct {
	Title string
	Track *trackfile.Track
}

// TrackFile returns a track as a BBC Micro file, with a name that is not among those taken.
func TrackFile(t DiscTrack, taken ...string) media.File {
	const addr = inHost | trackfile.LoadAddress
	return media.File{Name: media.DiscName(t.Title, taken...), Load: addr, Exec: addr, Data: t.Track.Bytes()}
}

// MakeDisc returns a disc image that boots to a menu of tracks. With only one track, it boots straight
// into the game.
func MakeDisc(engine *Engine, tracks []DiscTrack) ([]byte, error) {
	const engineName = "REVS"
	menu := roms.DiscMenu()
	maxTracks := int(menu.Symbols["mostTracks"])
	if len(tracks) == 0 || len(tracks) > maxTracks {
		return nil, fmt.Errorf("a disc's menu holds from 1 to %d tracks, not %d", maxTracks, len(tracks))
	}

	// The boot file is the menu's code, followed by an entry for each track.
	boot := bytes.Clone(menu.Code)
	boot[int(menu.Symbols["count"])-int(menu.Origin)] = byte(len(tracks))
	var trackFiles []media.File
	taken := []string{engineName}
	for _, t := range tracks {
		file := TrackFile(t, taken...)
		trackFiles = append(trackFiles, file)
		taken = append(taken, file.Name)
		boot = append(boot, menuEntry(menu.Symbols, file.Name, t.Title)...)
	}

	bootAddress := inHost | uint32(menu.Origin)
	files := []media.File{
		{Name: "!BOOT", Load: bootAddress, Exec: bootAddress, Data: boot},
		{Name: engineName, Load: inHost | EngineAddress, Exec: inHost | EngineAddress, Data: engine.Code},
	}
	return media.MakeDisc(engineName, append(files, trackFiles...))
}

// menuEntry returns a track's entry in the disc's menu: its file's name and then its title, padded or cut
// to the sizes that the menu's symbols give.
func menuEntry(menu Symbols, fileName, title string) []byte {
	nameSize, entrySize := int(menu["nameSize"]), int(menu["entrySize"])
	printable := strings.Map(func(c rune) rune {
		if c < ' ' || c > '~' {
			return '?'
		}
		return c
	}, title)
	entry := fmt.Appendf(nil, "%-*s%-*s", nameSize, fileName, entrySize, printable)
	return entry[:entrySize]
}
