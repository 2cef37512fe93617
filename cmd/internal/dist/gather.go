package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// gather returns the files of a target's archive: the program, the manual and the licences.
func gather(version string, t target) ([]member, error) {
	program, err := compile(version, t)
	if err != nil {
		return nil, err
	}
	sources, err := findLicences(t)
	if err != nil {
		return nil, err
	}
	docs, err := filepath.Glob("docs/*")
	if err != nil {
		return nil, err
	}
	for _, source := range append(docs, "README.md", "LICENSE") {
		sources[filepath.ToSlash(source)] = source
	}

	files := []member{program}
	for name, source := range sources {
		data, err := os.ReadFile(source)
		if err != nil {
			return nil, err
		}
		files = append(files, member{name: name, mode: fileMode, data: data})
	}
	return files, nil
}

// compile builds revs for a target.
func compile(version string, t target) (member, error) {
	temporary, err := os.MkdirTemp("", "revs-dist")
	if err != nil {
		return member{}, err
	}
	defer func() { _ = os.RemoveAll(temporary) }()

	name := "revs"
	if t.system == "windows" {
		name += ".exe"
	}
	output := filepath.Join(temporary, name)
	_, err = t.runGo("build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", output, "./cmd/revs")
	if err != nil {
		return member{}, err
	}
	data, err := os.ReadFile(output)
	return member{name: name, mode: programMode, data: data}, err
}

// findLicences finds the licences of Go and of every library in the program, which must be distributed
// with it. The result maps each licence's name in the archive to its path on this machine.
func findLicences(t target) (map[string]string, error) {
	const moduleAndFolder = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}"
	modules, err := t.runGo("list", "-deps", "-f", moduleAndFolder, "./cmd/revs")
	if err != nil {
		return nil, err
	}
	goRoot, err := t.runGo("env", "GOROOT")
	if err != nil {
		return nil, err
	}

	licences := map[string]string{}
	for line := range strings.Lines(modules + "go\t" + goRoot) {
		module, dir, found := strings.Cut(strings.TrimSpace(line), "\t")
		if !found {
			continue
		}
		for _, pattern := range []string{"LICEN[CS]E*", "COPYING*", "NOTICE*"} {
			paths, err := filepath.Glob(filepath.Join(dir, pattern))
			if err != nil {
				return nil, err
			}
			for _, path := range paths {
				licences["licences/"+module+"/"+filepath.Base(path)] = path
			}
		}
	}
	return licences, nil
}

// runGo runs the go command for a target, and returns its output.
func (t target) runGo(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.arch)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	return string(output), err
}
