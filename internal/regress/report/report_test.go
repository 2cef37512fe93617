package report_test

import (
	"bytes"
	"encoding/xml"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/regress/report"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

const hostile = `<script>alert("&")</script>`

func results(t *testing.T) []*regress.Result {
	t.Helper()
	failed := regress.NewResult(hostile, hostile+"\x01.bin")
	failed.Road = gametest.Track(t, "Pinwheel").Road()
	failed.Course = autopilot.NewCourse(failed.Road)
	for i := range 100 {
		car := game.Car{Place: failed.Course.Place(i), Forward: float64(i)}
		failed.Trace = append(failed.Trace, autopilot.Sample{Car: car, Cycle: uint64(i) * 200_000})
	}
	failed.Steps = []regress.Step{
		{Name: "checks", Status: regress.Passed},
		{Name: "crash", Status: regress.Failed},
		{Name: "race", Status: regress.Skipped},
	}
	failed.Failures = []*regress.Failure{{
		Step:    "crash",
		Kind:    "brk",
		Blame:   regress.BlameTrack,
		Message: hostile,
		Place:   &game.Place{Section: 3, Segment: 4},
		Before:  []byte("old"),
		After:   []byte("new"),
	}}
	unread := regress.NewResult("gone.bin", "")
	unread.Error = "no such file"
	return []*regress.Result{failed, unread}
}

func TestJUnit(t *testing.T) {
	var out bytes.Buffer
	require.NoError(t, report.JUnit(&out, results(t)))
	assert.Contains(t, out.String(), `<testsuites tests="4" failures="1" errors="1" skipped="1">`)
	var parsed struct {
		Failures []struct {
			Message string `xml:"message,attr"`
			Text    string `xml:",chardata"`
		} `xml:"testsuite>testcase>failure"`
	}
	require.NoError(t, xml.Unmarshal(out.Bytes(), &parsed))
	assert.Equal(t, hostile, parsed.Failures[0].Message)
	assert.Contains(t, parsed.Failures[0].Text, "Where: section 3, segment 4")
}

func TestThePageIsSelfContainedAndKeepsTextAsText(t *testing.T) {
	var out bytes.Buffer
	page, err := report.NewPage(&out)
	require.NoError(t, err)
	summary := regress.NewSummary()
	for _, r := range results(t) {
		summary.Add(r)
		require.NoError(t, page.Add(r))
	}
	require.NoError(t, page.End(summary))
	for _, absent := range []string{"<script", "http:", "https:", "NaN", "ZgotmplZ"} {
		assert.NotContains(t, out.String(), absent)
	}
	for _, present := range []string{
		"&lt;script&gt;",
		"data:image/png;base64,b2xk",
		"data:image/png;base64,bmV3",
		`stroke="#fde725"`,
		"translate(",
		"no such file",
		`href="#track-2">gone.bin`,
	} {
		assert.Contains(t, out.String(), present)
	}
}
