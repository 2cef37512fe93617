package dap

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/probe"
)

// breakpointGroups keeps the client's breakpoints. Each request replaces a whole group: those in one
// source file, or all the function, instruction or data breakpoints. Breakpoints that were set by a
// command in the debug console are in no group.
type breakpointGroups struct {
	debugger *debug.Debugger
	sources  *sourceMap
	groups   map[string][]*debug.Breakpoint
}

func newBreakpointGroups(d *debug.Debugger, sources *sourceMap) *breakpointGroups {
	return &breakpointGroups{debugger: d, sources: sources, groups: map[string][]*debug.Breakpoint{}}
}

// breakpointSpec is a breakpoint of any kind that the client has asked for.
type breakpointSpec struct {
	where     string // a place as the console writes it, or "track"
	condition string
	firstHit  string       // the number of the first hit to stop at, or empty
	access    probe.Access // 0 unless it is a data breakpoint
}

var accessTypes = map[protocol.DataBreakpointAccessType]probe.Access{
	"":          probe.Write,
	"write":     probe.Write,
	"read":      probe.Read,
	"readWrite": probe.Read | probe.Write,
}

func (g *breakpointGroups) setSource(args protocol.SetBreakpointsArguments) protocol.ResponseMessage {
	file := cmp.Or(args.Source.Path, args.Source.Name)
	var specs []breakpointSpec
	for _, b := range args.Breakpoints {
		where := fmt.Sprintf("%s:%d", file, g.sources.ourLine(b.Line))
		specs = append(specs, breakpointSpec{where: where, condition: b.Condition, firstHit: b.HitCondition})
	}
	response := new(protocol.SetBreakpointsResponse)
	response.Body.Breakpoints = g.replace("source "+file, specs)
	return response
}

func (g *breakpointGroups) setFunctions(args protocol.SetFunctionBreakpointsArguments) protocol.ResponseMessage {
	var specs []breakpointSpec
	for _, b := range args.Breakpoints {
		specs = append(specs, breakpointSpec{where: b.Name, condition: b.Condition, firstHit: b.HitCondition})
	}
	response := new(protocol.SetFunctionBreakpointsResponse)
	response.Body.Breakpoints = g.replace("function", specs)
	return response
}

func (g *breakpointGroups) setInstructions(args protocol.SetInstructionBreakpointsArguments) protocol.ResponseMessage {
	var specs []breakpointSpec
	for _, b := range args.Breakpoints {
		where := withOffset(b.InstructionReference, b.Offset)
		specs = append(specs, breakpointSpec{where: where, condition: b.Condition, firstHit: b.HitCondition})
	}
	response := new(protocol.SetInstructionBreakpointsResponse)
	response.Body.Breakpoints = g.replace("instruction", specs)
	return response
}

func (g *breakpointGroups) setData(args protocol.SetDataBreakpointsArguments) protocol.ResponseMessage {
	var specs []breakpointSpec
	for _, b := range args.Breakpoints {
		specs = append(specs, breakpointSpec{
			where:     b.DataId,
			condition: b.Condition,
			firstHit:  b.HitCondition,
			access:    accessTypes[b.AccessType],
		})
	}
	response := new(protocol.SetDataBreakpointsResponse)
	response.Body.Breakpoints = g.replace("data", specs)
	return response
}

// replace deletes a group's breakpoints and adds new ones. It returns a result for each spec, in order.
func (g *breakpointGroups) replace(group string, specs []breakpointSpec) []protocol.Breakpoint {
	for _, b := range g.groups[group] {
		g.debugger.Breakpoints.Delete(b)
	}
	delete(g.groups, group)
	results := []protocol.Breakpoint{}
	for _, spec := range specs {
		b, err := spec.addTo(g.debugger)
		if err != nil {
			results = append(results, protocol.Breakpoint{Message: err.Error()})
			continue
		}
		g.groups[group] = append(g.groups[group], b)
		result := protocol.Breakpoint{Id: b.ID, Verified: true, InstructionReference: memoryReference(b.Low)}
		if !b.IsWatchpoint() {
			result.Source, result.Line = g.sources.locate(b.Low)
		}
		results = append(results, result)
	}
	return results
}

// addTo sets the breakpoint in a debugger.
func (spec breakpointSpec) addTo(d *debug.Debugger) (*debug.Breakpoint, error) {
	b := debug.TrackEntry()
	if spec.where != "track" {
		place, err := d.Eval.Locate(spec.where)
		if err != nil {
			return nil, err
		}
		b = &debug.Breakpoint{Place: place, Access: spec.access}
	}
	b.Condition = spec.condition
	if spec.firstHit != "" {
		first, err := strconv.Atoi(strings.TrimSpace(strings.TrimPrefix(spec.firstHit, ">=")))
		if err != nil || first < 1 {
			return nil, errors.New("a hit count is a number: the first hit at which to stop")
		}
		b.Ignore = first - 1
	}
	return b, d.Breakpoints.Add(b)
}

// dataBreakpointInfo tells the client whether a variable can be watched, and by what name.
func dataBreakpointInfo(d *debug.Debugger, args protocol.DataBreakpointInfoArguments) protocol.ResponseMessage {
	response := new(protocol.DataBreakpointInfoResponse)
	place, err := d.Eval.Locate(args.Name)
	if err != nil || args.VariablesReference == scopeRegisters || args.VariablesReference == scopeGame {
		response.Body.Description = "only memory can be watched"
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
