//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/backend"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile"
)

// install builds the real program in a temporary folder, and installs the game there from a disc.
func install(b *testing.B, discName string) (program, dir string) {
	b.Helper()
	dir = b.TempDir()
	b.Setenv("REVS_HOME", dir)
	program = filepath.Join(dir, "revs")
	disc := filepath.Join(dir, "revs.ssd")
	require.NoError(b, os.WriteFile(disc, outside.File(b, discName), 0o600))
	require.NoError(b, exec.Command("go", "build", "-o", program, ".").Run())
	require.NoError(b, exec.Command(program, "setup", disc).Run())
	return program, dir
}

// measure times a command from start to exit, and checks its exit status. If GNU time is installed, it
// also reports the command's peak resident memory. The figure that Go's os/exec offers would not do,
// because Linux counts the parent's memory in it.
func measure(b *testing.B, wantStatus int, command ...string) {
	b.Helper()
	report := filepath.Join(b.TempDir(), "peak")
	if _, err := exec.LookPath("time"); err == nil {
		command = append([]string{"time", "--quiet", "-f", "%M", "-o", report}, command...)
	}
	for b.Loop() {
		cmd := exec.Command(command[0], command[1:]...)
		err := cmd.Run()
		require.Equal(b, wantStatus, cmd.ProcessState.ExitCode(), err)
	}
	if text, err := os.ReadFile(report); err == nil {
		kibibytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
		require.NoError(b, err)
		b.ReportMetric(kibibytes*1024/1e6, "peak-MB")
	}
}

func BenchmarkCommand(b *testing.B) {
	program, dir := install(b, "revs-acornsoft.ssd")
	recorded := " --wav /dev/null --screenshot " + dir + "/view.png --force"
	for _, c := range []struct{ name, flags string }{
		{"to the track", "--until DrivingLoop"},
		{"5 s", ""},
		{"60 s recorded", "--seconds 60" + recorded},
		{"600 s recorded", "--seconds 600" + recorded},
	} {
		b.Run(c.name, func(b *testing.B) {
			command := append([]string{program, "run", "--practice"}, strings.Fields(c.flags)...)
			measure(b, 0, command...)
		})
	}
}

// BenchmarkTest measures "revs test" on copies of the released tracks, with all three reports.
func BenchmarkTest(b *testing.B) {
	program, dir := install(b, "revs-plus.ssd")
	run := func(b *testing.B, count, wantStatus int, damage func(i int, track *trackfile.Track) *trackfile.Track) {
		b.Helper()
		folder := b.TempDir()
		for i := range count {
			track := damage(i, gametest.Track(b, gametest.Tracks[i%len(gametest.Tracks)]))
			require.NoError(b, os.WriteFile(filepath.Join(folder, fmt.Sprintf("%04d", i)), track.Bytes(), 0o600))
		}
		measure(b, wantStatus, program, "test", folder, "--jobs", "2", "--evidence", dir+"/evidence",
			"--html", dir+"/r.html", "--junit", dir+"/r.xml", "--json", "--force")
	}
	for _, name := range []string{backend.Native, backend.Interpreter} {
		b.Run("6 tracks/"+name, func(b *testing.B) {
			b.Setenv(backend.Variable, name)
			run(b, 6, 0, func(_ int, track *trackfile.Track) *trackfile.Track { return track })
		})
	}
	// A thousand whole tests would take about twenty minutes of processor time, so most of these tracks fail
	// early. Each failure still has a road, a screenshot and a recording to report.
	b.Run("1000 tracks", func(b *testing.B) {
		run(b, 1000, exitFailed, func(i int, track *trackfile.Track) *trackfile.Track {
			const period = 11 // It shares no factor with 6, so every released track has every outcome.
			switch i % period {
			case 0:
				return track
			case 1:
				return withNoPower(track)
			default:
				return withBRKHook(b, track)
			}
		})
	})
}

// withNoPower makes a track fail on its flying lap.
func withNoPower(track *trackfile.Track) *trackfile.Track {
	settings := track.Settings()
	clear(settings.GearPowers[:])
	track.SetSettings(settings)
	track.FixChecksum()
	return track
}

// withBRKHook makes a track fail as the game starts.
func withBRKHook(b *testing.B, track *trackfile.Track) *trackfile.Track {
	b.Helper()
	const opBRK = 0x00
	data := track.Bytes()
	data[trackfile.HookAddress-trackfile.Base] = opBRK
	broken, err := trackfile.Parse(data)
	require.NoError(b, err)
	broken.FixChecksum()
	return broken
}
