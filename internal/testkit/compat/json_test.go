//go:build compat

package compat

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/trackfile"
)

// The exit statuses.
const (
	succeeded = 0
	failed    = 1
	badInput  = 2
)

// jsonCases are run in order, each with --json, in a folder filled by addTracks. Every command that has
// --json is also given a flag that it does not have.
var jsonCases = []struct {
	command, args string
	status        int
}{
	{"revs version", "", succeeded},
	{"revs list", "", succeeded},
	{"revs setup", "revs-plus.ssd", succeeded},
	{"revs setup", "missing.ssd", badInput},

	{"revs run", "--engine scout", succeeded},
	{"revs run", "snetterton --autopilot --seconds 170", succeeded},
	{"revs run", "--practice --until DrivingLoop", succeeded},
	{"revs run", "--bare --seconds 1", succeeded},
	{"revs run", "checksum.bin", failed},
	{"revs run", "brk.bin", failed},
	{"revs run", "jam.bin", failed},
	{"revs run", "hang.bin", failed},
	{"revs run", "missing.bin", badInput},

	{"revs hooks", "brands", succeeded},
	{"revs hooks", "silverstone", succeeded},
	{"revs hooks", "into-data.bin", succeeded},
	{"revs hooks", "brk.bin", failed},
	{"revs hooks", "missing.bin", badInput},

	{"revs test", "hooked.bin --update", succeeded},
	{"revs test", "checksum.bin brk.bin jam.bin hang.bin escape.bin gap.bin", failed},
	{"revs test", "damaged.bin", badInput},
	{"revs test", "missing.bin", badInput},

	{"revs track new", "-o new.toml", succeeded},
	{"revs track new", "-o new.toml", badInput},
	{"revs track build", "new.toml", succeeded},
	{"revs track build", "new.toml --tune -o tuned.bin", succeeded},
	{"revs track build", "damaged.toml", badInput},
	{"revs track build", "missing.toml", badInput},
	{"revs track source", "brands -o brands.toml", succeeded},
	{"revs track source", "missing.bin", badInput},
	{"revs track import", "Norisring.csv", succeeded},
	{"revs track import", "DEFAULT.TRK --list", succeeded},
	{"revs track import", "sphere.d64 --list", succeeded},
	{"revs track import", "sphere.d64 --extract files", succeeded},
	{"revs track import", "damaged.toml", badInput},
	{"revs track info", "brands --bytes", succeeded},
	{"revs track info", "checksum.bin", succeeded},
	{"revs track info", "missing.bin", badInput},
	{"revs track check", "brands", succeeded},
	{"revs track check", "checksum.bin", failed},
	{"revs track check", "gap.bin", failed},
	{"revs track check", "missing.bin", badInput},
	{"revs track fix", "checksum.bin -o fixed.bin", succeeded},
	{"revs track fix", "plain.bin", succeeded},
	{"revs track fix", "missing.bin", badInput},
	{"revs track map", "brands -o map.svg", succeeded},
	{"revs track map", "empty.bin -o empty.svg", failed},
	{"revs track map", "missing.bin", badInput},
	{"revs track diff", "plain.bin silverstone", succeeded},
	{"revs track diff", "plain.bin gap.bin", failed},
	{"revs track diff", "plain.bin missing.bin", badInput},
	{"revs track export", "brands silverstone -o disc.ssd", succeeded},
	{"revs track export", "checksum.bin -o bad.ssd", failed},
	{"revs track export", "missing.bin -o missing.ssd", badInput},
}

// codeKeys are the keys whose strings a program would compare with a constant.
var codeKeys = []string{"stop", "status", "step", "kind", "blame", "severity", "layout", "engine", "format"}

func TestJSONAndExitStatusesAreKept(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		before := newPlayer(t, r.tree)
		after := newPlayer(t, current)
		before.addTracks()
		after.addTracks()

		seenKeys := map[string]bool{}
		compare := func(args []string, status int) {
			was := before.run(args...)
			is := after.run(args...)
			assert.Equal(t, status, was.status, "the release's exit status for %q: %s", args, was.stderr)
			assert.Equal(t, was.status, is.status, "the exit status for %q: %s", args, is.stderr)
			released := shapeOf(decode(t, was.stdout))
			kept := shapeOf(decode(t, is.stdout))
			for fact := range released.facts {
				assert.True(t, kept.facts[fact], "the JSON of %q no longer has %s", args, fact)
			}
			maps.Copy(seenKeys, released.keys)
		}

		succeeding := map[string]bool{}
		for _, c := range jsonCases {
			compare(arguments(c.command+" "+c.args, "--json"), c.status)
			if c.status == succeeded {
				succeeding[c.command] = true
			}
		}
		for command, help := range before.commands() {
			if strings.Contains(help, " --json  ") {
				compare(arguments(command, "--no-such-flag", "--json"), badInput)
				assert.True(t, succeeding[command], "%q needs a case that succeeds", command)
			}
		}
		for _, key := range declaredKeys(t, r.source) {
			assert.True(t, seenKeys[key], "no case makes the release print the key %q", key)
		}
		t.Logf("compared %d cases, with %d different keys", len(jsonCases), len(seenKeys))
	})
}

// addTracks fills the user's folder with sound and broken tracks, and files to import.
func (u user) addTracks() {
	const (
		firstSection = 0x5300
		sectionXHigh = firstSection + 3*8 + 1 // of section 3
		sectionCount = 0x59FA
		hook         = 0x5A22
		checksum     = 0x5A25
	)
	const brk, jam, jmp, rts = 0x00, 0x02, 0x4C, 0x60
	u.fetch("csv/Norisring.csv", "stunts/DEFAULT.TRK", "c64/sphere.d64")
	u.succeed("track", "export", "silverstone", "-o", "plain.bin")
	u.succeed("track", "export", "snetterton", "-o", "hooked.bin")
	u.write("damaged.toml", []byte("version = 1\nname = \n"))
	u.write("damaged.bin", u.read("plain.bin"))
	u.write("damaged.bin.baseline", []byte("not a baseline\n"))

	// Each of these is Silverstone with new bytes at some addresses.
	for name, changes := range map[string]map[int][]byte{
		"checksum.bin":  {checksum: {0, 0}},
		"brk.bin":       {hook: {brk}},
		"jam.bin":       {hook: {jam}},
		"hang.bin":      {hook: {jmp, hook & 0xFF, hook >> 8}},
		"escape.bin":    {hook: {jmp, 0x00, 0x01}},
		"into-data.bin": {hook: {jmp, firstSection & 0xFF, firstSection >> 8}, firstSection: {rts}},
		"gap.bin":       {sectionXHigh: {0x40}},
		"empty.bin":     {sectionCount: {0}},
	} {
		data := u.read("plain.bin")
		for addr, bytes := range changes {
			copy(data[addr-trackfile.Base:], bytes)
		}
		if changes[checksum] == nil {
			track, err := trackfile.Parse(data)
			require.NoError(u.t, err)
			track.FixChecksum()
			data = track.Bytes()
		}
		u.write(name, data)
	}
}

// shape is what a program can rely on in some JSON.
type shape struct {
	// facts has a line such as ".tracks[].name: string" for each place and each type found there.
	// For booleans and codeKeys, the line has the value too.
	facts map[string]bool
	keys  map[string]bool
}

func shapeOf(decoded object) shape {
	s := shape{facts: map[string]bool{}, keys: map[string]bool{}}
	s.add("", decoded)
	return s
}

func (s shape) add(place string, value any) {
	kind := "null"
	switch value := value.(type) {
	case object:
		kind = "object"
		for key, member := range value {
			s.keys[key] = true
			s.add(place+"."+key, member)
		}
	case []any:
		kind = "array"
		for _, element := range value {
			s.add(place+"[]", element)
		}
	case string:
		kind = "string"
		if key := strings.TrimPrefix(path.Ext(place), "."); slices.Contains(codeKeys, key) {
			kind = fmt.Sprintf("string %q", value)
		}
	case bool:
		kind = fmt.Sprint("boolean ", value)
	case float64:
		kind = "number"
	}
	s.facts[place+": "+kind] = true
}

var jsonTag = regexp.MustCompile("`json:\"(\\w+)")

// declaredKeys returns every key that a struct tag names in some source. It leaves out the tests and
// the debug adapter, whose keys no command prints.
func declaredKeys(t *testing.T, source string) (keys []string) {
	t.Helper()
	files := os.DirFS(source)
	err := fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
		if path.Base(name) == "dap" {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		text, err := fs.ReadFile(files, name)
		for _, match := range jsonTag.FindAllSubmatch(text, -1) {
			keys = append(keys, string(match[1]))
		}
		return err
	})
	require.NoError(t, err)
	require.NotEmpty(t, keys)
	slices.Sort(keys)
	return slices.Compact(keys)
}
