package dap

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/probe"
)

// breakpointKind says which request a breakpoint came from.
type breakpointKind int

const (
	onLine breakpointKind = iota
	onFunction
	onInstruction
	onData
)

// breakpointSpec is a breakpoint of any kind, as the client has asked for it.
type breakpointSpec struct {
	kind       breakpointKind
	where      string // a file, a memory reference, a place as the console writes it, or "track"
	number     int    // the line in the file, or the offset from the memory reference
	condition  string
	firstHit   string // the number of the first hit to stop at, or empty
	logMessage string
	access     protocol.DataBreakpointAccessType
}

var accessTypes = map[protocol.DataBreakpointAccessType]probe.Access{
	"":          probe.Write,
	"write":     probe.Write,
	"read":      probe.Read,
	"readWrite": probe.Read | probe.Write,
}

// addTo sets the breakpoint in a debugger.
func (spec breakpointSpec) addTo(d *debug.Debugger, sources *sourceMap) (*debug.Breakpoint, error) {
	if spec.logMessage != "" {
		return nil, errors.New("log points are not supported; use a breakpoint, or the trace command")
	}
	b, err := spec.place(d, sources)
	if err != nil {
		return nil, err
	}
	b.Condition = strings.TrimSpace(spec.condition)
	if firstHit := strings.TrimSpace(spec.firstHit); firstHit != "" {
		first, err := strconv.Atoi(strings.TrimSpace(strings.TrimPrefix(firstHit, ">=")))
		if err != nil || first < 1 {
			return nil, errors.New("a hit count is a number: the first hit at which to stop")
		}
		b.Ignore = first - 1
	}
	if err := d.Breakpoints.Add(b); err != nil {
		return nil, err
	}
	return b, nil
}

// place returns a breakpoint that is in the right place, and has no conditions.
func (spec breakpointSpec) place(d *debug.Debugger, sources *sourceMap) (*debug.Breakpoint, error) {
	b := new(debug.Breakpoint)
	where := spec.where
	switch spec.kind {
	case onLine:
		where = fmt.Sprintf("%s:%d", sources.ourFile(spec.where), max(spec.number, 1))
	case onFunction:
		if where == "track" {
			return debug.TrackEntry(), nil
		}
	case onInstruction:
		addr, err := withOffset(d, spec.where, spec.number)
		if err != nil {
			return nil, err
		}
		where = addressText(addr)
	case onData:
		b.Access = accessTypes[spec.access]
		if b.Access == 0 {
			return nil, errors.New("the access type must be read, write or readWrite")
		}
	}
	place, err := d.Eval.Locate(where)
	b.Place = place
	return b, err
}

// dataBreakpointInfo tells the client whether a variable can be watched, and by what name.
func dataBreakpointInfo(d *debug.Debugger, args protocol.DataBreakpointInfoArguments) protocol.ResponseMessage {
	response := new(protocol.DataBreakpointInfoResponse)
	place, err := watchedPlace(d, args)
	if err != nil {
		response.Body.Description = "only memory can be watched: " + err.Error()
		return response
	}
	response.Body = protocol.DataBreakpointInfoResponseBody{
		DataId:      place.String(),
		Description: d.Inspect.Label(place.Low),
		AccessTypes: []protocol.DataBreakpointAccessType{"write", "read", "readWrite"},
		CanPersist:  true,
	}
	return response
}

// watchedPlace returns the memory of a variable or, if the name is in no scope, of a place.
func watchedPlace(d *debug.Debugger, args protocol.DataBreakpointInfoArguments) (debug.Place, error) {
	if args.VariablesReference != 0 {
		addr, err := variableAddress(d, args.VariablesReference, args.Name)
		return debug.At(addr, addr), err
	}
	if symbol, ok := d.Symbols.Lookup(args.Name); ok && symbol.Name == args.Name {
		return debug.At(symbol.Start, symbol.Start), nil
	}
	for _, value := range append(registerVariables(d), builtInVariables(d, "%d", debug.GameValues...)...) {
		if strings.EqualFold(value.Name, strings.TrimPrefix(args.Name, "$")) {
			return debug.Place{}, fmt.Errorf("%s is not in memory", value.Name)
		}
	}
	return d.Eval.Locate(args.Name)
}
