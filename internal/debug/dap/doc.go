// Package dap lets an editor use the debugger, through the Debug Adapter Protocol. [Serve] is what
// "revs dap" runs.
//
// One goroutine answers requests in order. A request that runs the machine is answered at once, and the
// machine then runs in a second goroutine until it stops and a "stopped" event is sent. The debugger is
// not safe for concurrent use, so a request that arrives meanwhile waits until that goroutine rests
// between two instructions. Only pause, restart, terminate and disconnect end a move early.
//
// Start reading at server.go, which has the loop, and requests.go, which sends each request to its
// handler. launch.go starts a game, with the help of hooks.go. moves.go and runner.go run the machine,
// breakpoints.go and spec.go set breakpoints, and variables.go, memory.go and source.go answer questions.
// connection.go reads and writes the messages.
//
// A server launches one game, which has one thread. It cannot attach to a game that is already running.
// A breakpoint that is added during any move but "continue" takes effect when that move ends.
package dap
