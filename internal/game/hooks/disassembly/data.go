package disassembly

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/trackfile"
)

// bytesInRow is the most bytes of a table that one line holds.
const bytesInRow = 8

// fieldByte is one byte of a field.
type fieldByte struct {
	trackfile.Field
	index int // among the field's addresses
	// The field "section 3 inner x" has the record "section 3" and the table "section inner x". Both are ""
	// for a field with no number.
	record, table string
}

// numberedName matches a field's name that has a number in it, and captures the text on each side of the number.
var numberedName = regexp.MustCompile(`^(.*?) \d+\b(.*)$`)

// fieldBytes returns the bytes of a track's fields, by address. CallTrackHook is left out, since it is code.
func fieldBytes(track *trackfile.Track) map[uint16]fieldByte {
	all := map[uint16]fieldByte{}
	for _, f := range track.Fields() {
		if f.Opaque || f.Addresses[0] == trackfile.HookAddress {
			continue
		}
		for index, addr := range f.Addresses {
			b := fieldByte{Field: f, index: index}
			if parts := numberedName.FindStringSubmatch(f.Name); parts != nil {
				b.record = strings.TrimSuffix(f.Name, parts[2])
				b.table = parts[1] + parts[2] + b.whichByte()
			}
			all[addr] = b
		}
	}
	return all
}

// isSplit reports whether the field has two bytes that are not side by side.
func (b fieldByte) isSplit() bool { return len(b.Addresses) == 2 && b.Addresses[1] != b.Addresses[0]+1 }

// whichByte returns the words that tell the two bytes of a split field apart.
func (b fieldByte) whichByte() string {
	if !b.isSplit() {
		return ""
	}
	return []string{" (low)", " (high)"}[b.index]
}

// symbol returns the byte's label, which is the name that the debugger has for it.
func (b fieldByte) symbol() string {
	switch {
	case b.index == 0:
		return b.Symbol()
	case len(b.Addresses) == 2:
		return b.Symbol() + "Hi"
	default:
		return fmt.Sprintf("%sByte%d", b.Symbol(), b.index)
	}
}

// fieldRun returns the end of the run of field bytes, from start, for which belongs is true.
func (w *writer) fieldRun(start uint16, belongs func(fieldByte) bool) uint16 {
	end := start + 1
	for {
		b, isField := w.fields[end]
		if !isField || w.isCode(end) || !belongs(b) {
			return end
		}
		end++
	}
}

// writeFields writes the table, the record or the single field that starts at an address. It returns the
// address that follows.
func (w *writer) writeFields(start uint16) uint16 {
	first := w.fields[start]
	tableEnd := w.fieldRun(start, func(b fieldByte) bool { return b.table != "" && b.table == first.table })
	recordEnd := w.fieldRun(start, func(b fieldByte) bool { return b.record != "" && b.record == first.record })
	switch {
	case tableEnd > recordEnd:
		w.paragraph(fmt.Sprintf("The table \"%s\", from %s.", first.table, first.record))
		w.names.addLabel(start, first.symbol())
		w.writeBytes(start, tableEnd, "")
		return tableEnd
	case recordEnd > start+1:
		columns := w.columns(start, recordEnd)
		if columns != w.columns(2*start-recordEnd, start) {
			w.paragraph("Each row has: " + columns + ".")
		}
		w.writeBytes(start, recordEnd, first.record)
		return recordEnd
	default:
		end := w.fieldRun(start, func(b fieldByte) bool { return b.Name == first.Name })
		w.writeBytes(start, end, fmt.Sprintf("%s%s: %s", first.Name, first.whichByte(), first.Value))
		return end
	}
}

// columns lists what each byte of a record is.
func (w *writer) columns(start, end uint16) string {
	var columns []string
	for addr := start; addr < end; addr++ {
		b := w.fields[addr]
		columns = append(columns, strings.TrimPrefix(b.Name, b.record+" ")+b.whichByte())
	}
	return strings.Join(columns, ", ")
}

// writeSpare writes a run of bytes that are neither code nor fields. If the first has no label, the run ends
// before any that has. It returns the address that follows, and whether the source has fixed that address.
func (w *writer) writeSpare(start uint16) (end uint16, isFixed bool) {
	hasLabel := w.names.labels[start] != ""
	end = start + 1
	for end < w.end() && !w.isCode(end) && w.fields[end].Name == "" && (hasLabel || w.names.labels[end] == "") {
		end++
	}
	size := words.Count(int(end-start), "byte")
	switch {
	case start >= trackfile.Base+trackfile.MinSize:
		w.paragraph("The file has " + size + " left over, which the game does not load into the track.")
	case hasLabel:
		w.paragraph("The hook's own data.")
	case slices.Max(w.bytes(start, end)) == 0:
		// SKIPTO fills these with zeros, and lets the code above grow into them.
		w.paragraph("No instruction names the next " + size + ", so there is room here.")
		fmt.Fprintf(&w.body, "SKIPTO &%04X\n", end)
		return end, true
	default:
		w.paragraph("No instruction names or reaches the next " + size + ".")
	}
	w.writeBytes(start, end, "")
	return end, false
}

// writeBytes writes bytes as rows of data, with their labels. The first row has the comment.
func (w *writer) writeBytes(start, end uint16, comment string) {
	for start < end {
		// Half of an address takes a row to itself.
		rowEnd := start + 1
		for rowEnd < min(end, start+bytesInRow) && w.names.labels[rowEnd] == "" &&
			!w.isHalf(rowEnd) && !w.isHalf(start) {
			rowEnd++
		}
		w.label(start)
		w.line("EQUB "+strings.Join(w.values(start, rowEnd), ", "), comment)
		comment = ""
		start = rowEnd
	}
}

// isHalf reports whether a byte of the track is known to be half of an address.
func (w *writer) isHalf(addr uint16) bool {
	h, found := w.halves[addr]
	return found && h.opcode == ""
}

// values returns an expression for each byte in a range.
func (w *writer) values(start, end uint16) []string {
	var values []string
	for addr := start; addr < end; addr++ {
		h := w.halves[addr]
		switch {
		case !w.isHalf(addr):
			values = append(values, fmt.Sprintf("&%02X", w.data[addr-trackfile.Base]))
		case h.high:
			values = append(values, "HI("+w.names.use(h.address)+")")
		default:
			values = append(values, "LO("+w.names.use(h.address)+")")
		}
	}
	return values
}
