package console

import (
	"bufio"
	"errors"
	"fmt"
	"image/png"
	"io/fs"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/debug"
)

// This file has the commands that write files.

// createFile opens the file that a command's arguments name. It replaces one only for "COMMAND/force".
func createFile(commandName string, in call) (*safefile.File, error) {
	path := in.args
	force := in.suffix == "force"
	if path == "" || (in.suffix != "" && !force) {
		return nil, errUsage
	}
	file, err := safefile.Create(path, force)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s already exists; %s/force replaces it", path, commandName)
	}
	return file, err
}

// traceFile is a trace that is being written. The file does not appear until the trace ends.
type traceFile struct {
	file   *safefile.File
	buffer *bufio.Writer
}

func trace(c *Console, in call) error {
	if err := endTrace(c); err != nil {
		return err
	}
	if in.args == "off" {
		return nil
	}
	file, err := createFile("trace", in)
	if err != nil {
		return err
	}
	c.trace = &traceFile{file: file, buffer: bufio.NewWriter(file)}
	c.Debugger.Tracer.Start(c.trace.buffer)
	return nil
}

// endTrace finishes the trace's file, if there is one.
func endTrace(c *Console) error {
	t := c.trace
	if t == nil {
		return nil
	}
	c.trace = nil
	defer t.file.Discard()
	length := c.Debugger.Tracer.Stop()
	if length == debug.MaxTraceLength {
		c.println("The trace stopped at its limit.")
	}
	c.printlnf("Traced %d instructions.", length)
	if err := t.buffer.Flush(); err != nil {
		return err
	}
	return t.file.Commit()
}

func screenshot(c *Console, in call) error {
	file, err := createFile("screenshot", in)
	if err != nil {
		return err
	}
	defer file.Discard()
	field := c.Debugger.Screenshot()
	if err := png.Encode(file, field); err != nil {
		return err
	}
	if picture.IsBlank(field) {
		c.println("The screen is blank at this moment, so the picture is too.")
	}
	return file.Commit()
}
