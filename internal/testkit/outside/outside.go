// Package outside supplies tests with the files that may not enter the repository: the game,
// Acorn's ROMs, other people's test suites and the importers' samples.
//
// manifest.txt pins each file by commit and SHA-256. "make testdata" calls [Fill] to download them
// into a cache, and a test calls [File] to read one. Tests never download anything: a test whose
// file is missing skips, through [Skip], or fails if REVS_REQUIRE_TESTDATA=1.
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
	Name string // its path within the cache
	download.File
}

// Manifest returns every entry of manifest.txt.
func Manifest() (entries []Entry) {
	// These come from the last "from" line.
	var repository, commit, folder, cacheFolder string
	for line := range strings.Lines(manifestText) {
		words := strings.Fields(line)
		switch {
		case len(words) == 0 || words[0] == "#":
		case words[0] == "from":
			repository, commit, folder = words[1], words[2], words[3]
			cacheFolder = path.Join(words[4:]...)
		default:
			digest, name := words[0], words[1]
			file := download.File{Repository: repository, Commit: commit, Path: path.Join(folder, name), SHA256: digest}
			entries = append(entries, Entry{Name: path.Join(cacheFolder, name), File: file})
		}
	}
	return entries
}

// Dir returns the folder of the cache: REVS_TESTDATA, or a folder in the user's cache.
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
		if err != nil {
			return err
		}
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		if err := safefile.Write(target, data, true); err != nil {
			return err
		}
	}
	return nil
}

// File returns a file from the cache. If the file is not there, it calls [Skip].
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

// Skip skips a test that lacks an outside file or tool, and adds a line to the file named by
// REVS_SKIP_LOG for "make test" to count. With REVS_REQUIRE_TESTDATA=1 it fails the test instead.
// It is the only way for a test to skip: the linter forbids the others.
func Skip(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("REVS_REQUIRE_TESTDATA") == "1" {
		t.Fatal(why)
	}
	if log, err := os.OpenFile(os.Getenv("REVS_SKIP_LOG"), os.O_WRONLY|os.O_APPEND, 0); err == nil {
		_, _ = fmt.Fprintln(log, why)
		_ = log.Close()
	}
	t.Skip(why) //nolint:forbidigo // This is the one place that may skip.
}
