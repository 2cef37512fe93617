// Command page builds the browser's player into a folder. "make web" runs it, from the repository's root.
//
// It compiles cmd/revs-web, and writes beside the program its page, scripts, icon and licence.
// overlay.go explains the one unusual step.
package main

import (
	"bytes"
	"html"
	"image/png"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/icon"
	"github.com/revs-emu/revs/internal/library/settings"
)

const (
	fileMode = 0o644
	iconSize = 192 // large enough for a phone's home screen
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: page FOLDER")
	}
	if err := build(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

// build writes all of the page's files into a folder.
func build(folder string) error {
	goRoot, err := runGo("env", "GOROOT")
	if err != nil {
		return err
	}
	size, err := compile(goRoot, filepath.Join(folder, "revs.wasm"))
	if err != nil {
		return err
	}

	files := map[string][]byte{}
	goScript := filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js")
	for _, source := range []string{"cmd/revs-web/index.html", "cmd/revs-web/page.js", "LICENSE", goScript} {
		files[filepath.Base(source)], err = os.ReadFile(source)
		if err != nil {
			return err
		}
	}
	blanks := strings.NewReplacer(
		"PROGRAM_SIZE", strconv.FormatInt(size, 10),
		"DEFAULT_SETTINGS", html.EscapeString(string(settings.Template())),
	)
	files["index.html"] = []byte(blanks.Replace(string(files["index.html"])))
	var picture bytes.Buffer
	if err := png.Encode(&picture, icon.Image(iconSize)); err != nil {
		return err
	}
	files["icon.png"] = picture.Bytes()

	for name, data := range files {
		if err := os.WriteFile(filepath.Join(folder, name), data, fileMode); err != nil {
			return err
		}
	}
	return nil
}

// compile builds the program, and returns its size.
func compile(goRoot, output string) (int64, error) {
	temporary, err := os.MkdirTemp("", "revs-page")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.RemoveAll(temporary) }()
	overlay, err := writeOverlay(goRoot, temporary)
	if err != nil {
		return 0, err
	}
	_, err = runGo("build", "-overlay="+overlay, "-trimpath", "-ldflags=-s -w", "-o", output, "./cmd/revs-web")
	if err != nil {
		return 0, err
	}
	info, err := os.Stat(output)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// runGo runs the go command for the browser, and returns its output.
func runGo(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	return strings.TrimSpace(string(output)), err
}
