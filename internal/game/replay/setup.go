package replay

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// Digest is a short name for some bytes: the start of their SHA-256.
func Digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:8])
}

// Part is a track, an engine or an operating system. Either field may be empty.
type Part struct{ Name, Digest string }

func (p Part) String() string {
	if p.Digest == "" {
		return p.Name
	}
	return p.Name + " (" + p.Digest + ")"
}

// Fits says whether other is this part, as far as this one is known.
func (p Part) Fits(other Part) bool {
	if p.Digest != "" {
		return p.Digest == other.Digest
	}
	return p.Name == "" || strings.EqualFold(p.Name, other.Name)
}

// Setup is what a run was made with.
type Setup struct{ Track, Engine, OS Part }

// String gives a line to each part.
func (s Setup) String() string {
	line := func(word string, p Part) string { return fmt.Sprintf("%s %q %s\n", word, p.Name, p.Digest) }
	return line("track", s.Track) + line("engine", s.Engine) + line("os", s.OS)
}

// ReadLine reads such a line, and says whether it was one.
func (s *Setup) ReadLine(word, rest string) (bool, error) {
	part := map[string]*Part{"track": &s.Track, "engine": &s.Engine, "os": &s.OS}[word]
	if part == nil {
		return false, nil
	}
	*part = Part{Name: rest}
	if strings.HasPrefix(rest, `"`) {
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			return true, fmt.Errorf("the name %s has no closing quote", textfile.Quote(rest))
		}
		part.Name, _ = strconv.Unquote(quoted)
		part.Digest = strings.ToLower(strings.TrimSpace(rest[len(quoted):]))
	}
	return true, nil
}

// MachineChanges names what differs between this setup's engine and operating
// system and those in use now.
func (s Setup) MachineChanges(now Setup) (changes []string) {
	if !s.Engine.Fits(now.Engine) {
		changes = append(changes, fmt.Sprintf("was made with the engine %v, and this is %v", s.Engine, now.Engine))
	}
	if !s.OS.Fits(now.OS) {
		changes = append(changes, fmt.Sprintf("was made with the operating system %v, and this is %v", s.OS, now.OS))
	}
	return changes
}
