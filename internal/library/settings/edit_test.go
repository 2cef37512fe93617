package settings

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var toOriginal = Change{Table: "picture", Key: "view", Value: `"original"`}

func TestAChangeAltersOneLineAndKeepsTheRest(t *testing.T) {
	for _, c := range []struct{ name, before, after string }{
		{"no table", "version = 1 # mine", "version = 1 # mine\n[picture]\nview = \"original\"\n"},
		{"no line", "version = 1\n[picture]\nghost = false\n",
			"version = 1\n[picture]\nview = \"original\"\nghost = false\n"},
		{"a line with a comment", "version = 1\n[ picture ] # a\n  view='smooth'  # b\n",
			"version = 1\n[ picture ] # a\n  view = \"original\"  # b\n"},
		{"an example and a line", "version = 1\n[picture]\n# view = \"x\"\nview = \"smooth\"\n# view = \"y\"\n",
			"version = 1\n[picture]\n# view = \"x\"\nview = \"original\"\n# view = \"y\"\n"},
		{"the same key elsewhere", "version = 1\n[keys]\nview = \"z\"\n",
			"version = 1\n[keys]\nview = \"z\"\n\n[picture]\nview = \"original\"\n"},
		{"from Windows", "\uFEFFversion = 1 # r\xE9glages\r\n[picture]\r\n",
			"\uFEFFversion = 1 # r\xE9glages\r\n[picture]\r\nview = \"original\"\r\n"},
	} {
		after, err := toOriginal.Apply([]byte(c.before))
		require.NoError(t, err, c.name)
		assert.Equal(t, c.after, string(after), c.name)
	}
}

func TestAChangeIsSavedInANewFile(t *testing.T) {
	file := FileIn(t.TempDir() + "/library")
	require.NoError(t, file.Save(toOriginal))
	s, err := file.Load()
	require.NoError(t, err)
	assert.Equal(t, OriginalView, s.Picture.View)

	text, err := os.ReadFile(string(file))
	require.NoError(t, err)
	assert.Equal(t, strings.Replace(string(Template()), `# view = "smooth"`, `view = "original"`, 1), string(text))
}

func TestAFileThatCannotBeChangedIsLeftAlone(t *testing.T) {
	for text, want := range map[string]string{
		"version = 1\nwipers = true\n":                   "there is no setting",
		"version = 1\npicture = { view = \"smooth\" }\n": "cannot be changed here",
		"": `it lacks the line "version = 1"`,
	} {
		file := FileIn(t.TempDir())
		require.NoError(t, os.WriteFile(string(file), []byte(text), 0o600))
		require.ErrorContains(t, file.Save(toOriginal), want)
		left, err := os.ReadFile(string(file))
		require.NoError(t, err)
		assert.Equal(t, text, string(left))
	}
}

func TestBindingAKeyKeepsOtherDevicesAndSurvivesTheFile(t *testing.T) {
	file := FileIn(t.TempDir())
	s := Default()
	save := func(changes []Change) {
		for _, c := range changes {
			require.NoError(t, file.Save(c))
		}
		loaded, err := file.Load()
		require.NoError(t, err)
		require.Equal(t, s.Bindings, loaded.Bindings)
	}
	save(s.Bind(GearUp, Key{Name: `\`}))
	save(s.Bind(GearUp, Key{Name: "pad:x"}))
	want := []Key{{Name: "pad:x"}, {Name: `\`}, {Name: "button:4"}, {Name: "mouse:wheel_up"}}
	assert.Equal(t, want, s.Bindings[GearUp])
	assert.NotContains(t, s.Bindings[GearDown], Key{Name: "pad:x"})
	assert.Empty(t, s.Unbound())

	// Taking an action's only key gives it back its usual one, if that is free.
	save(s.Bind(Starter, Key{Name: `\`}))
	assert.Contains(t, s.Bindings[GearUp], Key{Name: "q"})
	save(s.Bind(Throttle, Key{Name: "m"}))
	assert.Equal(t, []Action{Mute}, s.Unbound())

	save(s.ResetKeys())
	assert.Equal(t, Default().Bindings, s.Bindings)
}
