package library

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// pathSeparators are the characters that divide a path, on the host or within containers.
const pathSeparators = `:/\`

// fold returns a name without its case, accents, spaces or punctuation. It keeps "+", as in "Revs+".
func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsNumber(c) || c == '+' {
			return unicode.ToLower(c)
		}
		return -1
	}, norm.NFD.String(name))
}

func filter(tracks []Track, keep func(Track) bool) []Track {
	return slices.DeleteFunc(slices.Clone(tracks), func(t Track) bool { return !keep(t) })
}

// withName returns the tracks whose names are the same as name, once both are folded.
func withName(tracks []Track, name string) []Track {
	return filter(tracks, func(t Track) bool { return fold(t.Name) == fold(name) })
}

// matching returns the tracks that fit a name best. It tries four tests in turn, and stops at the first
// that any track passes. The name may be the end of a track's path, the track's name, the name of its file,
// or the start of either of those names.
func matching(tracks []Track, name string) []Track {
	if found := filter(tracks, func(t Track) bool { return pathEndsWith(t.file.Path(), name) }); len(found) > 0 {
		return found
	}
	key := fold(name)
	if key == "" {
		return nil
	}
	isName := func(t Track) bool { return fold(t.Name) == key }
	isFileName := func(t Track) bool { return fold(stem(t.file.Name)) == key }
	startsEither := func(t Track) bool {
		return strings.HasPrefix(fold(t.Name), key) || strings.HasPrefix(fold(stem(t.file.Name)), key)
	}
	for _, test := range []func(Track) bool{isName, isFileName, startsEither} {
		if found := filter(tracks, test); len(found) > 0 {
			return found
		}
	}
	return nil
}

// pathEndsWith reports whether a path ends with a separator and then ending, ignoring case.
func pathEndsWith(path, ending string) bool {
	start, ok := strings.CutSuffix(strings.ToLower(path), strings.ToLower(ending))
	if !ok || start == "" || ending == "" {
		return false
	}
	return strings.IndexByte(pathSeparators, start[len(start)-1]) >= 0
}

// distinct returns the first copy of each different track.
func distinct(tracks []Track) []Track {
	var unique []Track
	seen := map[string]bool{}
	for _, t := range tracks {
		if data := string(t.Bytes()); !seen[data] {
			seen[data] = true
			unique = append(unique, t)
		}
	}
	return unique
}

// listNames lists some tracks' names for a message. Where tracks share a name, it adds their paths.
func listNames(tracks []Track) string {
	const maxListed = 20
	var list []string
	for _, t := range tracks[:min(len(tracks), maxListed)] {
		name := t.Name
		if len(withName(tracks, name)) > 1 && t.From != "" {
			name += " (" + t.From + ")"
		}
		list = append(list, name)
	}
	if len(tracks) > maxListed {
		list = append(list, fmt.Sprintf("%d more", len(tracks)-maxListed))
	}
	return strings.Join(list, ", ")
}
