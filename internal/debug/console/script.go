package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/textfile"
)

// Script is a source of commands, one to a line.
type Script struct {
	// Path is the file to name in errors, or empty if the commands are piped or typed.
	Path  string
	Lines io.Reader
}

// ReadScript reads the script in a file.
func ReadScript(path string) (Script, error) {
	data, err := media.ReadFile(path)
	if err != nil {
		return Script{}, err
	}
	return Script{Path: path, Lines: strings.NewReader(textfile.Decode(data))}, nil
}

// errorAt adds a line's position to its error.
func (s Script) errorAt(number int, err error) error {
	if s.Path == "" {
		return fmt.Errorf("line %d: %w", number, err)
	}
	return fmt.Errorf("%s:%d: %w", s.Path, number, err)
}

// Interruptible makes the context for one command, which ends if the user breaks in. Its caller must
// call done when the command is over. [context.WithCancel] is one that the user cannot break into.
type Interruptible func(parent context.Context) (ctx context.Context, done context.CancelFunc)

// RunScript runs commands until the script ends or quits, a command fails, or ctx ends.
// If the user breaks into a command, the script goes on with the next.
func (c *Console) RunScript(ctx context.Context, script Script, guard Guard, interruptible Interruptible) error {
	scanner := bufio.NewScanner(script.Lines)
	lines := scanInBackground(ctx, scanner)
	for number := 1; ; number++ {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case line, more := <-lines:
			if !more && c.Collecting() {
				return script.errorAt(number-1, errors.New(`the list of commands has no "end"`))
			}
			if !more {
				return scanner.Err()
			}
			commandCtx, done := interruptible(ctx)
			var err error
			guard(func() { err = c.Execute(commandCtx, line) })
			done()
			if errors.Is(err, ErrQuit) {
				return nil
			}
			if err != nil {
				return script.errorAt(number, err)
			}
		}
	}
}

// scanInBackground sends a scanner's lines down a channel, and then closes it. A read from a pipe
// cannot be cancelled, but a wait for the channel can.
func scanInBackground(ctx context.Context, scanner *bufio.Scanner) <-chan string {
	const byteOrderMark = "\uFEFF"
	lines := make(chan string)
	go func() {
		defer close(lines)
		for scanner.Scan() {
			select {
			case lines <- strings.TrimPrefix(scanner.Text(), byteOrderMark):
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines
}
