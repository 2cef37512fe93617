package symbols

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	// listingLabel matches a label's line in a BeebAsm listing.
	listingLabel = regexp.MustCompile(`^\s*\.[*^]?([A-Za-z_]\w*[%$]?)\s*$`)
	// listingBytes matches a line of a listing that has an address, and perhaps some bytes.
	listingBytes = regexp.MustCompile(`^\s+([0-9A-F]{4})(?:\s+((?:[0-9A-F]{2}(?: |$))+)(\.\.\.)?|\s*$)`)
	// listingSignature is a stricter form of listingBytes, by which a listing is recognised.
	listingSignature = regexp.MustCompile(`(?m)^ {5}[0-9A-F]{4}(?: {3}[0-9A-F]{2}|$)`)
)

// unknownEnd stands for the address after a line whose length the listing does not show, such as a SKIP.
const unknownEnd = -1

// listingReader reads a BeebAsm listing. A listing gives no address for a label, and does not show ORG,
// ALIGN or SKIPTO. So a label's address must be worked out from the lines round it.
type listingReader struct {
	programs []*program
	current  *program
	pending  []string // the labels since the last line that had an address
	end      int      // the address after that line, or unknownEnd
	guessed  []string // the labels that lie between two blocks, each with the address that it was given
	unknown  []string // the labels that were given no address
}

// readListing returns a program for each file that a BeebAsm listing saves, and warnings about the labels
// whose addresses the listing does not settle.
func readListing(text string) (programs []*program, warnings []string) {
	r := listingReader{current: &program{bytes: map[uint16]byte{}}, end: unknownEnd}
	for line := range strings.SplitSeq(text, "\n") {
		if match := listingLabel.FindStringSubmatch(line); match != nil {
			r.pending = append(r.pending, match[1])
		} else if match := listingBytes.FindStringSubmatch(line); match != nil {
			r.addLine(match[1], match[2], match[3] != "")
		} else if strings.HasPrefix(line, "Saving file") && len(r.current.bytes) > 0 {
			r.endProgram()
		}
	}
	r.endProgram()
	const cure = "; a dump from BeebAsm's -dd option has every address"
	if len(r.guessed) > 0 {
		warnings = append(warnings,
			"a listing does not show ORG or ALIGN, so these are guesses: "+firstFew(r.guessed)+cure)
	}
	if len(r.unknown) > 0 {
		warnings = append(warnings, "the listing gives no address for "+firstFew(r.unknown)+cure)
	}
	return r.programs, warnings
}

// firstFew lists the first few of some items, and counts the rest.
func firstFew(items []string) string {
	const few = 6
	if len(items) <= few {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
}

// addLine adds some bytes, and the labels before them. listingBytes has checked all the digits. isCut says
// that the listing shows only the first of the line's bytes.
func (r *listingReader) addLine(hexAddress, hexBytes string, isCut bool) {
	parsed, _ := strconv.ParseUint(hexAddress, 16, 16)
	addr := uint16(parsed)
	afterGap := r.end != unknownEnd && r.end != int(addr)
	for i, name := range r.pending {
		at := addr
		if afterGap && i == 0 && len(r.pending) > 1 {
			at = uint16(r.end) // Of several labels between two blocks, the first usually marks the end of one.
		}
		if afterGap {
			r.guessed = append(r.guessed, fmt.Sprintf("%s is &%04X", name, at))
		}
		r.current.labels = append(r.current.labels, label{name, at})
	}
	r.pending = nil

	values := strings.Fields(hexBytes)
	for i, digits := range values {
		b, _ := strconv.ParseUint(digits, 16, 8)
		r.current.bytes[addr+uint16(i)] = byte(b)
	}
	r.end = int(addr) + len(values)
	if isCut || len(values) == 0 {
		r.end = unknownEnd
	}
}

// endProgram finishes the current program. Its last labels mark its end.
func (r *listingReader) endProgram() {
	for _, name := range r.pending {
		if r.end == unknownEnd {
			r.unknown = append(r.unknown, name)
		} else {
			r.current.labels = append(r.current.labels, label{name, uint16(r.end)})
		}
	}
	if len(r.current.labels)+len(r.current.bytes) > 0 {
		r.programs = append(r.programs, r.current)
	}
	r.current = &program{bytes: map[uint16]byte{}}
	r.pending = nil
	r.end = unknownEnd
}
