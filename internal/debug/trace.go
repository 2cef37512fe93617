package debug

import (
	"fmt"
	"io"
)

// MaxTraceLength is the number of instructions at which a trace stops growing. That is about 400 MB.
const MaxTraceLength = 5_000_000

// Tracer writes a line for each instruction that the user runs forwards.
type Tracer struct {
	inspector *Inspector
	out       io.Writer // nil when there is no trace
	length    int
}

// Start begins a trace. The tracer ignores errors, so out should remember them, as a bufio.Writer does.
func (t *Tracer) Start(out io.Writer) {
	t.out = out
	t.length = 0
}

// Stop ends the trace, and returns the number of instructions in it.
func (t *Tracer) Stop() int {
	t.out = nil
	return t.length
}

func (t *Tracer) active() bool { return t.out != nil && t.length < MaxTraceLength }

// writeNext writes the instruction that is about to run.
func (t *Tracer) writeNext() {
	in := t.inspector
	pc := in.session.Machine.Registers().PC
	_, _ = fmt.Fprintf(t.out, "%10d %s  %04X  %-30s %s\n",
		in.session.Cycles(), in.RegisterText(), pc, in.Line(pc).Text, in.symbols.Name(pc))
	t.length++
}
