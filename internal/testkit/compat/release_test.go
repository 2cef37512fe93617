//go:build compat

package compat

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// releases lists every release. To add one, give it a folder in testdata like the last release's.
var releases = []*release{
	{name: "first", commit: "cf89dded58ef95e9b47aa79bdd8bf9f799b2e743"},
}

// release is a released version of the project.
type release struct {
	name   string // also the name of its folder in testdata
	commit string

	tree         // set by prepare
	saver string // the path of the program in testdata, once it is built
}

// tree is the source of the project, and the revs program built from it.
type tree struct {
	source  string
	program string
}

var (
	// current is the working tree.
	current tree
	// scratch is a folder that lasts until the tests end.
	scratch string
)

func TestMain(m *testing.M) {
	log.SetFlags(0)
	var err error
	scratch, err = os.MkdirTemp("", "revs-compat")
	if err != nil {
		log.Fatal(err)
	}
	status := 1
	if err := prepareAll(); err != nil {
		log.Print(err)
	} else {
		status = m.Run()
	}
	_ = os.RemoveAll(scratch)
	os.Exit(status)
}

// forEachRelease runs a test against each release, in parallel with the other tests.
func forEachRelease(t *testing.T, test func(*testing.T, *release)) {
	t.Parallel()
	for _, r := range releases {
		t.Run(r.name, func(t *testing.T) { test(t, r) })
	}
}

// prepareAll builds the working tree and every release.
func prepareAll() error {
	root, err := filepath.Abs("../../..")
	if err != nil {
		return err
	}
	current = tree{source: root, program: filepath.Join(scratch, "revs-current")}
	if err := current.build(); err != nil {
		return err
	}
	for _, r := range releases {
		if err := r.prepare(); err != nil {
			return fmt.Errorf("release %s: %w", r.name, err)
		}
	}
	return nil
}

func (t tree) build() error {
	_, err := runTool(t.source, "go", "build", "-buildvcs=false", "-o", t.program, "./cmd/revs")
	return err
}

// prepare builds the release's programs. Its source stays in the user's cache, because Go
// compiles a package again whenever its folder changes.
func (r *release) prepare() error {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = scratch
	}
	r.source = filepath.Join(cache, "revs", "releases", r.commit)
	r.program = filepath.Join(scratch, "revs-"+r.name)
	r.saver = filepath.Join(scratch, "saver-"+r.name)
	if _, err := os.Stat(r.source); err != nil {
		if err := r.unpack(); err != nil {
			return err
		}
	}
	if err := r.build(); err != nil {
		return err
	}
	return r.buildSaver()
}

// unpack copies the release's source out of git. The folder appears whole or not at all.
func (r *release) unpack() error {
	archive := filepath.Join(scratch, r.name+".tar")
	if _, err := runTool(current.source, "git", "archive", "--output", archive, r.commit); err != nil {
		return fmt.Errorf(`%w; a shallow clone needs "git fetch --unshallow" first`, err)
	}
	parent := filepath.Dir(r.source)
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return err
	}
	partial, err := os.MkdirTemp(parent, "partial")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(partial) }()
	if _, err := runTool(partial, "tar", "-xf", archive); err != nil {
		return err
	}
	err = os.Rename(partial, r.source)
	if errors.Is(err, fs.ErrExist) {
		return nil // Another run has unpacked it meanwhile.
	}
	return err
}

// buildSaver builds cmd/saver, with the release's folder in testdata laid over its source.
func (r *release) buildSaver() error {
	added, err := filepath.Abs(filepath.Join("testdata", r.name))
	if err != nil {
		return err
	}
	replacements := map[string]string{}
	err = fs.WalkDir(os.DirFS(added), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			replacements[filepath.Join(r.source, name)] = filepath.Join(added, name)
		}
		return err
	})
	if err != nil {
		return err
	}
	text, err := json.Marshal(struct{ Replace map[string]string }{replacements})
	if err != nil {
		return err
	}
	overlay := filepath.Join(scratch, r.name+"-overlay.json")
	if err := os.WriteFile(overlay, text, 0o600); err != nil {
		return err
	}
	_, err = runTool(r.source, "go", "build", "-buildvcs=false", "-overlay", overlay, "-o", r.saver, "./cmd/saver")
	return err
}

// runTool runs a command in a folder and returns its standard output. An error includes its standard error.
func runTool(dir, name string, args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", cmd, err, strings.TrimSpace(stderr.String()))
	}
	return string(stdout), nil
}
