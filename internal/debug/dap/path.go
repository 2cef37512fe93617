package dap

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// hostPath returns the path for a file URI. Any other text is a path already.
func hostPath(text string) string {
	uri, err := url.Parse(text)
	if err != nil || uri.Scheme != "file" {
		return text
	}
	if uri.Host != "" && uri.Host != "localhost" {
		return filepath.FromSlash("//" + uri.Host + uri.Path)
	}
	// On Windows, the slash before a drive's letter is no part of the path.
	if rest := strings.TrimPrefix(uri.Path, "/"); filepath.VolumeName(rest) != "" {
		return filepath.FromSlash(rest)
	}
	return filepath.FromSlash(uri.Path)
}

// fileURI returns the URI for an absolute path.
func fileURI(path string) string {
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return uri.String()
}

// sameFile reports whether two paths lead to one file.
func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// withRealCase returns a path as the folders spell it. It changes a part only if no name matches that
// part exactly, so two files whose names differ only in case stay apart.
func withRealCase(path string) string {
	dir, name := filepath.Dir(path), filepath.Base(path)
	if dir == path {
		return path
	}
	dir = withRealCase(dir)
	entries, _ := os.ReadDir(dir) // If the folder cannot be read, the name stays as it is.
	spelling := name
	for _, entry := range entries {
		if entry.Name() == name {
			return filepath.Join(dir, name)
		}
		if strings.EqualFold(entry.Name(), name) {
			spelling = entry.Name()
		}
	}
	return filepath.Join(dir, spelling)
}
