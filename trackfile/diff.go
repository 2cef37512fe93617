package trackfile

import (
	"bytes"
	"fmt"
)

// Difference is a field that differs between two tracks.
type Difference struct {
	Field string
	// Address is the field's first address. When A and B show bytes from both tracks instead of
	// values, it is the address of the first byte that differs.
	Address uint16
	// A and B are the field's values in the two tracks. One is "" if that track lacks the field.
	A, B string
}

// Diff compares two tracks field by field. It returns no differences only if the tracks have
// the same bytes.
func Diff(a, b *Track) (differences []Difference) {
	fieldsB := b.Fields()
	unmatched := map[string]Field{}
	for _, f := range fieldsB {
		unmatched[f.Name] = f
	}
	for _, f := range a.Fields() {
		other, shared := unmatched[f.Name]
		delete(unmatched, f.Name)
		if !shared {
			differences = append(differences, Difference{Field: f.Name, Address: f.Addresses[0], A: a.summary(f)})
			continue
		}
		if d, differs := compareField(a, b, f, other); differs {
			differences = append(differences, d)
		}
	}
	for _, f := range fieldsB {
		if _, onlyInB := unmatched[f.Name]; onlyInB {
			differences = append(differences, Difference{Field: f.Name, Address: f.Addresses[0], B: b.summary(f)})
		}
	}
	return differences
}

// compareField compares a field that both tracks have.
func compareField(a, b *Track, inA, inB Field) (d Difference, differs bool) {
	bytesA, bytesB := a.bytesOf(inA), b.bytesOf(inB)
	if bytes.Equal(bytesA, bytesB) {
		return Difference{}, false
	}
	if inA.Value != inB.Value && !inA.Opaque {
		return Difference{Field: inA.Name, Address: inA.Addresses[0], A: inA.Value, B: inB.Value}, true
	}

	// The values do not show the difference, so show the bytes, less any that match at either end.
	start := 0
	for start < min(len(bytesA), len(bytesB)) && bytesA[start] == bytesB[start] {
		start++
	}
	for len(bytesA) == len(bytesB) && bytesA[len(bytesA)-1] == bytesB[len(bytesB)-1] {
		bytesA = bytesA[:len(bytesA)-1]
		bytesB = bytesB[:len(bytesB)-1]
	}
	return Difference{
		Field:   inA.Name,
		Address: inA.Addresses[min(start, len(inA.Addresses)-1)],
		A:       excerpt(bytesA[start:]),
		B:       excerpt(bytesB[start:]),
	}, true
}

// bytesOf returns the bytes of a field.
func (t *Track) bytesOf(f Field) (data []byte) {
	for _, addr := range f.Addresses {
		data = append(data, t.data[addr-Base])
	}
	return data
}

// summary returns a field's value, or its first few bytes if it is opaque.
func (t *Track) summary(f Field) string {
	if f.Opaque {
		return excerpt(t.bytesOf(f))
	}
	return f.Value
}

// excerpt returns the first few bytes of data, in hexadecimal.
func excerpt(data []byte) string {
	const most = 6
	switch {
	case len(data) == 0:
		return "nothing"
	case len(data) > most:
		return fmt.Sprintf("% X ... (%d bytes)", data[:most], len(data))
	}
	return fmt.Sprintf("% X", data)
}
