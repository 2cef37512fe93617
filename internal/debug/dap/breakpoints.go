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

// wanted is a breakpoint that the client has asked for.
type wanted struct {
	where, condition, hits string
	access                 probe.Access
}

var accessTypes = map[protocol.DataBreakpointAccessType]probe.Access{
	"": probe.Write, "write": probe.Write, "read": probe.Read, "readWrite": probe.Read | probe.Write,
}

// setBreakpoints gives nil for any other request.
func (s *server) setBreakpoints(request protocol.Message) protocol.ResponseMessage {
	var all []wanted
	switch r := request.(type) {
	case *protocol.SetBreakpointsRequest:
		file := r.Arguments.Source.Path
		if file == "" {
			file = r.Arguments.Source.Name
		}
		for _, b := range r.Arguments.Breakpoints {
			all = append(all, wanted{fmt.Sprintf("%s:%d", file, b.Line+1-s.firstLine), b.Condition, b.HitCondition, 0})
		}
		return &protocol.SetBreakpointsResponse{Body: protocol.SetBreakpointsResponseBody{Breakpoints: s.replace("source "+file, all)}}
	case *protocol.SetFunctionBreakpointsRequest:
		for _, b := range r.Arguments.Breakpoints {
			all = append(all, wanted{b.Name, b.Condition, b.HitCondition, 0})
		}
		return &protocol.SetFunctionBreakpointsResponse{Body: protocol.SetFunctionBreakpointsResponseBody{Breakpoints: s.replace("function", all)}}
	case *protocol.SetInstructionBreakpointsRequest:
		for _, b := range r.Arguments.Breakpoints {
			all = append(all, wanted{fmt.Sprintf("%s%+d", b.InstructionReference, b.Offset), b.Condition, b.HitCondition, 0})
		}
		return &protocol.SetInstructionBreakpointsResponse{Body: protocol.SetInstructionBreakpointsResponseBody{Breakpoints: s.replace("instruction", all)}}
	case *protocol.SetDataBreakpointsRequest:
		for _, b := range r.Arguments.Breakpoints {
			all = append(all, wanted{b.DataId, b.Condition, b.HitCondition, accessTypes[b.AccessType]})
		}
		return &protocol.SetDataBreakpointsResponse{Body: protocol.SetDataBreakpointsResponseBody{Breakpoints: s.replace("data", all)}}
	case *protocol.DataBreakpointInfoRequest:
		body := protocol.DataBreakpointInfoResponseBody{Description: "only memory can be watched"}
		place, err := s.Locate(r.Arguments.Name)
		if scope := r.Arguments.VariablesReference; err == nil && scope != scopeRegisters && scope != scopeGame {
			body = protocol.DataBreakpointInfoResponseBody{
				DataId: place.String(), Description: s.Label(place.Low), CanPersist: true,
				AccessTypes: []protocol.DataBreakpointAccessType{"write", "read", "readWrite"},
			}
		}
		return &protocol.DataBreakpointInfoResponse{Body: body}
	}
	return nil
}

func (s *server) replace(group string, all []wanted) []protocol.Breakpoint {
	for _, b := range s.groups[group] {
		s.Delete(b)
	}
	s.groups[group] = nil
	results := []protocol.Breakpoint{}
	for _, w := range all {
		b, err := s.add(w)
		if err != nil {
			results = append(results, protocol.Breakpoint{Message: err.Error()})
			continue
		}
		result := protocol.Breakpoint{Id: b.ID, Verified: true, InstructionReference: reference(b.Low)}
		if b.Access == 0 {
			result.Source, result.Line = s.source(b.Low)
		}
		s.groups[group], results = append(s.groups[group], b), append(results, result)
	}
	return results
}

func (s *server) add(w wanted) (b *debug.Breakpoint, err error) {
	if b = debug.TrackEntry(); w.where != "track" {
		b = &debug.Breakpoint{Access: w.access}
		if b.Place, err = s.Locate(w.where); err != nil {
			return nil, err
		}
	}
	if b.Condition = w.condition; w.hits != "" {
		first, err := strconv.Atoi(strings.TrimSpace(strings.TrimPrefix(w.hits, ">=")))
		if b.Ignore = first - 1; err != nil || first < 1 {
			return nil, errors.New("a hit count is a number: the first hit at which to stop")
		}
	}
	return b, s.Add(b)
}
