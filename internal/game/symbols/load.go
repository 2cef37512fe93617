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

const mostLabels = 200_000

var (
	dumpEntry    = regexp.MustCompile(`'([^']+)'\s*:\s*(\d+)L?`)
	viceLine     = regexp.MustCompile(`(?im)^\s*(?:al|add_label)\s+(?:C:)?\$?([0-9a-f]{1,8})\s+\.?(\S+)`)
	listingLabel = regexp.MustCompile(`^\.[*^]?([A-Za-z_][\w%]*)\s*$`)
	listingBytes = regexp.MustCompile(`^\s+([0-9A-F]{4})(?:\s+((?:[0-9A-F]{2}(?: |$))+)|\s*$)`)
	listingSign  = regexp.MustCompile(`(?m)^ {5}[0-9A-F]{4}(?: {3}[0-9A-F]{2}|$)`)
)

// Loaded is what a file gave.
type Loaded struct {
	Kind   string
	Labels int
	// Bytes is the code, if the file was source.
	Bytes map[uint16]byte
	// InMemory says whether any of its programs is.
	InMemory bool
}

// Load adds the names in a BeebAsm listing or dump, a VICE label file, or source
// for our assembler. It goes by content.
func (t *Table) Load(path string) (Loaded, error) {
	data, err := media.ReadFile(path)
	if err != nil {
		return Loaded{}, err
	}
	var l Loaded
	var programs []*program
	switch text := textfile.Decode(data); {
	case strings.Contains(text, "[{'"):
		l.Kind, programs = "a BeebAsm dump", []*program{labelled(dumpEntry.FindAllStringSubmatch(text, mostLabels+1), 1, 2, 10)}
	case listingSign.MatchString(text):
		l.Kind, programs = "a BeebAsm listing", readListing(text)
	case viceLine.MatchString(text):
		l.Kind, programs = "a VICE label file", []*program{labelled(viceLine.FindAllStringSubmatch(text, mostLabels+1), 2, 1, 16)}
	default:
		p, err := assembleFile(path)
		if err != nil {
			return l, fmt.Errorf("%s is not a listing, dump or label file, and does not assemble:\n%w", path, err)
		}
		l.Kind, l.Bytes, programs = "source", p.bytes, []*program{p}
	}
	for _, p := range programs {
		l.Labels += len(p.labels)
		l.InMemory = l.InMemory || p.match(t.peek) >= inMemory
	}
	switch {
	case l.Labels > mostLabels:
		return l, fmt.Errorf("%s has more than the limit of %d labels", path, mostLabels)
	case l.Labels == 0 && len(l.Bytes) == 0:
		return l, fmt.Errorf("%s has no labels or code", path)
	}
	if t.programs = append(t.programs, programs...); l.Bytes != nil {
		t.sources = append(t.sources, programs...)
	}
	t.Refresh()
	return l, nil
}

// assembleFile lets source include any file by a relative path.
func assembleFile(path string) (*program, error) {
	whole, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	root := filepath.VolumeName(whole) + string(filepath.Separator)
	files := os.DirFS(root)
	code, err := asm.Assemble(files, filepath.ToSlash(whole[len(root):]))
	if err != nil { // name the files as the user did
		inside, _ := filepath.Split(whole[len(root):])
		given, _ := filepath.Split(path)
		return nil, errors.New(strings.ReplaceAll("\n"+err.Error(), "\n"+filepath.ToSlash(inside), "\n"+given)[1:])
	}
	return assembled(code, files, root), nil
}

// labelled makes a program of matches, given which groups are the name and the address.
func labelled(matches [][]string, name, address, base int) *program {
	p := new(program)
	for _, match := range matches {
		// A dump gives a scoped label with those round it: .start.loop
		if addr, err := strconv.ParseUint(match[address], base, 16); err == nil {
			p.labels = append(p.labels, label{strings.TrimLeft(match[name], "."), uint16(addr)})
		}
	}
	return p
}

// readListing gives a program for each file that a listing saves.
func readListing(text string) []*program {
	programs := []*program{{bytes: map[uint16]byte{}}}
	var waiting []string
	for line := range strings.SplitSeq(text, "\n") {
		p := programs[len(programs)-1]
		if match := listingLabel.FindStringSubmatch(line); match != nil {
			waiting = append(waiting, match[1])
		} else if match := listingBytes.FindStringSubmatch(line); match != nil {
			addr, _ := strconv.ParseUint(match[1], 16, 16)
			for _, name := range waiting {
				p.labels = append(p.labels, label{name, uint16(addr)})
			}
			waiting = nil
			for i, digits := range strings.Fields(match[2]) {
				b, _ := strconv.ParseUint(digits, 16, 8)
				p.bytes[uint16(addr)+uint16(i)] = byte(b)
			}
		} else if strings.HasPrefix(line, "Saving file") && len(p.bytes) > 0 {
			programs, waiting = append(programs, &program{bytes: map[uint16]byte{}}), nil
		}
	}
	if last := len(programs) - 1; len(programs[last].labels) == 0 {
		return programs[:last]
	}
	return programs
}
