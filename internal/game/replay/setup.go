package replay

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// Digest returns a short name for some bytes: the start of their SHA-256.
func Digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:8])
}

// The digests of our own operating system and of the first scout, as they are built now.
const (
	osDigest    = "bd4042899e70517d"
	scoutDigest = "e31cc7043f3a6408"
)

// successors maps the digest of each released build of those programs to the digest of the present build.
// The builds run alike, cycle for cycle, so whatever was made with one replays on the other.
var successors = map[string]string{
	"0530d08e1f2b919c": osDigest,
	"9e2f65ed73af0e85": scoutDigest,
}

// presentDigest returns the digest that stands for the same program today.
func presentDigest(digest string) string {
	if successor, ok := successors[digest]; ok {
		return successor
	}
	return digest
}

// Part is a track, an engine or an operating system. Either field may be empty.
type Part struct{ Name, Digest string }

func (p Part) String() string {
	if p.Digest == "" {
		return p.Name
	}
	return p.Name + " (" + p.Digest + ")"
}

// Fits reports whether other is this part. It goes by this part's digest, or failing that by its name,
// and a part with neither fits anything. Compare parts only with Fits, since a program can have two digests.
func (p Part) Fits(other Part) bool {
	if p.Digest != "" {
		return presentDigest(p.Digest) == presentDigest(other.Digest)
	}
	return p.Name == "" || strings.EqualFold(p.Name, other.Name)
}

// Setup is what a run was made with.
type Setup struct{ Track, Engine, OS Part }

// String returns the setup as it is stored, with a line for each part.
func (s Setup) String() string {
	line := func(word string, p Part) string { return fmt.Sprintf("%s %q %s\n", word, p.Name, p.Digest) }
	return line("track", s.Track) + line("engine", s.Engine) + line("os", s.OS)
}

// ReadLine reads one line of a stored setup, given as its first word and the rest.
// It returns false if the word does not name a part.
func (s *Setup) ReadLine(word, rest string) (bool, error) {
	var part *Part
	switch word {
	case "track":
		part = &s.Track
	case "engine":
		part = &s.Engine
	case "os":
		part = &s.OS
	default:
		return false, nil
	}
	*part = Part{Name: rest}
	if strings.HasPrefix(rest, `"`) {
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			return true, fmt.Errorf("the name %s has no closing quote", textfile.Quote(rest))
		}
		part.Name, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it.
		part.Digest = strings.ToLower(strings.TrimSpace(rest[len(quoted):]))
	}
	return true, nil
}

// MachineChanges describes how this setup's engine and operating system differ from those in use now.
func (s Setup) MachineChanges(now Setup) (changes []string) {
	if !s.Engine.Fits(now.Engine) {
		changes = append(changes, fmt.Sprintf("was made with the engine %v, and this is %v", s.Engine, now.Engine))
	}
	if !s.OS.Fits(now.OS) {
		changes = append(changes, fmt.Sprintf("was made with the operating system %v, and this is %v", s.OS, now.OS))
	}
	return changes
}
