// Package console is the debugger's command language, which is modelled on gdb's. It is also how every
// front end gets a debugger: [Open] launches a game, loads its symbols and runs to the first stop.
//
// [Console.Execute] runs one line, and [Console.RunScript] runs a file or a pipe. The full-screen view
// and the editor's debug console both pass their lines to Execute, so a command works alike in all three.
//
// Each command is a row in a table, with its names, its help and the function that carries it out. The
// help, the completion and the table in docs/debugger.md all come from those rows. There is a file for
// each group: run.go, break.go, print.go, look.go, frame.go, change.go and help.go.
// Start reading at console.go.
//
// Where input has two readings, as "19" is a line or an address, a command prints a note of the one that it
// took. refuse.go has what to type in place of those of gdb's commands that are missing.
//
// The language has no variables, loops or macros. The package writes symbols and source as it finds
// them, so a front end must remove control characters before they reach a terminal.
package console
