package outside

import (
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"testing"
)

// Serve starts a loopback server that is laid out like GitHub's, with the manifest's files from one repository.
// It returns the server's address. The server lacks the files whose names are in missing.
func Serve(t testing.TB, repository string, missing ...string) string {
	t.Helper()
	files := map[string][]byte{}
	for _, e := range Manifest() {
		if e.Repository == repository && !slices.Contains(missing, path.Base(e.Path)) {
			files[path.Join("/", e.Repository, e.Commit, e.Path)] = File(t, e.Name)
		}
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		data, found := files[r.URL.Path]
		if !found {
			http.NotFound(w, r)
			return
		}
		_, _ = w.Write(data)
	}))
	t.Cleanup(server.Close)
	return server.URL
}
