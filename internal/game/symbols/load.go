package symbols

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/textfile"
)

// maxLabels is the most labels that one file may have.
const maxLabels = 200_000

var (
	// dumpEntry matches a name and a decimal address in a BeebAsm dump.
	dumpEntry = regexp.MustCompile(`'(?P<name>[^']+)'\s*:\s*(?P<addr>\d+)L?`)
	// viceLine matches a hexadecimal address and a name in a VICE label file.
	viceLine = regexp.MustCompile(`(?im)^\s*(?:al|add_label)\s+(?:C:)?\$?(?P<addr>[0-9a-f]{1,8})\s+\.?(?P<name>\S+)`)

	// listingLabel matches a label's line in a BeebAsm listing.
	listingLabel = regexp.MustCompile(`^\.[*^]?([A-Za-z_][\w%]*)\s*$`)
	// listingBytes matches a line of a listing that has an address, and perhaps some bytes.
	listingBytes = regexp.MustCompile(`^\s+([0-9A-F]{4})(?:\s+((?:[0-9A-F]{2}(?: |$))+)|\s*$)`)
	// listingSignature is a stricter form of listingBytes, by which a listing is recognised.
	listingSignature = regexp.MustCompile(`(?m)^ {5}[0-9A-F]{4}(?: {3}[0-9A-F]{2}|$)`)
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
}

// Load adds the names in a file: a BeebAsm listing or dump, a VICE label file, or source for our
// assembler. It tells which from the file's content.
func (t *Table) Load(path string) (Loaded, error) {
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
		programs = readListing(text)
	case viceLine.MatchString(text):
		l.Kind = "a VICE label file"
		programs = []*program{readLabels(text, viceLine, 16)}
	default:
		p, err := assembleFile(path)
		if err != nil {
			return l, fmt.Errorf("%s is not a listing, dump or label file, and does not assemble:\n%w", path, err)
		}
		l.Kind = "source"
		l.Bytes = p.bytes
		programs = []*program{p}
	}

	for _, p := range programs {
		l.Labels += len(p.labels)
		l.InMemory = l.InMemory || p.match(t.peek) >= minMatch
	}
	switch {
	case l.Labels > maxLabels:
		return l, fmt.Errorf("%s has more than the limit of %d labels", path, maxLabels)
	case l.Labels == 0 && len(l.Bytes) == 0:
		return l, fmt.Errorf("%s has no labels or code", path)
	}
	t.programs = append(t.programs, programs...)
	if l.Bytes != nil {
		t.sources = append(t.sources, programs...)
	}
	t.Refresh()
	return l, nil
}

// assembleFile assembles a file on the host. It gives the assembler the whole volume, so that the source
// can include any file by a relative path.
func assembleFile(path string) (*program, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	root := filepath.VolumeName(absolute) + string(filepath.Separator)
	fromRoot := absolute[len(root):]
	files := os.DirFS(root)
	code, err := asm.Assemble(files, filepath.ToSlash(fromRoot))
	if err != nil {
		// Each line of the error starts with a path from the root. Give its folder as the user did.
		folderFromRoot, _ := filepath.Split(fromRoot)
		folderAsGiven, _ := filepath.Split(path)
		message := strings.ReplaceAll("\n"+err.Error(), "\n"+filepath.ToSlash(folderFromRoot), "\n"+folderAsGiven)
		return nil, errors.New(strings.TrimPrefix(message, "\n"))
	}
	return newAssembledProgram(code, files, root), nil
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

// readListing returns a program for each file that a BeebAsm listing saves.
func readListing(text string) []*program {
	var programs []*program
	p := &program{bytes: map[uint16]byte{}}
	var pending []string // A label takes its address from the next line that has one.
	for line := range strings.SplitSeq(text, "\n") {
		if match := listingLabel.FindStringSubmatch(line); match != nil {
			pending = append(pending, match[1])
		} else if match := listingBytes.FindStringSubmatch(line); match != nil {
			p.addListingLine(pending, match[1], match[2])
			pending = nil
		} else if strings.HasPrefix(line, "Saving file") && len(p.bytes) > 0 {
			programs = append(programs, p)
			p = &program{bytes: map[uint16]byte{}}
			pending = nil
		}
	}
	if len(p.labels) > 0 {
		programs = append(programs, p)
	}
	return programs
}

// addListingLine adds some labels and bytes at an address. listingBytes has checked all the digits.
func (p *program) addListingLine(labels []string, hexAddress, hexBytes string) {
	addr, _ := strconv.ParseUint(hexAddress, 16, 16)
	for _, name := range labels {
		p.labels = append(p.labels, label{name, uint16(addr)})
	}
	for i, digits := range strings.Fields(hexBytes) {
		b, _ := strconv.ParseUint(digits, 16, 8)
		p.bytes[uint16(addr)+uint16(i)] = byte(b)
	}
}
