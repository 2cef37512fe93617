package regress

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game"
)

// This file reads and writes the lines that version 2 adds to a baseline.

const (
	rivalsComment = "\n# The other drivers' best laps, in seconds.\n"
	fieldsComment = "\n# The track's values: addresses, bytes, name and meaning.\n"
	blocksComment = "\n# The hook's code and data, and unused bytes: address, length and digest.\n"
	patchComment  = "\n# What the hook changes in the engine: address, length and digest.\n"
)

// writeVersion2 writes the rivals' laps, the track's content and the hook's patches.
func (b *baseline) writeVersion2(out *bytes.Buffer) {
	out.WriteString(rivalsComment)
	for _, race := range b.races {
		fmt.Fprintf(out, "rivals %s %s", race.Class, race.Session)
		for _, lap := range race.Laps {
			fmt.Fprintf(out, " %g", lap)
		}
		out.WriteString("\n")
	}

	out.WriteString(fieldsComment)
	for _, f := range b.content.fields {
		var addresses []string
		for _, addr := range f.Addresses {
			addresses = append(addresses, fmt.Sprintf("%04X", addr))
		}
		fmt.Fprintf(out, "field %s %X %s: %s\n", strings.Join(addresses, ","), f.bytes, f.Name, f.Value)
	}

	writeBlocks(out, blocksComment, "block", b.content.blocks)
	writeBlocks(out, patchComment, "patch", b.patches)
}

func writeBlocks(out *bytes.Buffer, comment, word string, blocks []block) {
	if len(blocks) > 0 {
		out.WriteString(comment)
	}
	for _, b := range blocks {
		fmt.Fprintf(out, "%s %04X %d %s\n", word, b.start, b.length, b.digest)
	}
}

// parseVersion2Line adds a line to the baseline, given its first word and the rest.
func (b *baseline) parseVersion2Line(word, rest string) error {
	switch word {
	case "rivals":
		return b.parseRivals(rest)
	case "field":
		return b.parseField(rest)
	case "block":
		return parseBlock(rest, &b.content.blocks)
	case "patch":
		return parseBlock(rest, &b.patches)
	default:
		return errDamaged
	}
}

func (b *baseline) parseRivals(text string) error {
	const longestLap = 600 // seconds
	className, rest := textfile.Cut(text)
	session, laps := textfile.Cut(rest)
	class, err := game.ParseClass(className)
	if err != nil || session != sessionQualifying && session != sessionRace {
		return errDamaged
	}
	race := Race{Class: class.String(), Session: session}
	for word := range strings.FieldsSeq(laps) {
		lap, err := strconv.ParseFloat(word, 64)
		inRange := lap > 0 && lap < longestLap
		if err != nil || !inRange {
			return errDamaged
		}
		race.Laps = append(race.Laps, lap)
	}
	if _, repeated := findRace(b.races, race); repeated {
		return errDamaged
	}
	b.races = append(b.races, race)
	return nil
}

func (b *baseline) parseField(text string) error {
	addresses, rest := textfile.Cut(text)
	digits, rest := textfile.Cut(rest)
	name, value, hasValue := strings.Cut(rest, ":")
	data, err := hex.DecodeString(digits)
	if err != nil || !hasValue {
		return errDamaged
	}
	f := storedField{bytes: data}
	f.Name = name
	f.Value = strings.TrimSpace(value)
	for word := range strings.SplitSeq(addresses, ",") {
		addr, err := strconv.ParseUint(word, 16, 16)
		if err != nil || !game.InTrack(uint16(addr)) {
			return errDamaged
		}
		f.Addresses = append(f.Addresses, uint16(addr))
	}
	if len(f.Addresses) != len(f.bytes) {
		return errDamaged
	}
	b.content.fields = append(b.content.fields, f)
	return nil
}

// parseBlock appends a block to a list.
func parseBlock(text string, list *[]block) error {
	var b block
	if _, err := fmt.Sscanf(text, "%X %d %s", &b.start, &b.length, &b.digest); err != nil {
		return err
	}
	if b.length < 1 || b.length > maxBlockLength || int(b.start)+b.length > bbc.RAMSize {
		return errDamaged
	}
	*list = append(*list, b)
	return nil
}

// hasVersion2Parts reports whether the baseline accounts for the whole track, and has each class's laps.
func (b *baseline) hasVersion2Parts() bool {
	for class := game.Novice; class <= game.Professional; class++ {
		if _, found := findRace(b.races, Race{Class: class.String(), Session: sessionQualifying}); !found {
			return false
		}
	}
	return b.content.coversTrack() && len(addressesOf(b.patches)) == b.patchCount
}
