package play

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestErrorsAreSentencesWithNoFolders(t *testing.T) {
	for raw, want := range map[string]string{
		"the track has no road":                           "The track has no road.",
		"mine.toml:3: straight is 1":                      "mine.toml:3: straight is 1.",
		"/home/a/My Tracks/mine.toml:3: straight is 1":    "mine.toml:3: straight is 1.",
		`cannot read C:\Users\a\x.bin: it is 2/3 missing`: "Cannot read x.bin: it is 2/3 missing.",
		"x.toml:1: one\nx.toml:2: two":                    "x.toml:1: one\nx.toml:2: two",
	} {
		assert.Equal(t, want, forPlayers(raw))
	}
}
