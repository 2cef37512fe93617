package regress

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func FuzzBaseline(f *testing.F) {
	f.Add([]byte("revs baseline 1\npatches 0 0\nsection 0 1,2,3,4,5\nsteps 1,1,1,0,0*3\n" +
		"at 0 0 0 0:00.1 0 ab\ninputs 000000\nend\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if b, err := parseBaseline("fuzz", data); err == nil {
			require.Less(t, b.splits[len(b.splits)-1].loop, len(b.controls))
			require.LessOrEqual(t, len(b.road), maxSegments)
		}
	})
}

func TestABaselineIsWrittenAsItWasRead(t *testing.T) {
	data, err := os.ReadFile("../../testdata/baseline-v1/Pinwheel.baseline")
	require.NoError(t, err)
	b, err := parseBaseline("sample", data)
	require.NoError(t, err)
	require.Len(t, b.road, 632)
	require.Equal(t, string(data), string(b.text()))
}
