// Package outside gives tests the files that may not enter the repository: the
// game, Acorn's ROMs and other people's test suites. They are listed in
// manifest.txt and kept in a cache that "make testdata" fills.
package outside

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/library/download"
)

//go:embed manifest.txt
var manifestText string

// Entry is a file in the manifest.
type Entry struct {
	Name string // in the cache
	download.File
}

// Manifest lists the files.
func Manifest() (entries []Entry) {
	var from []string
	for line := range strings.Lines(manifestText) {
		switch words := strings.Fields(line); {
		case len(words) == 0 || words[0] == "#":
		case words[0] == "from":
			from = slices.Concat(words[1:], []string{""})
		default:
			entries = append(entries, Entry{path.Join(from[3], words[1]), download.File{
				Repository: from[0], Commit: from[1], Path: path.Join(from[2], words[1]), SHA256: words[0],
			}})
		}
	}
	return entries
}

// Dir is the cache: REVS_TESTDATA, or a folder in the user's cache.
func Dir() string {
	if dir := os.Getenv("REVS_TESTDATA"); dir != "" {
		return dir
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	return filepath.Join(cache, "revs", "testdata")
}

// Fill downloads each entry that dir does not hold intact.
func Fill(ctx context.Context, server, dir string, entries []Entry, log io.Writer) error {
	for i, e := range entries {
		target := filepath.Join(dir, e.Name)
		if data, err := os.ReadFile(target); err == nil && e.Matches(data) {
			continue
		}
		_, _ = fmt.Fprintf(log, "[%d/%d] %s\n", i+1, len(entries), e.Name)
		data, err := e.Get(ctx, server, func(_, _ int64) {})
		if err == nil {
			err = os.MkdirAll(filepath.Dir(target), 0o777)
		}
		if err == nil {
			err = safefile.Write(target, data, true)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// File gives a file from the cache, or skips the test.
func File(t testing.TB, name string) []byte {
	t.Helper()
	entries := Manifest()
	i := slices.IndexFunc(entries, func(e Entry) bool { return e.Name == name })
	if i < 0 {
		t.Fatalf("%s is not in the manifest", name)
	}
	data, err := os.ReadFile(filepath.Join(Dir(), name))
	if err != nil {
		Skip(t, name+` is not in the test cache; "make testdata" downloads it`)
	}
	if !entries[i].Matches(data) {
		t.Fatalf(`%s in %s has the wrong SHA-256; "make testdata" replaces it`, name, Dir())
	}
	return data
}

// Skip skips a test for want of something from outside, and adds a line to the
// file named by REVS_SKIP_LOG for "make test" to count. With
// REVS_REQUIRE_TESTDATA=1 it fails the test instead.
func Skip(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("REVS_REQUIRE_TESTDATA") == "1" {
		t.Fatal(why)
	}
	if log, err := os.OpenFile(os.Getenv("REVS_SKIP_LOG"), os.O_WRONLY|os.O_APPEND, 0); err == nil {
		_, _ = fmt.Fprintln(log, why)
		_ = log.Close()
	}
	t.Skip(why)
}
