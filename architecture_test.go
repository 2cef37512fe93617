package revs_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/revs-emu/revs/"

// layers maps each folder that docs/architecture.md names to its row in the table there, from 1.
type layers map[string]int

func readLayers(t *testing.T) layers {
	t.Helper()
	text, err := os.ReadFile("docs/architecture.md")
	require.NoError(t, err)
	rows := regexp.MustCompile("(?m)^\\| (`[^|]*`) \\|").FindAllStringSubmatch(string(text), -1)
	found := layers{}
	for i, row := range rows {
		for folder := range strings.SplitSeq(strings.ReplaceAll(row[1], "`", ""), ", ") {
			assert.DirExists(t, folder)
			found[folder] = i + 1
		}
	}
	return found
}

// of returns the row of the folder that a package is in or beneath, or 0 if there is none.
func (l layers) of(dir string) int {
	for l[dir] == 0 && dir != "." {
		dir = path.Dir(dir)
	}
	return l[dir]
}

// shippedImports returns the imports of every Go file that is not a test.
func shippedImports(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	require.NoError(t, fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains([]string{".git", "node_modules", "testdata"}, entry.Name()) {
			return fs.SkipDir
		}
		if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		require.NoError(t, err)
		imports[name] = nil
		for _, spec := range file.Imports {
			imports[name] = append(imports[name], strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	}))
	return imports
}

func TestImportsFollowTheArchitecture(t *testing.T) {
	layers := readLayers(t)
	files := shippedImports(t)
	require.Greater(t, len(files), 100)
	for name, imports := range files {
		layer := layers.of(path.Dir(name))
		require.NotZero(t, layer, "%s is in no layer", name)
		for _, imported := range imports {
			ours, isOurs := strings.CutPrefix(imported, module)
			switch {
			case isOurs:
				assert.LessOrEqual(t, layers.of(ours), layer, "%s imports %s", name, ours)
			case strings.Contains(imported, "ebiten"):
				assert.Equal(t, "internal/play/window", path.Dir(name), "%s imports %s", name, imported)
			case imported == "testing" || strings.HasPrefix(imported, "testing/"):
				assert.Equal(t, layers["internal/testkit"], layer, "%s imports %s", name, imported)
			}
		}
	}
}
