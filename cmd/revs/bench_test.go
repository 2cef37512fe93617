//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// install builds the real program, and installs the game from a disc.
func install(b *testing.B, name string) (program, dir string) {
	b.Helper()
	dir = b.TempDir()
	b.Setenv("REVS_HOME", dir)
	program, disc := filepath.Join(dir, "revs"), filepath.Join(dir, "revs.ssd")
	require.NoError(b, os.WriteFile(disc, outside.File(b, name), 0o600))
	require.NoError(b, exec.Command("go", "build", "-o", program, ".").Run())
	require.NoError(b, exec.Command(program, "setup", disc).Run())
	return program, dir
}

// measure times a command from start to exit. GNU time, if it is installed, gives its peak memory.
func measure(b *testing.B, command ...string) {
	b.Helper()
	report := filepath.Join(b.TempDir(), "peak")
	if _, err := exec.LookPath("time"); err == nil {
		command = append([]string{"time", "-f", "%M", "-o", report}, command...)
	}
	for b.Loop() {
		require.NoError(b, exec.Command(command[0], command[1:]...).Run())
	}
	if text, err := os.ReadFile(report); err == nil {
		kilobytes, _ := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
		b.ReportMetric(kilobytes*1024/1e6, "peak-MB")
	}
}

func BenchmarkCommand(b *testing.B) {
	program, dir := install(b, "revs-acornsoft.ssd")
	for _, c := range [][2]string{
		{"to the track", "--until DrivingLoop"}, {"5 s", ""},
		{"60 s recorded", "--seconds 60 --wav /dev/null --screenshot " + dir + "/view.png --force"},
		{"600 s recorded", "--seconds 600 --wav /dev/null --screenshot " + dir + "/view.png --force"},
	} {
		b.Run(c[0], func(b *testing.B) {
			measure(b, append([]string{program}, strings.Fields("run --practice "+c[1])...)...)
		})
	}
}

var memoryLine = regexp.MustCompile(`(VmHWM|RssAnon):\s*(\d+)`)

// sample times a long command, and follows its memory: all that is resident, and
// its own, which leaves out the pages that it shares with the program's file.
func sample(b *testing.B, command ...string) {
	b.Helper()
	peaks := map[string]float64{}
	for b.Loop() {
		cmd, done := exec.Command(command[0], command[1:]...), make(chan error, 1)
		require.NoError(b, cmd.Start())
		go func() { done <- cmd.Wait() }()
		for ; len(done) == 0; time.Sleep(10 * time.Millisecond) {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid)) // it may just have ended
			for _, match := range memoryLine.FindAllStringSubmatch(string(status), -1) {
				kilobytes, _ := strconv.ParseFloat(match[2], 64)
				peaks[match[1]] = max(peaks[match[1]], kilobytes*1024/1e6)
			}
		}
		require.NoError(b, <-done)
	}
	b.ReportMetric(peaks["VmHWM"], "peak-MB")
	b.ReportMetric(peaks["RssAnon"], "own-MB")
}

// BenchmarkTest tests the released tracks, over and over, with both reports.
func BenchmarkTest(b *testing.B) {
	program, dir := install(b, "revs-plus.ssd")
	for _, count := range []int{6, 10, 100} {
		b.Run(fmt.Sprint(count, " tracks"), func(b *testing.B) {
			tracks := b.TempDir()
			for i := range count {
				track := gametest.Track(b, gametest.Tracks[i%len(gametest.Tracks)])
				require.NoError(b, os.WriteFile(filepath.Join(tracks, fmt.Sprint(i)), track.Bytes(), 0o600))
			}
			sample(b, program, "test", tracks, "--jobs", "2", "--html", dir+"/r.html", "--junit", dir+"/r.xml", "--force")
		})
	}
}
