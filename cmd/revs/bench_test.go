//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/outside"
)

// BenchmarkCommand times the real program from start to exit. GNU time, if it
// is installed, gives its peak memory.
func BenchmarkCommand(b *testing.B) {
	dir := b.TempDir()
	b.Setenv("REVS_HOME", dir)
	program, disc := filepath.Join(dir, "revs"), filepath.Join(dir, "revs.ssd")
	require.NoError(b, os.WriteFile(disc, outside.File(b, "revs-acornsoft.ssd"), 0o600))
	require.NoError(b, exec.Command("go", "build", "-o", program, ".").Run())
	require.NoError(b, exec.Command(program, "setup", disc).Run())
	for _, c := range [][2]string{
		{"to the track", "--until DrivingLoop"}, {"5 s", ""},
		{"60 s recorded", "--seconds 60 --wav /dev/null --screenshot " + dir + "/view.png --force"},
		{"600 s recorded", "--seconds 600 --wav /dev/null --screenshot " + dir + "/view.png --force"},
	} {
		b.Run(c[0], func(b *testing.B) {
			args := strings.Fields("run --practice " + c[1])
			for b.Loop() {
				require.NoError(b, exec.Command(program, args...).Run())
			}
			report := filepath.Join(dir, "peak")
			if exec.Command("time", append([]string{"-f", "%M", "-o", report, program}, args...)...).Run() == nil {
				text, _ := os.ReadFile(report)
				kilobytes, _ := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
				b.ReportMetric(kilobytes*1024/1e6, "peak-MB")
			}
		})
	}
}
