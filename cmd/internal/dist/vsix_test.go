//go:build distcheck && linux

package main

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// unzip returns the files in a zip file, by name.
func unzip(t *testing.T, path string) map[string]string {
	t.Helper()
	archive, err := zip.OpenReader(path)
	require.NoError(t, err)
	defer func() { _ = archive.Close() }()
	files := map[string]string{}
	for _, file := range archive.File {
		data, err := fs.ReadFile(archive, file.Name)
		require.NoError(t, err)
		files[file.Name] = string(data)
	}
	return files
}

// vsce has no command that checks a .vsix file. So it packs our file's content again, which runs all its
// checks, and the two results are compared.
func TestTheExtensionPassesVsce(t *testing.T) {
	dir := t.TempDir()
	run(t, repository, "go", "run", "./cmd/internal/dist", "-version", "v9", "-o", dir, "-targets", "")
	run(t, dir, "sha256sum", "--check", "SHA256SUMS")
	ourPath, theirPath := filepath.Join(dir, "revs-v9.vsix"), filepath.Join(dir, "vsce.vsix")
	ours := unzip(t, ourPath)
	folder := t.TempDir()
	for name, text := range ours {
		if name, ok := strings.CutPrefix(name, "extension/"); ok {
			name = strings.Replace(name, "readme", "README", 1) // vsce puts this name in lower case.
			require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
		}
	}

	vsce, err := filepath.Abs("testdata/node_modules/@vscode/vsce/vsce")
	require.NoError(t, err)
	output := run(t, folder, "node", vsce, "package", "--no-dependencies", "--out", theirPath)
	t.Log(output)
	assert.NotContains(t, output, "WARNING")
	theirs := unzip(t, theirPath)
	assert.Len(t, ours, len(theirs))
	for name, text := range theirs {
		require.Contains(t, ours, name)
		if strings.HasPrefix(name, "extension/") {
			assert.Equal(t, text, ours[name], name)
		}
	}
	assert.Equal(t, "the same", run(t, "testdata", "node", "compare.js", ourPath, theirPath))
}
