package main

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile"
)

func (a *app) infoCommand() *cobra.Command {
	var everyByte bool
	cmd := &cobra.Command{
		Use:     "info TRACK",
		Short:   "Describe a track",
		Example: "  revs track info silverstone\n  revs track info mytrack.bin --bytes | less",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.info(args[0], everyByte) },
	}
	cmd.Flags().BoolVar(&everyByte, "bytes", false, "list every byte with its address, field and meaning")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) info(spec string, everyByte bool) error {
	tracks, err := a.openTracks(spec)
	if err != nil {
		return err
	}
	track := tracks[0]
	info := describeTrack(track)
	if everyByte {
		info.Bytes = describeBytes(track.Track)
	}
	switch {
	case a.json:
		return printJSON(a, info)
	case everyByte:
		a.printBytes(info.Bytes)
	default:
		a.printInfo(track, info)
	}
	return nil
}

// trackInfo is the JSON of "revs track info".
type trackInfo struct {
	Name             string           `json:"name"`
	Layout           trackfile.Layout `json:"layout"`
	Size             int              `json:"size"`
	Sections         int              `json:"sections"`
	Segments         int              `json:"segments"`
	Kilometres       float64          `json:"kilometres"`
	StartSegment     int              `json:"start_segment"`
	ChecksumOK       bool             `json:"checksum_ok"`
	Checksum         string           `json:"checksum"`
	ComputedChecksum string           `json:"computed_checksum"`
	HasHook          bool             `json:"has_hook"`
	Hook             string           `json:"hook"`
	Classes          []classInfo      `json:"classes"`
	Gears            []gearInfo       `json:"gears"`
	SectionList      []sectionInfo    `json:"section_list"`
	Signs            []signInfo       `json:"signs"`
	Bytes            []byteInfo       `json:"bytes,omitempty"`
}

type classInfo struct {
	Class     string `json:"class"`
	LapTime   string `json:"lap_time"`
	BaseSpeed byte   `json:"base_speed"`
}

type gearInfo struct {
	Gear  string `json:"gear"`
	Ratio byte   `json:"ratio"`
	Power byte   `json:"power"`
}

type sectionInfo struct {
	Segments byte   `json:"segments"`
	Start    [3]int `json:"start"`
	Flags    byte   `json:"flags"`
	Sign     byte   `json:"sign"`
}

type signInfo struct {
	Object  string `json:"object"`
	Section byte   `json:"section"`
	Offset  [3]int `json:"offset"`
}

type byteInfo struct {
	Address uint16 `json:"address"`
	Value   byte   `json:"value"`
	Field   string `json:"field"`
	Meaning string `json:"meaning"`
}

func xyz(p trackfile.Point) [3]int { return [3]int{p.X, p.Y, p.Z} }

func describeTrack(t library.Track) trackInfo {
	stored, computed := t.Checksums()
	info := trackInfo{
		Name:             cmp.Or(t.Track.Name(), t.Name),
		Layout:           t.Layout(),
		Size:             len(t.Bytes()),
		Sections:         t.SectionCount(),
		Segments:         t.Segments(),
		Kilometres:       kilometres(t),
		StartSegment:     t.StartSegment(),
		ChecksumOK:       stored == computed,
		Checksum:         stored.String(),
		ComputedChecksum: computed.String(),
		HasHook:          t.HasHook(),
		Hook:             t.HookText(),
		SectionList:      []sectionInfo{},
		Signs:            []signInfo{},
	}
	settings := t.Settings()
	for i, name := range trackfile.ClassNames() {
		class := classInfo{Class: name, LapTime: settings.ClassTime(i), BaseSpeed: settings.BaseSpeeds[i]}
		info.Classes = append(info.Classes, class)
	}
	for i, name := range trackfile.GearNames() {
		gear := gearInfo{Gear: name, Ratio: settings.GearRatios[i], Power: settings.GearPowers[i]}
		info.Gears = append(info.Gears, gear)
	}
	for i := range info.Sections {
		s := t.Section(i)
		section := sectionInfo{Segments: s.Length, Start: xyz(s.Inner), Flags: byte(s.Flags), Sign: s.Sign}
		info.SectionList = append(info.SectionList, section)
	}
	// A custom layout may keep its signs anywhere.
	if info.Layout != trackfile.Custom {
		for i := range trackfile.SignCount {
			s := t.Sign(i)
			sign := signInfo{Object: s.Object.String(), Section: s.Section, Offset: xyz(s.Offset)}
			info.Signs = append(info.Signs, sign)
		}
	}
	return info
}

// describeBytes returns the field and meaning of each byte of a track's file, in order.
func describeBytes(t *trackfile.Track) []byteInfo {
	data := t.Bytes()
	all := make([]byteInfo, len(data))
	for _, f := range t.Fields() {
		isWord := len(f.Addresses) == 2 && !f.Opaque
		for i, addr := range f.Addresses {
			name := f.Name
			switch {
			case isWord && i == 0:
				name += " (low)"
			case isWord:
				name += " (high)"
			}
			offset := addr - trackfile.Base
			all[offset] = byteInfo{Address: addr, Value: data[offset], Field: name, Meaning: f.Value}
		}
	}
	return all
}

func (a *app) printBytes(all []byteInfo) {
	rows := [][]string{{"Address", "Offset", "Byte", "Field", "Meaning"}}
	for offset, b := range all {
		rows = append(rows, []string{
			address(b.Address), fmt.Sprintf("%03X", offset), fmt.Sprintf("%02X", b.Value), b.Field, b.Meaning,
		})
	}
	a.printTable(rows)
}

func (a *app) printInfo(t library.Track, info trackInfo) {
	checksum := info.Checksum + ", right"
	if !info.ChecksumOK {
		checksum = info.Checksum + ", WRONG: the data gives " + info.ComputedChecksum
	}
	hook := "none (RTS)"
	if info.HasHook {
		hook = info.Hook
	}
	length := fmt.Sprintf("%s, %.2f km, in %s",
		words.Count(info.Segments, "segment"), t.Kilometres(), words.Count(info.Sections, "section"))
	a.printTable([][]string{
		{"Name", info.Name},
		{"From", fmt.Sprintf("%s (%d bytes)", cmp.Or(t.From, "built in"), info.Size)},
		{"Layout", string(info.Layout)},
		{"Length", length},
		{"Start line", fmt.Sprintf("at segment %d", info.StartSegment)},
		{"Checksum", checksum},
		{"Hook", hook},
	})
	for _, table := range [][][]string{info.classTable(), info.gearTable(), info.sectionTable(), info.signTable()} {
		if len(table) > 1 { // It has more than its heading.
			a.printf("\n")
			a.printTable(table)
		}
	}
}

// pointHeading lines up with the columns of pointCell.
const pointHeading = "     x      y      z"

func pointCell(p [3]int) string { return fmt.Sprintf("%6d %6d %6d", p[0], p[1], p[2]) }

func byteCell(b byte) string { return strconv.Itoa(int(b)) }

func (info *trackInfo) classTable() [][]string {
	rows := [][]string{{"Class", "Lap time", "Others' speed"}}
	for _, c := range info.Classes {
		rows = append(rows, []string{c.Class, c.LapTime, byteCell(c.BaseSpeed)})
	}
	return rows
}

// gearTable returns a table with a column for each gear.
func (info *trackInfo) gearTable() [][]string {
	names := []string{"Gear"}
	ratios := []string{"Ratio"}
	powers := []string{"Power"}
	for _, g := range info.Gears {
		names = append(names, g.Gear)
		ratios = append(ratios, byteCell(g.Ratio))
		powers = append(powers, byteCell(g.Power))
	}
	return [][]string{names, ratios, powers}
}

func (info *trackInfo) sectionTable() [][]string {
	rows := [][]string{{"Section", "Segments", pointHeading, "Sign", "Flags"}}
	for i, s := range info.SectionList {
		flags := trackfile.Flags(s.Flags).String()
		rows = append(rows, []string{
			strconv.Itoa(i), byteCell(s.Segments), pointCell(s.Start), byteCell(s.Sign), flags,
		})
	}
	return rows
}

func (info *trackInfo) signTable() [][]string {
	rows := [][]string{{"Sign", "Shows", "From section", pointHeading}}
	for i, s := range info.Signs {
		rows = append(rows, []string{strconv.Itoa(i), s.Object, byteCell(s.Section), pointCell(s.Offset)})
	}
	return rows
}
