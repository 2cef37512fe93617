// Package c64 reads Commodore 64 tapes and discs, and the Revs+ tracks in them.
package c64

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const nameSize, mostFiles, mostRoutes = 16, 300, 16

func isT64(data []byte) bool {
	return bytes.HasPrefix(data, []byte("C64")) && !bytes.HasPrefix(data, []byte("C64 CARTRIDGE")) && !bytes.HasPrefix(data, []byte("C64-TAPE-RAW"))
}

// Is says whether some data is a T64, G64 or D64 image, or a file from one that has tracks in it.
func Is(data []byte) bool {
	const memory = 1 << 16
	return isT64(data) || bytes.HasPrefix(data, []byte(g64Signature)) || isD64(data) || len(data) <= memory && findTracks(data) != nil
}

// Read lists an image's files, and offers each track in them.
func Read(data []byte) (file *foreign.File, err error) {
	file = &foreign.File{Format: "a Commodore 64 file"}
	title, searched := "", [][]byte{}
	switch {
	case isT64(data):
		file.Format = "a Commodore 64 T64 archive"
		title, file.Members, err = readTape(data)
	case bytes.HasPrefix(data, []byte(g64Signature)):
		var d disc
		if d, err = readG64(data); err == nil {
			file.Format = "a Commodore 64 G64 disc image"
			title, file.Members, err = d.files()
		}
	case isD64(data):
		file.Format = "a Commodore 64 D64 disc image"
		title, file.Members, err = readD64(data).files()
	default:
		searched = append(searched, data)
	}
	if err != nil && file.Members == nil {
		return nil, err
	} else if title != "" {
		file.About = fmt.Sprintf("It is called %q. ", title)
	}
	if err != nil {
		file.About += fmt.Sprintf("Some files may be missing: %v.", err)
	}
	for _, m := range file.Members {
		if searched = append(searched, m.Data); m.Damage != nil {
			err = cmp.Or(err, fmt.Errorf("%s is damaged: %w", m.Name, m.Damage))
		}
	}
	seen := map[string]bool{}
	for _, data := range searched {
		for _, image := range findTracks(data) {
			if !seen[string(image)] && len(file.Routes) < mostRoutes {
				seen[string(image)] = true
				file.Routes = append(file.Routes, foreign.Route{Name: image.name(), Line: image.line})
			}
		}
	}
	file.Lacks = errors.Join(fmt.Errorf("no Revs+ track is in its %s (a compressed copy would hide them); --list shows them, and --extract takes them out",
		foreign.Count(len(file.Members), "file")), err)
	return file, nil
}
