package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	protocol "github.com/google/go-dap"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/debug/dap"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// object is the arguments of a request.
type object = map[string]any

// adapterMessage is a response or an event.
type adapterMessage struct {
	Seq                           int
	Type, Command, Event, Message string
	RequestSeq                    int `json:"request_seq"`
	Success                       bool
	Body                          json.RawMessage
}

// definition returns the name of the message's definition in the protocol's schema.
func (m adapterMessage) definition() string {
	name := m.Command + "Response"
	if m.Type == "event" {
		name = m.Event + "Event"
	} else if !m.Success {
		name = "ErrorResponse"
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

// checkAgainstSchema checks everything that an adapter has sent.
func checkAgainstSchema(t *testing.T, sent []byte) {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(outside.File(t, "debugAdapterProtocol.json")))
	require.NoError(t, err)
	compiler := jsonschema.NewCompiler()
	require.NoError(t, compiler.AddResource("urn:dap", document))
	require.NotEmpty(t, sent)
	for reader := bufio.NewReader(bytes.NewReader(sent)); ; {
		data, err := protocol.ReadBaseMessage(reader)
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			return
		}
		var message adapterMessage
		require.NoError(t, json.Unmarshal(data, &message))
		schema, err := compiler.Compile("urn:dap#/definitions/" + message.definition())
		require.NoError(t, err)
		// nvim-dap 0.6 numbers its first request 0. The schema forbids that, but the answer must repeat it.
		data = bytes.Replace(data, []byte(`"request_seq":0,`), []byte(`"request_seq":1,`), 1)
		value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
		require.NoError(t, err)
		assert.NoError(t, schema.Validate(value), "%s", data)
	}
}

// recordAdapter puts a revs on the PATH that keeps a copy of its output. When the test ends, that is
// checked against the schema.
func recordAdapter(t *testing.T) {
	t.Helper()
	program, err := exec.LookPath("revs")
	require.NoError(t, err)
	dir := t.TempDir()
	log := filepath.Join(dir, "sent")
	script := fmt.Sprintf("#!/bin/sh\n'%s' \"$@\" | tee -a '%s'\n", program, log)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "revs"), []byte(script), 0o700))
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Cleanup(func() {
		sent, err := os.ReadFile(log)
		require.NoError(t, err)
		checkAgainstSchema(t, sent)
	})
}

// editor is a client of an adapter in this process.
type editor struct {
	t        *testing.T
	requests io.Writer
	messages chan adapterMessage
	lastSeq  int
	events   []adapterMessage // those that have come, and have not been waited for
}

// newEditor starts an adapter, and sends its first request. When the test ends, all that the adapter
// sent is checked against the schema.
func newEditor(t *testing.T, initialize object) *editor {
	t.Helper()
	t.Setenv("REVS_HOME", t.TempDir())
	adapterIn, requests := io.Pipe()
	answers, adapterOut := io.Pipe()
	e := &editor{t: t, requests: requests, messages: make(chan adapterMessage, 1000)}
	var sent bytes.Buffer
	go func() {
		_ = dap.Serve(t.Context(), adapterIn, io.MultiWriter(&sent, adapterOut), launcherWritingTo)
		_ = adapterOut.Close()
	}()
	go func() {
		defer close(e.messages)
		for reader := bufio.NewReader(answers); ; {
			data, err := protocol.ReadBaseMessage(reader)
			var message adapterMessage
			if err != nil || json.Unmarshal(data, &message) != nil {
				return
			}
			e.messages <- message
		}
	}()
	t.Cleanup(func() {
		_ = requests.Close()
		for range e.messages { // This waits for the adapter to end.
			continue
		}
		checkAgainstSchema(t, sent.Bytes())
	})
	e.do("initialize", initialize)
	return e
}

func (e *editor) receive() adapterMessage {
	e.t.Helper()
	select {
	case message, open := <-e.messages:
		require.True(e.t, open, "the adapter has ended")
		if message.Type == "event" {
			e.events = append(e.events, message)
		}
		return message
	case <-time.After(2 * time.Minute):
		require.FailNow(e.t, "the adapter has not answered")
		return adapterMessage{}
	}
}

// request sends a request, and returns its response.
func (e *editor) request(command string, arguments object) adapterMessage {
	e.t.Helper()
	e.lastSeq++
	data, err := json.Marshal(object{"seq": e.lastSeq, "type": "request", "command": command, "arguments": arguments})
	require.NoError(e.t, err)
	require.NoError(e.t, protocol.WriteBaseMessage(e.requests, data))
	for {
		if message := e.receive(); message.Type == "response" {
			require.Equal(e.t, e.lastSeq, message.RequestSeq)
			return message
		}
	}
}

// do sends a request that must succeed, and returns the body of its response.
func (e *editor) do(command string, arguments object) json.RawMessage {
	e.t.Helper()
	response := e.request(command, arguments)
	require.True(e.t, response.Success, "%s: %s", command, response.Message)
	return response.Body
}

// refused sends a request that must fail, and returns the reason.
func (e *editor) refused(command string, arguments object) string {
	e.t.Helper()
	response := e.request(command, arguments)
	require.False(e.t, response.Success, command)
	return response.Message
}

// decode reads the body of a message.
func decode[Body any](e *editor, data json.RawMessage) (body Body) {
	e.t.Helper()
	require.NoError(e.t, json.Unmarshal(data, &body))
	return body
}

func (e *editor) indexOfEvent(name string) int {
	return slices.IndexFunc(e.events, func(m adapterMessage) bool { return m.Event == name })
}

// await returns the body of the next event with a name.
func (e *editor) await(name string) json.RawMessage {
	e.t.Helper()
	for e.indexOfEvent(name) < 0 {
		e.receive()
	}
	i := e.indexOfEvent(name)
	body := e.events[i].Body
	e.events = slices.Delete(e.events, i, i+1)
	return body
}

// stopReason waits for the game to stop, and returns why it has.
func (e *editor) stopReason() string {
	e.t.Helper()
	return decode[protocol.StoppedEventBody](e, e.await("stopped")).Reason
}

// move sends a request that runs the game, and returns why it stopped.
func (e *editor) move(command string) string {
	e.t.Helper()
	e.do(command, object{"threadId": 1})
	return e.stopReason()
}

// launch starts a game with scout as its engine, and waits for its first stop.
func (e *editor) launch(configuration object) {
	e.t.Helper()
	configuration["engine"] = "scout"
	e.do("launch", configuration)
	require.Equal(e.t, "entry", e.move("configurationDone"))
}

// frame returns the innermost frame.
func (e *editor) frame() protocol.StackFrame {
	e.t.Helper()
	return decode[protocol.StackTraceResponseBody](e, e.do("stackTrace", object{"threadId": 1})).StackFrames[0]
}

// breakAt makes some lines a file's breakpoints.
func (e *editor) breakAt(path string, lines ...int) []protocol.Breakpoint {
	e.t.Helper()
	wanted := []object{}
	for _, line := range lines {
		wanted = append(wanted, object{"line": line})
	}
	body := e.do("setBreakpoints", object{"source": object{"path": path}, "breakpoints": wanted})
	return decode[protocol.SetBreakpointsResponseBody](e, body).Breakpoints
}

// command runs a line in the debug console.
func (e *editor) command(line string) {
	e.t.Helper()
	e.do("evaluate", object{"expression": line, "context": "repl"})
	e.stopReason()
}

func (e *editor) evaluate(expression string) string {
	e.t.Helper()
	return decode[protocol.EvaluateResponseBody](e, e.do("evaluate", object{"expression": expression})).Result
}
