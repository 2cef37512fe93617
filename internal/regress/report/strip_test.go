package report_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/regress/report"
)

func TestThePageCaptionsTheStripAndShowsNoHalfOfAPair(t *testing.T) {
	r := regress.NewResult("Mine", "mine.toml")
	r.Views = []regress.View{{Metres: 0, Picture: []byte("one")}, {Metres: 249.6, Picture: []byte("two")}}
	r.Failures = []*regress.Failure{{Step: regress.StepBaseline, After: []byte("new"), Picture: []byte("all")}}
	var out strings.Builder
	page, err := report.NewPage(&out)
	require.NoError(t, err)
	require.NoError(t, page.Add(r))
	require.NoError(t, page.End(regress.NewSummary()))
	assert.Regexp(t, `(?s)base64,b25l".*>0 m<.*base64,dHdv".*>250 m<`, out.String())
	assert.Contains(t, out.String(), "The screen at the failure")
	assert.NotContains(t, out.String(), "The view now")
}
