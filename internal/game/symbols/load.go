package symbols

import (
	"fmt"
	"maps"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile"
)

// maxLabels is the most labels that one file may have.
const maxLabels = 200_000

var (
	// dumpEntry matches a name and a decimal address in a BeebAsm dump.
	dumpEntry = regexp.MustCompile(`'(?P<name>[^']+)'\s*:\s*(?P<addr>\d+)L?`)
	// viceLine matches a hexadecimal address and a name in a VICE label file.
	viceLine = regexp.MustCompile(`(?im)^\s*(?:al|add_label)\s+(?:C:)?\$?(?P<addr>[0-9a-f]{1,8})\s+\.?(?P<name>\S+)`)
	// acmeLine matches a name and a hexadecimal address in a label file from ACME or 64tass.
	acmeLine = regexp.MustCompile(
		`(?m)^[ \t]*(?:!addr[ \t]+)?(?P<name>[A-Za-z_][\w.]*%?)[ \t]*=[ \t]*\$(?P<addr>[[:xdigit:]]+)[ \t\r]*(?:;.*)?$`)
)

// Loaded describes a file that has been loaded.
type Loaded struct {
	// Kind is the kind of file, in words for a message.
	Kind   string
	Labels int
	// Bytes is the assembled code, if the file was source.
	Bytes map[uint16]byte
	// InMemory reports whether any of the file's programs is in memory now.
	InMemory bool
	// Difference is FILE:LINE for the first byte of a source that is not the track's, or else "".
	Difference string
	// Warnings holds what the user should be told about how the file was read.
	Warnings []string
	// Printed holds the lines that the PRINT statements of a source made.
	Printed []string
}

// Load adds the names in a file: a BeebAsm listing or dump, a VICE or ACME label file, or source for
// our assembler. It tells which from the file's content.
func (t *Table) Load(path string) (Loaded, error) {
	return t.LoadWith(path, func() (Assembled, error) { return AssembleFile(path, asm.Options{}) })
}

// LoadWith is like Load, but if the file is source it calls assemble to get the code.
func (t *Table) LoadWith(path string, assemble func() (Assembled, error)) (Loaded, error) {
	data, err := media.ReadFile(path)
	if err != nil {
		return Loaded{}, err
	}
	text := textfile.Decode(data)
	var l Loaded
	var programs []*program
	switch {
	case strings.Contains(text, "[{'"):
		l.Kind = "a BeebAsm dump"
		programs = []*program{readLabels(text, dumpEntry, 10)}
	case listingSignature.MatchString(text):
		l.Kind = "a BeebAsm listing"
		programs, l.Warnings = readListing(text)
	case viceLine.MatchString(text):
		l.Kind = "a VICE label file"
		programs = []*program{readLabels(text, viceLine, 16)}
	case isACMELabels(text):
		l.Kind = "an ACME label file"
		programs = []*program{readLabels(text, acmeLine, 16)}
	default:
		source, err := assemble()
		if err != nil {
			return l, fmt.Errorf("%s is not a listing, dump or label file, and does not assemble:\n%w", path, err)
		}
		p := source.program()
		l.Kind = "source"
		l.Bytes = maps.Clone(p.bytes)
		for b := range p.code.Memory() {
			l.Bytes[b.Address] = b.Value
		}
		l.Difference = t.differenceFromTrack(p)
		l.Printed = p.code.Printed
		l.Warnings = source.Warnings()
		programs = []*program{p}
	}

	for _, p := range programs {
		l.Labels += len(p.labels)
		l.InMemory = l.InMemory || p.match(t.peek) >= minMatch
	}
	switch {
	case l.Labels > maxLabels:
		return l, fmt.Errorf("%s has more than the limit of %d labels", path, maxLabels)
	case l.Labels == 0 && len(l.Bytes) == 0 && (l.Bytes == nil || len(programs[0].code.Symbols) == 0):
		return l, fmt.Errorf("%s has no labels or code", path)
	}
	t.programs = append(t.programs, programs...)
	if l.Bytes != nil {
		t.sources = append(t.sources, programs...)
	}
	t.Refresh()
	return l, nil
}

// differenceFromTrack returns FILE:LINE for the first byte that a program puts in the track, but that the
// track's file does not have, or else "". It leaves out the checksum, which is mended after assembly.
func (t *Table) differenceFromTrack(p *program) string {
	for b := range p.code.Memory() {
		isCompared := b.Address >= trackfile.Base && b.Address < trackfile.HookAddress && b.File != ""
		if isCompared && !b.Copied && t.track[b.Address-trackfile.Base] != b.Value {
			return fmt.Sprintf("%s:%d", p.line(b.Position).Name(), b.Line)
		}
	}
	return ""
}

// isACMELabels reports whether a text has lines like "name = $5700", and nothing else but comments.
func isACMELabels(text string) bool {
	found := false
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == ';' {
			continue
		}
		if !acmeLine.MatchString(line) {
			return false
		}
		found = true
	}
	return found
}

// readLabels returns a program with a label for each match of a pattern. The pattern has the groups "name"
// and "addr", and base is the base of its addresses.
func readLabels(text string, pattern *regexp.Regexp, base int) *program {
	nameGroup, addrGroup := pattern.SubexpIndex("name"), pattern.SubexpIndex("addr")
	p := new(program)
	for _, match := range pattern.FindAllStringSubmatch(text, maxLabels+1) {
		addr, err := strconv.ParseUint(match[addrGroup], base, 16)
		if err != nil {
			continue // The value is too big to be an address.
		}
		// A dump puts a dot before each part of a scoped label, as in .start.loop.
		name := strings.TrimLeft(match[nameGroup], ".")
		p.labels = append(p.labels, label{name, uint16(addr)})
	}
	return p
}
