// Command dist builds the release archives and their checksums. "make dist" runs it.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing/fstest"
	"time"

	"github.com/revs-emu/revs/internal/base/safefile"
)

func main() {
	version := flag.String("version", "devel", "what \"revs version\" is to say")
	dir := flag.String("o", "dist", "the folder for the archives")
	targets := flag.String("targets", "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64", "what to build for")
	flag.Parse()
	if err := build(*version, *dir, strings.Fields(*targets)); err != nil {
		log.Fatal(err)
	}
}

func build(version, dir string, targets []string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		folder := fmt.Sprintf("revs-%s-%s-%s", version, strings.Replace(system, "darwin", "macos", 1), arch)
		files, err := gather(version, system, arch, folder)
		if err != nil {
			return err
		}
		name, pack := folder+".tar.gz", packTar
		if system == "windows" {
			name, pack = folder+".zip", packZip
		}
		var archive bytes.Buffer
		if err := pack(&archive, files); err != nil {
			return err
		} else if err := safefile.Write(filepath.Join(dir, name), archive.Bytes(), true); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), name)
		fmt.Println(filepath.Join(dir, name))
	}
	return safefile.Write(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), true)
}

// gather gives an archive's files. They all have one date, so that the same source gives the same archive.
func gather(version, system, arch, folder string) (fs.FS, error) {
	date := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	temporary, err := os.MkdirTemp("", "revs-dist")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(temporary) }()
	goCommand := func(args ...string) ([]byte, error) {
		cmd := exec.Command("go", args...)
		cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
		return cmd.Output()
	}
	program := "revs"
	if system == "windows" {
		program += ".exe"
	}
	if _, err := goCommand("build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", filepath.Join(temporary, program), "./cmd/revs"); err != nil {
		return nil, err
	}
	modules, err := goCommand("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", "./cmd/revs")
	if err != nil {
		return nil, err
	}
	root, err := goCommand("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	sources := map[string]string{program: filepath.Join(temporary, program), "README.md": "README.md", "LICENSE": "LICENSE"}
	docs, _ := filepath.Glob("docs/*") // the pattern is sound
	for _, doc := range docs {
		sources[filepath.ToSlash(doc)] = doc
	}
	// The libraries' licences ask to go with the program.
	for line := range strings.Lines(string(modules) + "go\t" + string(root)) {
		if module, dir, found := strings.Cut(strings.TrimSpace(line), "\t"); found {
			for _, pattern := range []string{"LICEN[CS]E*", "COPYING*", "NOTICE*"} {
				licences, _ := filepath.Glob(filepath.Join(dir, pattern))
				for _, licence := range licences {
					sources["licences/"+module+"/"+filepath.Base(licence)] = licence
				}
			}
		}
	}
	files := fstest.MapFS{}
	for name, source := range sources {
		data, err := os.ReadFile(source)
		if err != nil {
			return nil, err
		}
		files[folder+"/"+name] = &fstest.MapFile{Data: data, Mode: 0o644, ModTime: date}
		for dir := path.Dir(folder + "/" + name); dir != "."; dir = path.Dir(dir) {
			files[dir] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: date}
		}
	}
	files[folder+"/"+program].Mode = 0o755
	return files, nil
}

func packTar(out *bytes.Buffer, files fs.FS) error {
	packed := gzip.NewWriter(out)
	archive := tar.NewWriter(packed)
	return errors.Join(archive.AddFS(files), archive.Close(), packed.Close())
}

func packZip(out *bytes.Buffer, files fs.FS) error {
	archive := zip.NewWriter(out)
	return errors.Join(archive.AddFS(files), archive.Close())
}
