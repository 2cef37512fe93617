package revs_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/revs-emu/revs/"

// readLayers gives the layer of each package named in docs/architecture.md, and what each layer may import.
func readLayers(t *testing.T) (layers map[string]string, allowed map[string][]string) {
	t.Helper()
	text, err := os.ReadFile("docs/architecture.md")
	require.NoError(t, err)
	layers, allowed = map[string]string{}, map[string][]string{}
	words := func(cell string) []string { return strings.Fields(strings.NewReplacer("`", "", ",", "").Replace(cell)) }
	for line := range strings.Lines(string(text)) {
		cells := strings.Split(line, "|")
		if len(cells) != 6 || !strings.Contains(cells[2], "`") {
			continue
		}
		layer := words(cells[1])[0]
		for _, lower := range words(cells[4]) {
			assert.Contains(t, allowed, lower, "%s may import only the layers before it", layer)
		}
		allowed[layer] = append(words(cells[4]), layer)
		for _, name := range words(cells[2]) {
			assert.DirExists(t, name)
			layers[name] = layer
		}
	}
	return layers, allowed
}

func TestImportsFollowTheArchitecture(t *testing.T) {
	layers, allowed := readLayers(t)
	layerOf := func(dir string) string {
		for layers[dir] == "" && dir != "." {
			dir = path.Dir(dir)
		}
		return layers[dir]
	}
	imports := 0
	require.NoError(t, fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && slices.Contains([]string{".git", "node_modules", "testdata"}, entry.Name()) {
			return fs.SkipDir
		} else if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		layer := layerOf(path.Dir(name))
		require.NotEmpty(t, layer, "%s is in no layer", name)
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			target, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if ours {
				assert.Contains(t, allowed[layer], layerOf(target), "%s imports %s", name, target)
				imports++
			} else if strings.Contains(target, "ebiten") {
				assert.Equal(t, "window", layer, "%s imports %s", name, target)
			}
		}
		return nil
	}))
	assert.Greater(t, imports, 100)
}
