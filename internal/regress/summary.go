package regress

import (
	"fmt"

	"github.com/revs-emu/revs/internal/base/words"
)

// Summary counts the results of a run. It is also the JSON that "revs test" prints.
type Summary struct {
	// OK is true if every track has passed.
	OK     bool `json:"ok"`
	Passed int  `json:"passed"`
	Failed int  `json:"failed"`
	// Errors counts the tracks that could not be tested.
	Errors int `json:"errors"`
	// Tracks holds the results in the order they were added, without their pictures, recordings, roads
	// or traces.
	Tracks []*Result `json:"tracks"`
}

// NewSummary returns the summary of no results.
func NewSummary() *Summary { return &Summary{OK: true, Tracks: []*Result{}} }

// Add counts a result. It keeps a copy of only the text and figures, which take a few kilobytes.
func (s *Summary) Add(r *Result) {
	switch {
	case r.OK:
		s.Passed++
	case r.Error != "":
		s.Errors++
	default:
		s.Failed++
	}
	s.OK = s.OK && r.OK
	s.Tracks = append(s.Tracks, r.withoutMedia())
}

// String returns the counts in words.
func (s *Summary) String() string {
	text := fmt.Sprintf("%s: %d passed, %d failed", words.Count(len(s.Tracks), "track"), s.Passed, s.Failed)
	if s.Errors > 0 {
		text += fmt.Sprintf(", %d could not be tested", s.Errors)
	}
	return text
}
