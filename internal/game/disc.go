package game

import (
	"bytes"
	"fmt"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// inHost marks an address as the BBC Micro's own, even with a second processor.
const inHost = 0xFFFF0000

// DiscTrack is a track and the title that a disc's menu gives it.
type DiscTrack struct {
	Title string
	Track *trackfile.Track
}

// TrackFile gives a track as a BBC Micro file, with a name that is not taken.
func TrackFile(t DiscTrack, taken ...string) media.File {
	const addr = inHost | trackfile.LoadAddress
	return media.File{Name: media.DiscName(t.Title, taken...), Load: addr, Exec: addr, Data: t.Track.Bytes()}
}

// MakeDisc gives a disc image that boots to a menu of tracks, or straight into
// the only one.
func MakeDisc(engine *Engine, tracks []DiscTrack) ([]byte, error) {
	const engineName = "REVS"
	menu := roms.DiscMenu()
	symbol := func(name string) int { return int(menu.Symbols[name]) }
	if len(tracks) == 0 || len(tracks) > symbol("mostTracks") {
		return nil, fmt.Errorf("a disc's menu holds from 1 to %d tracks, not %d", symbol("mostTracks"), len(tracks))
	}
	boot := bytes.Clone(menu.Code)
	boot[symbol("count")-int(menu.Origin)] = byte(len(tracks))
	files := []media.File{
		{Name: "!BOOT", Load: inHost | uint32(menu.Origin), Exec: inHost | uint32(menu.Origin)},
		{Name: engineName, Load: inHost | EngineAddress, Exec: inHost | EngineAddress, Data: engine.Code},
	}
	taken := []string{engineName}
	for _, t := range tracks {
		f := TrackFile(t, taken...)
		files, taken = append(files, f), append(taken, f.Name)
		title := bytes.Map(func(c rune) rune {
			if c < ' ' || c > '~' {
				return '?'
			}
			return c
		}, []byte(t.Title))
		boot = append(boot, fmt.Appendf(nil, "%-*s%-*s", symbol("nameSize"), f.Name, symbol("entrySize"), title)[:symbol("entrySize")]...)
	}
	files[0].Data = boot
	return media.MakeDisc(engineName, files)
}
