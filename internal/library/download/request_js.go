package download

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"syscall/js"
)

// errConnection stands for every failure of fetch, since a browser does not tell a page the cause.
var errConnection = errors.New("the connection failed, or the browser blocked it")

// request asks for an address with the browser's fetch. It returns the answer's body, and -1 for its size,
// since the stated length may be that of compressed data. The fetch is abandoned when ctx ends.
func request(ctx context.Context, address string) (io.ReadCloser, int64, error) {
	aborter := js.Global().Get("AbortController").New()
	context.AfterFunc(ctx, func() { aborter.Call("abort") })
	options := js.Global().Get("Object").New()
	options.Set("signal", aborter.Get("signal"))
	options.Set("credentials", "omit")
	options.Set("referrerPolicy", "no-referrer")
	response, err := await(ctx, js.Global().Call("fetch", address, options))
	if err != nil {
		return nil, 0, err
	}
	const statusOK = 200
	if status := response.Get("status").Int(); status != statusOK {
		return nil, 0, fmt.Errorf("the server answered %d", status)
	}
	return io.NopCloser(&stream{ctx: ctx, reader: response.Get("body").Call("getReader")}), -1, nil
}

// stream reads a JavaScript ReadableStream.
type stream struct {
	ctx    context.Context
	reader js.Value
	chunk  bytes.Reader // what is left of the last chunk that arrived
}

func (s *stream) Read(p []byte) (int, error) {
	for s.chunk.Len() == 0 {
		result, err := await(s.ctx, s.reader.Call("read"))
		if err != nil {
			return 0, err
		}
		if result.Get("done").Bool() {
			return 0, io.EOF
		}
		array := result.Get("value")
		data := make([]byte, array.Length())
		js.CopyBytesToGo(data, array)
		s.chunk.Reset(data)
	}
	return s.chunk.Read(p)
}

// await waits for one of a fetch's promises, and returns its value.
func await(ctx context.Context, promise js.Value) (js.Value, error) {
	var value js.Value
	fulfilled := make(chan bool, 1)
	onValue := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		fulfilled <- true
		return nil
	})
	defer onValue.Release()
	onFailure := js.FuncOf(func(js.Value, []js.Value) any {
		fulfilled <- false
		return nil
	})
	defer onFailure.Release()

	promise.Call("then", onValue, onFailure)
	if <-fulfilled {
		return value, nil
	}
	if err := ctx.Err(); err != nil {
		return js.Undefined(), err
	}
	return js.Undefined(), errConnection
}
