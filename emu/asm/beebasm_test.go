package asm_test

import (
	"fmt"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// outsideFolder returns the outside files in a folder of the cache.
func outsideFolder(t *testing.T, folder string) fstest.MapFS {
	t.Helper()
	files := fstest.MapFS{}
	for _, e := range outside.Manifest() {
		if name, ok := strings.CutPrefix(e.Name, folder+"/"); ok {
			files[name] = &fstest.MapFile{Data: outside.File(t, e.Name)}
		}
	}
	require.NotEmpty(t, files)
	return files
}

// failsForItsCommandLine lists the sources that BeebAsm rejects only because of its options.
var failsForItsCommandLine = map[string]string{
	"badparam.fail.6502":        "the source is empty, and an option is wrong",
	"distinctopcodes.fail.6502": "it is valid without -w",
	"opcodemacro.fail.6502":     "it is valid with -w",
	"savenoname.fail.6502":      "it is valid with -o",
}

var (
	// definingOption matches a first line that has BeebAsm's option -D or -S.
	definingOption = regexp.MustCompile(`^\\ beebasm -([DS]) (\w+)(=?)(\S*)`)
	leftOut        = regexp.MustCompile(`: ([^:]+) is left out`)
)

// withDefinition turns the option that defines a name, in a source's first line, into an assignment.
func withDefinition(source []byte) []byte {
	match := definingOption.FindStringSubmatch(string(source))
	if match == nil {
		return source
	}
	name, value := match[2], strings.Replace(match[4], "0X", "0x", 1)
	if match[1] == "S" {
		value = `"` + value + `"`
	} else if match[3] == "" {
		value = "TRUE"
	}
	return fmt.Appendf(nil, "%s = %s %s", name, value, source)
}

func TestBeebAsmsOwnTests(t *testing.T) {
	files := outsideFolder(t, "beebasm")
	manual, err := os.ReadFile("../../docs/assembler.md")
	require.NoError(t, err)
	_, listed, _ := strings.Cut(string(manual), "## Left out")
	listed, _, _ = strings.Cut(listed, "\n## ")

	outcomes := map[string]int{}
	for name, file := range files {
		base, isSource := strings.CutSuffix(name, ".6502")
		if !isSource || !strings.HasPrefix(name, "test/") || path.Ext(base) == ".inc" {
			continue
		}
		file.Data = withDefinition(file.Data)
		program, err := asm.Assemble(files, name)
		switch gold := files[base+".gold.ssd"]; {
		case failsForItsCommandLine[path.Base(name)] != "":
			outcomes["about options"]++
			assert.NoError(t, err, name)
		case path.Ext(base) == ".fail":
			outcomes["rejected"]++
			assert.Error(t, err, name)
		case err != nil:
			outcomes["left out"]++
			feature := leftOut.FindStringSubmatch(err.Error())
			if assert.NotNil(t, feature, "%v", err) {
				assert.Contains(t, listed, "`"+feature[1]+"`", name)
			}
		case gold != nil:
			outcomes["same bytes"]++
			assertOnDisc(t, program, gold.Data, name)
		default:
			outcomes["assembled"]++ // These have no reference disc. Most check themselves with ASSERT.
		}
	}
	t.Log(outcomes)
	assert.LessOrEqual(t, outcomes["left out"], 16)
}

// assertOnDisc checks that a disc holds each file that a program saves.
func assertOnDisc(t *testing.T, program *asm.Program, disc []byte, name string) {
	t.Helper()
	files, err := media.Reader{}.Unpack("gold.ssd", disc)
	require.NoError(t, err, name)
	onDisc := map[string][]byte{}
	for _, file := range files {
		onDisc[strings.ToLower(strings.TrimPrefix(file.Name, "$."))] = file.Data
	}
	for _, saved := range program.Saves {
		savedName := strings.ToLower(saved.Name)
		if savedName == "" {
			savedName = "test" // The option -o gives this name.
		}
		assert.Equal(t, fmt.Sprintf("%X", onDisc[savedName]), fmt.Sprintf("%X", saved.Code), name)
	}
}

func TestBeebAsmsTestOfStringsPassesWithoutTheClock(t *testing.T) {
	source := outside.File(t, "beebasm/test/2-expressions/stringfunctions.6502")
	_, err := assemble(regexp.MustCompile(`.*TIME\$.*`).ReplaceAllString(string(source), ""))
	assert.NoError(t, err)
}

func TestPrintingAndLocalLabelsAreAsInBeebAsm(t *testing.T) {
	files := outsideFolder(t, "beebasm/test/5-errors")
	program, err := asm.Assemble(files, "filelinecallstackdemo.6502")
	require.NoError(t, err)
	assert.Equal(t, strings.Fields(string(files["filelinecallstackdemo.gold.txt"].Data)),
		strings.Fields(strings.Join(program.Printed, "\n")))

	files = outsideFolder(t, "beebasm/test/2-expressions")
	program, err = asm.Assemble(files, "symbolslocal.6502")
	require.NoError(t, err)
	assert.Len(t, program.Locals, 8)
	for _, l := range program.Locals {
		assert.Contains(t, string(files["symbolslocal.gold.txt"].Data), fmt.Sprintf("'.%s':%dL", l.Name, l.Address))
	}
}

func TestTheExtraTracksSourcesGiveTheReleasedBytes(t *testing.T) {
	files := outsideFolder(t, "track-sources")
	for _, track := range []string{"BrandsHatch", "DoningtonPark", "Nurburgring", "OultonPark", "Snetterton"} {
		program, err := asm.Assemble(files, "revs-"+strings.ToLower(track)+".asm")
		require.NoError(t, err, track)
		assert.Equal(t, files[track+".bin"].Data, program.Code, track)
		assert.Empty(t, program.Warnings, track)
	}
}
