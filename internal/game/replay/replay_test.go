package replay_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/revs-emu/revs/internal/game/replay"
)

func sample(t testing.TB) []byte {
	t.Helper()
	data, err := os.ReadFile("../../../testdata/recording-v1/scout.rec")
	require.NoError(t, err)
	return data
}

func TestTheSampleOpensHoweverItIsSaved(t *testing.T) {
	const s, semicolon = 0x51, 0x57 // their places in the key matrix
	event := func(cycle uint64, kind replay.Kind, which byte, value uint16) replay.Event {
		return replay.Event{Cycle: cycle, Input: replay.Input{Kind: kind, Which: which, Value: value}}
	}
	want := &replay.Recording{
		Setup: replay.Setup{Track: replay.Part{Name: "Pinwheel"}, Engine: replay.Part{Name: "scout"}},
		End:   10_000_000,
		Events: []replay.Event{
			event(2_000_000, replay.Type, 0, ' '),
			event(6_000_000, replay.Key, s, 1),
			event(7_000_000, replay.Key, semicolon, 1),
			event(7_000_000, replay.Fire, 0, 1),
			event(7_500_000, replay.Key, semicolon, 0),
			event(7_500_000, replay.Key, s, 0),
			event(7_500_000, replay.Fire, 0, 0),
			event(8_000_000, replay.Axis, 0, 65535),
		},
	}
	plain := string(sample(t))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	require.NoError(t, err)
	for _, text := range []string{
		plain,
		"\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"),
		strings.ReplaceAll(plain, "\n", "\r"),
		wide,
		strings.TrimSpace(plain),
	} {
		got, err := replay.Parse("sample", []byte(text))
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestEveryInputIsReadAsItWasWritten(t *testing.T) {
	want := &replay.Recording{End: 999, Setup: replay.Setup{Track: replay.Part{Name: `a "#1" \ track`, Digest: "12ab"}}}
	for key := range byte(128) {
		in := replay.Switch(replay.Key, key, key%3 == 0)
		want.Events = append(want.Events, replay.Event{Cycle: uint64(key), Input: in})
	}
	for _, in := range []replay.Input{
		replay.Switch(replay.Fire, 1, true),
		{Kind: replay.Axis, Which: 3, Value: 7},
		{Kind: replay.Type, Value: '#'},
	} {
		want.Events = append(want.Events, replay.Event{Cycle: 500, Input: in})
	}
	var text bytes.Buffer
	w := replay.NewWriter(&text, want.Setup)
	for _, e := range want.Events {
		w.Add(e)
	}
	require.NoError(t, w.End(want.End))
	got, err := replay.Parse("written", text.Bytes())
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestErrorsNameTheLineAndCause(t *testing.T) {
	for lines, want := range map[string]string{
		"2.5 press t":             `f:2: "2.5" is not a time`,
		"NaNs press t":            "is not a time",
		"2s press t\n1s press q":  "f:3: 1s is earlier than the line before",
		"40001s end":              "past the limit",
		"1s press wheel":          `"wheel" is not a key`,
		"1s press":                "name a key",
		"1s axis 4 0":             "axis takes",
		"1s type hello":           "double quotes",
		`1s type "é"`:             "has no key for",
		"1s hold t":               `not "hold"`,
		"1s end\n2s press t":      "after the end",
		`track "Silverstone 1234`: "no closing quote",
	} {
		_, err := replay.Parse("f", []byte("revs recording 1\n"+lines))
		assert.ErrorContains(t, err, want)
	}
	for text, want := range map[string]string{
		"":                 "not a recording",
		"revs baseline 1":  "not a recording",
		"revs recording 2": "upgrade revs",
	} {
		_, err := replay.Parse("f", []byte(text))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := replay.Parse("fuzz", data)
		for i := 1; err == nil && i < len(r.Events); i++ {
			require.LessOrEqual(t, r.Events[i-1].Cycle, r.Events[i].Cycle)
		}
	})
}
