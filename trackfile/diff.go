package trackfile

import (
	"bytes"
	"fmt"
)

// Difference is a field that differs between two tracks.
type Difference struct {
	Field   string
	Address uint16 // of its first byte that differs, or of its first
	// A and B are its values, or "" in a track that lacks it.
	A, B string
}

// Diff compares two tracks field by field. It gives nothing only if they are
// the same bytes.
func Diff(a, b *Track) (differences []Difference) {
	inB := map[string]Field{}
	fieldsB := b.Fields()
	for _, f := range fieldsB {
		inB[f.Name] = f
	}
	for _, f := range a.Fields() {
		other, shared := inB[f.Name]
		delete(inB, f.Name)
		if !shared {
			differences = append(differences, Difference{f.Name, f.Addresses[0], a.summary(f), ""})
		} else if d, differ := compare(a, b, f, other); differ {
			differences = append(differences, d)
		}
	}
	for _, f := range fieldsB {
		if _, alone := inB[f.Name]; alone {
			differences = append(differences, Difference{f.Name, f.Addresses[0], "", b.summary(f)})
		}
	}
	return differences
}

func (t *Track) bytesOf(f Field) (data []byte) {
	for _, addr := range f.Addresses {
		data = append(data, t.data[addr-Base])
	}
	return data
}

func (t *Track) summary(f Field) string {
	if f.Opaque {
		return excerpt(t.bytesOf(f))
	}
	return f.Value
}

func excerpt(data []byte) string {
	const most = 6
	if len(data) == 0 {
		return "nothing"
	} else if len(data) > most {
		return fmt.Sprintf("% X ... (%d bytes)", data[:most], len(data))
	}
	return fmt.Sprintf("% X", data)
}

func compare(a, b *Track, inA, inB Field) (Difference, bool) {
	x, y := a.bytesOf(inA), b.bytesOf(inB)
	if inA.Value != inB.Value && !inA.Opaque || bytes.Equal(x, y) {
		return Difference{inA.Name, inA.Addresses[0], inA.Value, inB.Value}, !bytes.Equal(x, y)
	}
	// The values say nothing of the difference, so show the bytes that hold it.
	same := 0
	for same < min(len(x), len(y)) && x[same] == y[same] {
		same++
	}
	for len(x) == len(y) && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return Difference{inA.Name, inA.Addresses[min(same, len(inA.Addresses)-1)], excerpt(x[same:]), excerpt(y[same:])}, true
}
