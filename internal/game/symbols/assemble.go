package symbols

import "github.com/revs-emu/revs/emu/asm"

// AssembleFile assembles a source file on the host, which may include any other file by a relative path.
func AssembleFile(path string) (*asm.Program, error) {
	p, err := assembleFile(path)
	if err != nil {
		return nil, err
	}
	return p.code, nil
}
