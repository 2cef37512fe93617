package aids

import (
	"fmt"
	"strings"
)

// Set is some of the aids.
type Set uint8

// The aids.
const (
	Starter Set = 1 << iota
	Gears
	Brakes
	Steering

	None Set = 0
	All      = Starter | Gears | Brakes | Steering
)

// names holds the aids' names, in the order of their bits.
var names = [...]string{"starter", "gears", "brakes", "steering"}

// Has reports whether the set includes all the aids of another.
func (s Set) Has(other Set) bool { return s&other == other }

// String returns the set as [Parse] reads it.
func (s Set) String() string {
	switch s {
	case None:
		return "none"
	case All:
		return "all"
	}
	var included []string
	for i, name := range names {
		if s.Has(1 << i) {
			included = append(included, name)
		}
	}
	return strings.Join(included, ",")
}

// Parse reads "all", "none", or a list of aids with commas between them.
func Parse(text string) (Set, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "none":
		return None, nil
	case "all":
		return All, nil
	}
	var set Set
	for word := range strings.SplitSeq(text, ",") {
		aid := named(strings.TrimSpace(word))
		if aid == None {
			return None, fmt.Errorf("%q is not an aid; give all, none, or a list from %s",
				word, strings.Join(names[:], ","))
		}
		set |= aid
	}
	return set, nil
}

// named returns the aid with a name, or None.
func named(word string) Set {
	for i, name := range names {
		if strings.EqualFold(word, name) {
			return 1 << i
		}
	}
	return None
}
