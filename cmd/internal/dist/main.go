// Command dist builds the release archives and their checksums. "make dist" runs it at the top of the repository.
//
// For each target it compiles revs, gathers the manual and the licences (gather.go), and packs them
// (archive.go). It also packs the VS Code extension (vsix.go). The same source and Go version always give
// the same archives.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/internal/base/safefile"
)

const allTargets = "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64"

func main() {
	version := flag.String("version", "devel", "what \"revs version\" is to say")
	dir := flag.String("o", "dist", "the folder for the archives")
	targets := flag.String("targets", allTargets, "what to build for")
	flag.Parse()
	if err := buildAll(*version, *dir, strings.Fields(*targets)); err != nil {
		log.Fatal(err)
	}
}

// target is a GOOS and a GOARCH.
type target struct{ system, arch string }

// buildAll writes an archive for each target into dir, then the VS Code extension, and then SHA256SUMS.
func buildAll(version, dir string, targets []string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	save := func(name string, archive []byte) error {
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(dir, name))
		return safefile.Write(filepath.Join(dir, name), archive, true)
	}
	for _, text := range targets {
		system, arch, _ := strings.Cut(text, "/")
		name, archive, err := buildArchive(version, target{system, arch})
		if err != nil {
			return err
		}
		if err := save(name, archive); err != nil {
			return err
		}
	}
	extension, err := packExtension(os.DirFS("."))
	if err != nil {
		return err
	}
	if err := save("revs-"+version+".vsix", extension); err != nil {
		return err
	}
	return safefile.Write(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), true)
}

// buildArchive returns the name and content of one target's archive.
func buildArchive(version string, t target) (name string, archive []byte, err error) {
	files, err := gather(version, t)
	if err != nil {
		return "", nil, err
	}
	folder := fmt.Sprintf("revs-%s-%s-%s", version, strings.Replace(t.system, "darwin", "macos", 1), t.arch)
	members := inFolder(folder, files)
	if t.system == "windows" {
		archive, err = packZip(members)
		return folder + ".zip", archive, err
	}
	archive, err = packTar(members)
	return folder + ".tar.gz", archive, err
}
