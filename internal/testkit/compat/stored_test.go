//go:build compat

package compat

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library/settings"
)

func TestTheLibraryOpensWhole(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		before := newPlayer(t, r.tree)
		after := before.upgraded()
		before.succeed("track", "new", "Misty Vale", "-o", "vale.toml")
		before.succeed("track", "build", "vale.toml")
		before.succeed("setup", "vale.bin")
		stored := map[string]string{}
		for _, name := range before.find(homeFolder + "/*/*") {
			stored[name] = before.digest(name)
		}

		released := decode(t, before.succeed("list", "--json").stdout)
		listing := after.succeed("list", "--json")
		assert.Empty(t, listing.stderr)
		assertHolds(t, decode(t, listing.stdout), released, "list")

		// Adding to the library must lose nothing that was in it.
		after.succeed("track", "new", "Sunny Vale", "-o", "sunny.toml")
		after.succeed("track", "build", "sunny.toml")
		after.succeed("setup", "sunny.bin", "revs-plus.ssd")
		assertHolds(t, decode(t, after.succeed("list", "--json").stdout), released, "list after setup")
		for name, digest := range stored {
			assert.Equal(t, digest, after.digest(name), name)
		}
	})
}

// settingInComment matches a line of the settings' template that a user may uncomment.
var settingInComment = regexp.MustCompile(`(?m)^# (\w+ = )`)

// dropShiftRight takes one usual key out of a release's settings. It is a steering key with Shift, and it
// abandoned the game, so now only a file that asks for it has it.
func dropShiftRight(released object) {
	bindings := released["bindings"].(object)
	bindings["first_menu"] = slices.DeleteFunc(bindings["first_menu"].([]any), func(key any) bool {
		return holds(key, object{"Modifier": "shift", "Name": "right"})
	})
}

func TestSettingsMeanTheSame(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		before := newUser(t, r.tree)
		template := before.runSaver(r, "template")
		before.write("template.toml", []byte(template))
		before.write("every-line.toml", []byte(settingInComment.ReplaceAllString(template, "$1")))
		require.NoError(t, os.CopyFS(before.dir, os.DirFS(filepath.Join(r.source, "testdata/settings-v1"))))

		for _, name := range before.find("*.toml") {
			released := decode(t, before.runSaver(r, "settings", name))
			parsed, err := settings.Parse(name, before.read(name))
			require.NoError(t, err)
			if _, given := parsed.Keys[settings.FirstMenu]; !given {
				dropShiftRight(released)
			}
			assertHolds(t, describeSettings(t, parsed), released, name)
		}
	})
}

// describeSettings returns settings in the form in which the release's saver prints them.
func describeSettings(t *testing.T, s *settings.Settings) object {
	t.Helper()
	text, err := toml.Marshal(s)
	require.NoError(t, err)
	var described object
	require.NoError(t, toml.Unmarshal(text, &described))
	described["bindings"] = s.Bindings
	text, err = json.Marshal(described)
	require.NoError(t, err)
	return decode(t, string(text))
}

func TestBaselinesStillPass(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		player := newPlayer(t, r.tree)
		player.succeed("track", "export", "silverstone", "-o", "silverstone.bin")
		player.succeed("track", "export", "snetterton", "-o", "snetterton.bin")
		player.succeed("track", "new", "-o", "new.toml")
		for track, engine := range map[string]string{
			"silverstone.bin": "acornsoft",
			"snetterton.bin":  "superior",
			"new.toml":        "acornsoft",
		} {
			t.Run(track, func(t *testing.T) {
				t.Parallel()
				before := player.in(t)
				after := before.upgraded()
				args := []string{"test", track, "--engine", engine, "--json"}
				released := testedTrack(t, before.succeed(append(args, "--update")...))
				baseline := before.digest(track + ".baseline")

				result := testedTrack(t, after.succeed(args...))
				assert.Equal(t, track+".baseline", result.Baseline, "the baseline was compared")
				assert.Equal(t, released.Notes, result.Notes, "a note would say that the lap was not replayed")
				assert.Equal(t, baseline, after.digest(track+".baseline"), "the baseline was left alone")
			})
		}
	})
}

// trackResult is part of what "revs test" says about a track.
type trackResult struct {
	Baseline string
	Notes    []string
}

// testedTrack returns the result of the only track in the JSON of "revs test".
func testedTrack(t *testing.T, o outcome) trackResult {
	t.Helper()
	var report struct{ Tracks []trackResult }
	require.NoError(t, json.Unmarshal([]byte(o.stdout), &report))
	require.Len(t, report.Tracks, 1)
	return report.Tracks[0]
}

// runSaver runs the release's program from testdata in the user's folder, and returns what it prints.
func (u user) runSaver(r *release, args ...string) string {
	u.t.Helper()
	u.program = r.saver
	return u.succeed(args...).stdout
}

// assertHolds asserts that some decoded JSON has everything that the release's had.
func assertHolds(t *testing.T, now, released any, place string) {
	t.Helper()
	assert.True(t, holds(now, released), "%s\nwas %v\n is %v", place, released, now)
}

// holds reports whether one JSON value has all of another. Objects may have gained keys, and arrays may
// have gained elements, but the old elements must be in the old order.
func holds(now, released any) bool {
	switch released := released.(type) {
	case object:
		members, isObject := now.(object)
		for key, member := range released {
			if !holds(members[key], member) {
				return false
			}
		}
		return isObject
	case []any:
		elements, isArray := now.([]any)
		for _, element := range elements {
			if len(released) > 0 && holds(element, released[0]) {
				released = released[1:]
			}
		}
		return isArray && len(released) == 0
	default:
		return now == released
	}
}
