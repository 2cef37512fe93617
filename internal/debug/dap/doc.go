// Package dap lets an editor use the debugger, through the Debug Adapter Protocol. [Serve] is what
// "revs dap" runs.
//
// One goroutine answers requests in order. A request that runs the machine is answered at once, and the
// machine then runs in a second goroutine until it stops and a "stopped" event is sent. The debugger is
// not safe for concurrent use, so any request that arrives meanwhile first pauses the machine. A
// "continue" is then resumed without the client being told.
//
// Start reading at server.go, which has the loop and sends each request to its handler. moves.go runs
// the machine, breakpoints.go sets breakpoints, and variables.go, memory.go and source.go answer
// questions. connection.go reads and writes the messages.
//
// A server launches one game, which has one thread. It cannot attach to a game that is already running.
// Any other move than "continue", such as a long "next", ends at the first request that arrives.
package dap
