package dap

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync"

	protocol "github.com/google/go-dap"
)

// readMessages sends each message from the client down one channel. When the input ends or is
// malformed, it sends the error down the other.
func readMessages(ctx context.Context, in io.Reader) (<-chan []byte, <-chan error) {
	messages := make(chan []byte)
	failed := make(chan error, 1)
	go func() {
		reader := bufio.NewReader(in)
		for {
			message, err := readMessage(reader)
			if err != nil {
				failed <- err
				return
			}
			select {
			case messages <- message:
			case <-ctx.Done():
				return
			}
		}
	}()
	return messages, failed
}

func readMessage(in *bufio.Reader) ([]byte, error) {
	// The library looks for the end of the header first, so it would not complain of ordinary text.
	const header = "Content-Length"
	if start, _ := in.Peek(len(header)); len(start) > 0 && string(start) != header {
		return nil, errors.New("a message must start with " + header)
	}
	return protocol.ReadBaseMessage(in)
}

// connection sends messages to the client. It is safe for concurrent use.
type connection struct {
	mu      sync.Mutex
	out     io.Writer
	lastSeq int
}

// send numbers a message and writes it. header must point into the message.
func (c *connection) send(header *protocol.ProtocolMessage, kind string, message protocol.Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lastSeq++
	*header = protocol.ProtocolMessage{Seq: c.lastSeq, Type: kind}
	_ = protocol.WriteProtocolMessage(c.out, message) // If the client has gone, the input will end too.
}

func (c *connection) sendEvent(name string, message protocol.EventMessage) {
	event := message.GetEvent()
	event.Event = name
	c.send(&event.ProtocolMessage, "event", message)
}

// sendResponse tells the client that a request has succeeded. message is nil if there is no more to say.
func (c *connection) sendResponse(request protocol.Request, message protocol.ResponseMessage) {
	if message == nil {
		message = new(protocol.Response)
	}
	message.GetResponse().Success = true
	c.answer(request, message)
}

// sendError tells the client that a request has failed.
func (c *connection) sendError(request protocol.Request, err error) {
	message := new(protocol.ErrorResponse)
	message.Message = err.Error()
	message.Body.Error = &protocol.ErrorMessage{
		Id:        1,
		Format:    "{text}", // The text is a variable, in case it has braces of its own.
		Variables: map[string]string{"text": err.Error()},
		ShowUser:  request.Command == "launch" || request.Command == "restart" || request.Command == "attach",
	}
	c.answer(request, message)
}

func (c *connection) answer(request protocol.Request, message protocol.ResponseMessage) {
	response := message.GetResponse()
	response.RequestSeq = request.Seq
	response.Command = request.Command
	c.send(&response.ProtocolMessage, "response", message)
}

// Write shows text in the client's debug console.
func (c *connection) Write(text []byte) (int, error) {
	body := protocol.OutputEventBody{Category: "console", Output: string(text)}
	c.sendEvent("output", &protocol.OutputEvent{Body: body})
	return len(text), nil
}

// say shows a line in the client's debug console, unless the line is empty.
func (c *connection) say(line string) {
	if line != "" {
		_, _ = io.WriteString(c, line+"\n")
	}
}

// responseWith is a response with a body of our own, for where the library's types would leave out a 0.
type responseWith[Body any] struct {
	protocol.Response
	Body Body `json:"body"`
}

// eventWith is an event with a body of our own.
type eventWith[Body any] struct {
	protocol.Event
	Body Body `json:"body"`
}
