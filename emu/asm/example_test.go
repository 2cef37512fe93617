package asm_test

import (
	"errors"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/revs-emu/revs/emu/asm"
)

// To assemble a file on disk, pass os.DirFS(folder) as the file system.
func ExampleAssemble() {
	const source = `
		ORG &5700
		.hook LDA #HI(hook)
		RTS`
	files := fstest.MapFS{"hook.asm": {Data: []byte(source)}}

	program, err := asm.Assemble(files, "hook.asm")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("&%04X: % X\n", program.Symbols["hook"], program.Code)
	// Output: &5700: A9 57 60
}

func ExampleError() {
	files := fstest.MapFS{"hook.asm": {Data: []byte("NOP\nJMP nowhere")}}

	_, err := asm.Assemble(files, "hook.asm")
	var fault *asm.Error
	if errors.As(err, &fault) {
		fmt.Printf("line %d of %s: %s\n", fault.Line, fault.File, fault.Message)
	}
	// Output: line 2 of hook.asm: nowhere is not defined
}
