package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/revs-emu/revs/internal/base/words"

	"github.com/spf13/cobra"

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
		RunE: func(_ *cobra.Command, args []string) error {
			tracks, err := a.openTracks(args...)
			if err != nil {
				return err
			}
			info := describeTrack(tracks[0])
			if everyByte {
				info.Bytes = describeBytes(tracks[0].Track)
			}
			switch {
			case a.json:
				return printJSON(a, info)
			case everyByte:
				a.printBytes(info.Bytes)
			default:
				a.printInfo(tracks[0], info)
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&everyByte, "bytes", false, "list every byte with its address, field and meaning")
	a.jsonFlag(cmd)
	return cmd
}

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
	settings := t.Settings()
	info := trackInfo{
		Name: cmp.Or(t.Track.Name(), t.Name), Layout: t.Layout(), Size: len(t.Bytes()), Sections: t.SectionCount(),
		Segments: t.Segments(), Kilometres: float64(int(t.Kilometres()*1000+0.5)) / 1000, StartSegment: t.StartSegment(),
		ChecksumOK: stored == computed, Checksum: stored.String(), ComputedChecksum: computed.String(),
		HasHook: t.HasHook(), Hook: t.HookText(), SectionList: []sectionInfo{}, Signs: []signInfo{},
	}
	for i, class := range trackfile.ClassNames() {
		info.Classes = append(info.Classes, classInfo{class, settings.ClassTime(i), settings.BaseSpeeds[i]})
	}
	for i, gear := range trackfile.GearNames() {
		info.Gears = append(info.Gears, gearInfo{gear, settings.GearRatios[i], settings.GearPowers[i]})
	}
	for i := range info.Sections {
		s := t.Section(i)
		info.SectionList = append(info.SectionList, sectionInfo{s.Length, xyz(s.Inner), byte(s.Flags), s.Sign})
	}
	for i := 0; i < trackfile.SignCount && info.Layout != trackfile.Custom; i++ {
		s := t.Sign(i)
		info.Signs = append(info.Signs, signInfo{s.Object.String(), s.Section, xyz(s.Offset)})
	}
	return info
}

func describeBytes(t *trackfile.Track) []byteInfo {
	data := t.Bytes()
	all := make([]byteInfo, len(data))
	for _, f := range t.Fields() {
		for i, addr := range f.Addresses {
			name := f.Name
			if len(f.Addresses) == 2 && !f.Opaque {
				name += [2]string{" (low)", " (high)"}[i]
			}
			all[addr-trackfile.Base] = byteInfo{addr, data[addr-trackfile.Base], name, f.Value}
		}
	}
	return all
}

func (a *app) printBytes(all []byteInfo) {
	rows := [][]string{{"Address", "Offset", "Byte", "Field", "Meaning"}}
	for offset, b := range all {
		rows = append(rows, []string{address(b.Address), fmt.Sprintf("%03X", offset), fmt.Sprintf("%02X", b.Value), b.Field, b.Meaning})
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
	a.printTable([][]string{
		{"Name", info.Name},
		{"From", fmt.Sprintf("%s (%d bytes)", cmp.Or(t.From, "built in"), info.Size)},
		{"Layout", string(info.Layout)},
		{"Length", fmt.Sprintf("%s, %.2f km, in %s", words.Count(info.Segments, "segment"), t.Kilometres(), words.Count(info.Sections, "section"))},
		{"Start line", fmt.Sprintf("at segment %d", info.StartSegment)},
		{"Checksum", checksum},
		{"Hook", hook},
	})
	number := func(b byte) string { return strconv.Itoa(int(b)) }
	point := func(p [3]int) string { return fmt.Sprintf("%6d %6d %6d", p[0], p[1], p[2]) }
	classes := [][]string{{"Class", "Lap time", "Others' speed"}}
	for _, c := range info.Classes {
		classes = append(classes, []string{c.Class, c.LapTime, number(c.BaseSpeed)})
	}
	gears := [][]string{{"Gear"}, {"Ratio"}, {"Power"}}
	for _, g := range info.Gears {
		gears = [][]string{append(gears[0], g.Gear), append(gears[1], number(g.Ratio)), append(gears[2], number(g.Power))}
	}
	sections := [][]string{{"Section", "Segments", "     x      y      z", "Sign", "Flags"}}
	for i, s := range info.SectionList {
		sections = append(sections, []string{strconv.Itoa(i), number(s.Segments), point(s.Start), number(s.Sign), trackfile.Flags(s.Flags).String()})
	}
	signs := [][]string{{"Sign", "Shows", "From section", "     x      y      z"}}
	for i, s := range info.Signs {
		signs = append(signs, []string{strconv.Itoa(i), s.Object, number(s.Section), point(s.Offset)})
	}
	for _, table := range slices.DeleteFunc([][][]string{classes, gears, sections, signs}, func(t [][]string) bool { return len(t) == 1 }) {
		a.printf("\n")
		a.printTable(table)
	}
}
