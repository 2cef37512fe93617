package symbols

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
)

// Assembled is code whose source is on the host.
type Assembled struct {
	Code *asm.Program
	// Dir is the folder that the code's files are named from.
	Dir string
}

// AssembleFile assembles a file on the host. It gives the assembler the whole volume, so that the source
// can include any file by a relative path.
func AssembleFile(path string, options asm.Options) (Assembled, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return Assembled{}, err
	}
	root := filepath.VolumeName(absolute) + string(filepath.Separator)
	fromRoot := absolute[len(root):]
	code, err := options.Assemble(os.DirFS(root), filepath.ToSlash(fromRoot))
	if err != nil {
		// Each line of the error starts with a path from the root. Give its folder as the user did.
		folderFromRoot, _ := filepath.Split(fromRoot)
		folderAsGiven, _ := filepath.Split(path)
		message := strings.ReplaceAll("\n"+err.Error(), "\n"+filepath.ToSlash(folderFromRoot), "\n"+folderAsGiven)
		return Assembled{}, errors.New(strings.TrimPrefix(message, "\n"))
	}
	return Assembled{Code: code, Dir: root}, nil
}

// Path returns the path on the host of one of the code's files.
func (a Assembled) Path(file string) string { return filepath.Join(a.Dir, filepath.FromSlash(file)) }

// Warnings returns the assembler's warnings, each with its path and line.
func (a Assembled) Warnings() []string {
	var warnings []string
	for _, warning := range a.Code.Warnings {
		warnings = append(warnings, fmt.Sprintf("%s:%d: %s", a.Path(warning.File), warning.Line, warning.Message))
	}
	return warnings
}

func (a Assembled) program() *program {
	dir := a.Dir
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	return newAssembledProgram(a.Code, os.DirFS(dir), dir)
}
