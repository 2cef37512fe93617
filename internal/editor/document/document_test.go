package document_test

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/trackfile/design"
)

var example = design.Example("Test Ring")

func with(text []byte, line string) []byte { return append(bytes.Clone(text), line+"\n"...) }

func write(t *testing.T, file string, data []byte) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o777))
	require.NoError(t, os.WriteFile(file, data, 0o640))
}

func read(t *testing.T, file string) []byte {
	t.Helper()
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	return data
}

// opened returns the document of a new file, and its library.
func opened(t *testing.T, data []byte) (*document.Document, document.Store) {
	t.Helper()
	library := document.FolderAt(t.TempDir())
	file := filepath.Join(t.TempDir(), "ring.toml")
	write(t, file, data)
	d, err := document.Open(library, file)
	require.NoError(t, err)
	return d, library
}

// changes returns all that is reported by a good many looks.
func changes(d *document.Document) (all []document.Change) {
	for range 10 {
		if change := d.Follow(); change != document.NoChange {
			all = append(all, change)
		}
	}
	return all
}

func TestSavingKeepsTheEncodingTheModeAndALink(t *testing.T) {
	if runtime.GOOS == "windows" {
		return // It has no such modes, and links need a privilege.
	}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		encode := func(text []byte) []byte {
			data, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().Bytes(text)
			require.NoError(t, err)
			return data
		}
		target, link := filepath.Join(t.TempDir(), "real.toml"), filepath.Join(t.TempDir(), "link.toml")
		write(t, target, encode(example))
		require.NoError(t, os.Chmod(target, 0o640))
		require.NoError(t, os.Symlink(target, link))
		d, err := document.Open(document.FolderAt(t.TempDir()), link)
		require.NoError(t, err)
		assert.Equal(t, example, d.Text)
		d.Text = with(example, "# Nürburg")
		require.NoError(t, d.Save())
		assert.Equal(t, encode(d.Text), read(t, target))
		assert.Empty(t, changes(d))
		info, err := os.Stat(target)
		require.NoError(t, err)
		assert.Equal(t, os.FileMode(0o640), info.Mode())

		require.NoError(t, os.Chmod(target, 0o440))
		d.Text = example
		require.ErrorContains(t, d.Save(), "read-only")
	}
}

func TestAChangeOnBothSidesLosesNeither(t *testing.T) {
	mine, theirs := with(example, "# mine"), with(example, "# theirs")
	for _, keepMine := range []bool{true, false} {
		d, _ := opened(t, example)
		d.Text = mine
		write(t, d.Where(), theirs)
		require.ErrorIs(t, d.Save(), document.ErrConflict)
		assert.Equal(t, []document.Change{document.Conflict}, changes(d))
		require.ErrorIs(t, d.Save(), document.ErrConflict)

		resolve, winner, loser := d.TakeTheirs, theirs, mine
		if keepMine {
			resolve, winner, loser = d.KeepMine, mine, theirs
		}
		copyName, err := resolve()
		require.NoError(t, err)
		assert.Equal(t, winner, d.Text)
		assert.Equal(t, winner, read(t, d.Where()))
		assert.Equal(t, loser, read(t, filepath.Join(filepath.Dir(d.Where()), copyName)))
		assert.False(t, d.Unsaved())
	}
}

func TestAFileIsFollowedAsItChangesAndGoes(t *testing.T) {
	d, _ := opened(t, example)
	write(t, d.Where(), nil) // A text editor is half way through saving.
	assert.Equal(t, document.NoChange, d.Follow())
	write(t, d.Where(), with(example, "# new"))
	assert.Equal(t, []document.Change{document.Reloaded}, changes(d))
	assert.Equal(t, with(example, "# new"), d.Text)

	require.NoError(t, os.Remove(d.Where()))
	assert.Equal(t, []document.Change{document.Removed}, changes(d))
	assert.True(t, d.Edited())
	require.NoError(t, d.Save())
	assert.Equal(t, d.Text, read(t, d.Where()))
}

func TestANewFileReplacesNothing(t *testing.T) {
	library := document.FolderAt(t.TempDir())
	for _, name := range []string{"test-ring.toml", "test-ring-2.toml"} {
		d := document.New(library, with(example, "# "+name))
		require.NoError(t, d.Save())
		assert.Equal(t, name, d.Name())
	}
	assert.Len(t, document.Designs(library), 2)

	// This file does not exist when the editor opens, but does when it saves.
	file := filepath.Join(t.TempDir(), "late.toml")
	d, err := document.Open(library, file)
	require.NoError(t, err)
	d.Text = example
	write(t, file, []byte("theirs"))
	require.ErrorIs(t, d.Save(), document.ErrConflict)

	d = document.New(library, example)
	d.SaveBeside(filepath.Join(filepath.Dir(file), "late.csv"))
	require.NoError(t, d.Save())
	assert.Equal(t, "late-2.toml", d.Name())
}

func TestADraftRemembersWhatTheFileHad(t *testing.T) {
	d, library := opened(t, example)
	d.Text = with(example, "# mine")
	require.NoError(t, d.KeepDraft())
	write(t, d.Where(), with(example, "# changed after the crash"))

	drafts, problems := document.Drafts(library)
	require.Empty(t, problems)
	require.Len(t, drafts, 1)
	recovered := drafts[0]
	require.NoError(t, recovered.Adopt())
	assert.Equal(t, d.Text, recovered.Text)
	require.ErrorIs(t, recovered.Save(), document.ErrConflict)
	_, err := recovered.KeepMine()
	require.NoError(t, err)
	drafts, _ = document.Drafts(library)
	assert.Empty(t, drafts)
}

func TestDraftsOfEveryVersionOpenAndOthersAreLeftAlone(t *testing.T) {
	library := document.FolderAt(t.TempDir())
	write(t, library.Where("drafts/1.json"), read(t, "../../../testdata/draft-v1/draft.json"))
	write(t, library.Where("drafts/2.json"), []byte(`{"version": 2, "text": 7}`))
	write(t, library.Where("drafts/3.json"), []byte(`{"version": 1, "te`))
	drafts, problems := document.Drafts(library)
	require.Len(t, problems, 2)
	require.ErrorContains(t, problems[0], "damaged")
	require.ErrorContains(t, problems[1], "newer")
	require.Len(t, drafts, 1)
	track, err := drafts[0].Build()
	require.NoError(t, err)
	assert.Equal(t, "Sample", track.Name)
	assert.Equal(t, []string{"code/hook.asm"}, drafts[0].HookFiles())
	assert.Len(t, library.List("drafts"), 3)
}
