package main

import (
	"bytes"
	"encoding/json"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// methodLookup is the expression by which text/template finds a method, and noMethod is its replacement.
const (
	methodLookup = "ptr.MethodByName(fieldName)"
	noMethod     = "(reflect.Value{})"
)

// writeOverlay writes a file for "go build -overlay" in a folder, and returns its path. The overlay takes
// from text/template its ability to call methods. Go's own files are not changed.
//
// Since a template might call any method by its name, the linker otherwise keeps every exported method of
// every type that is in use, which is a quarter of the program. The only templates in the program are
// ebiten's, for its shaders, and they read only fields.
//
// If this Go cannot be overlaid, writeOverlay says so and returns "". The program is then only larger.
func writeOverlay(goRoot, folder string) (string, error) {
	moduleCache, err := runGo("env", "GOMODCACHE")
	if err != nil {
		return "", err
	}
	if strings.HasPrefix(goRoot, moduleCache+string(filepath.Separator)) {
		log.Print("The page will be larger than it need be: a Go toolchain in the module cache cannot be overlaid.")
		return "", nil
	}
	original := filepath.Join(goRoot, "src", "text", "template", "exec.go")
	source, err := os.ReadFile(original)
	if err != nil {
		return "", err
	}
	if bytes.Count(source, []byte(methodLookup)) != 1 {
		log.Printf("The page will be larger than it need be: %s has changed.", original)
		return "", nil
	}

	replacement := filepath.Join(folder, "exec.go")
	source = bytes.Replace(source, []byte(methodLookup), []byte(noMethod), 1)
	if err := os.WriteFile(replacement, source, fileMode); err != nil {
		return "", err
	}
	text, err := json.Marshal(map[string]map[string]string{"Replace": {original: replacement}})
	if err != nil {
		return "", err
	}
	overlay := filepath.Join(folder, "overlay.json")
	return overlay, os.WriteFile(overlay, text, fileMode)
}
