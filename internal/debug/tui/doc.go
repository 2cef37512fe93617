// Package tui is the debugger's full-screen view, for a terminal. It shows panes of code, registers,
// stack, game state, memory and patches, above a prompt that takes the console's commands.
//
// It is a Bubble Tea program. Each command runs in its own goroutine, so that Ctrl-C can break into it,
// and lines that are entered meanwhile wait their turn. When a command ends, that goroutine takes a
// snapshot of the panes' text. Drawing uses only the snapshot, and never touches the machine.
//
// Start reading at tui.go, which handles the keys and runs the commands. snapshot.go reads the machine,
// view.go lays out the screen, prompt.go edits the line, and output.go keeps what has been printed.
//
// The panes do not change while the machine runs, and the terminal must be at least 60 by 20.
package tui
