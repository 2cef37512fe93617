package settings

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheTemplateShowsTheDefaults(t *testing.T) {
	uncommented := regexp.MustCompile(`(?m)^# (\w+ = )`).ReplaceAll(Template(), []byte("$1"))
	for _, text := range [][]byte{Template(), uncommented} {
		s, err := Parse("s.toml", text)
		require.NoError(t, err)
		s.Version, s.Keys, s.MenuKeys = 0, nil, nil
		assert.Equal(t, Default(), s)
	}
}

func TestALaptopReachesEveryControl(t *testing.T) {
	missing := regexp.MustCompile(`^(f\d+|numpad.*|insert|delete|home|end|page.*|pause)$`)
	for _, table := range [][]binding{gameKeys, menuKeys} {
		owners := map[Key]Action{}
		for _, b := range table {
			keys := Default().Bindings[b.action]
			assert.Len(t, keys, len(strings.Fields(b.keys)), b.action)
			onLaptop := func(k Key) bool { return k.Device() == "" && !missing.MatchString(k.Name) }
			assert.True(t, slices.ContainsFunc(keys, onLaptop), b.action)
			for _, k := range keys {
				assert.Empty(t, owners[k], "%v does two things", k)
				owners[k] = b.action
			}
		}
	}
}

func TestADamagedFileIsNamedAndTheDefaultsUsed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         `it lacks the line "version = 1"`,
		"version = 2\nwipers = true":               "it is version 2",
		"version = 1\n[window]\nmuted = true":      `line 3: there is no setting "window.muted"`,
		"version = 1\n[keys]\nbrake = [\"z\"]":     "line 3: this value is of the wrong kind",
		"version = 1\n[keys]\nbrake = \"zz\"":      `keys.brake: there is no key "zz"`,
		"version = 1\n[keys]\nhorn = \"z\"":        `[keys] has no action "horn"`,
		"version = 1\n[steering]\ndead_zone = nan": "steering.dead_zone is NaN, and should be from 0 to 0.9",
		"version = 1\n[picture]\nview = \"3d\"":    `picture.view is "3d"`,
		"version = 1\n[picture]\ncamera = \"tv\"":  `picture.camera is "tv"`,
		"version = 1\n[window\n":                   "line 2: ",
		"a = " + strings.Repeat("[", 9999):         "it is too large",
	} {
		s, err := Parse("s.toml", []byte(text))
		require.ErrorContains(t, err, "s.toml: "+want)
		assert.Equal(t, Default(), s)
	}
	_, err := Parse("s.toml", []byte("\uFEFFversion = 1"))
	require.NoError(t, err)
	s, err := Parse("s.toml", []byte("version\u00A0= 1 # r\xE9glages\r\n[keys]\r\nbrake = \"Shift+Z\"\r\n"))
	require.NoError(t, err)
	assert.Equal(t, []Key{{"shift", "z"}, {"", "mouse:right"}}, s.Bindings[Brake], "the mouse keeps its button")
}
