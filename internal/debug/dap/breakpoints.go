package dap

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game"
)

// breakpointGroups keeps the client's breakpoints. Each request replaces a whole group: those in one
// source file, or all the function, instruction or data breakpoints. Breakpoints that were set by a
// command in the debug console are in no group.
type breakpointGroups struct {
	client   *connection
	sources  *sourceMap
	debugger *debug.Debugger
	groups   map[string][]*clientBreakpoint
	lastID   int
	// noDebug has every breakpoint refused.
	noDebug bool
}

// clientBreakpoint is a breakpoint that the client has asked for, whether or not it could be set.
type clientBreakpoint struct {
	id   int // This lasts through a restart, as the debugger's ID may not.
	spec breakpointSpec
	set  *debug.Breakpoint // nil if err is not
	err  error
	told breakpointState // what the client has been told
}

// breakpointState describes a breakpoint to the client.
type breakpointState struct {
	protocol.Breakpoint
	Line *int `json:"line,omitempty"`
}

type breakpointList struct {
	Breakpoints []breakpointState `json:"breakpoints"`
}

type breakpointChange struct {
	Reason     string          `json:"reason"`
	Breakpoint breakpointState `json:"breakpoint"`
}

func newBreakpointGroups(client *connection, sources *sourceMap) *breakpointGroups {
	return &breakpointGroups{client: client, sources: sources, groups: map[string][]*clientBreakpoint{}}
}

func (g *breakpointGroups) setSource(args protocol.SetBreakpointsArguments) (protocol.ResponseMessage, error) {
	file, err := g.sources.clientFile(args.Source)
	if err != nil {
		return nil, err
	}
	wanted := args.Breakpoints
	if wanted == nil { // Older clients send only the lines.
		for _, line := range args.Lines {
			wanted = append(wanted, protocol.SourceBreakpoint{Line: line})
		}
	}
	var specs []breakpointSpec
	for _, b := range wanted {
		specs = append(specs, breakpointSpec{
			kind:       onLine,
			where:      file,
			number:     g.sources.ourLine(b.Line),
			condition:  b.Condition,
			firstHit:   b.HitCondition,
			logMessage: b.LogMessage,
		})
	}
	return g.replace("source "+g.sources.ourFile(file), specs), nil
}

func (g *breakpointGroups) setFunctions(args protocol.SetFunctionBreakpointsArguments) protocol.ResponseMessage {
	var specs []breakpointSpec
	for _, b := range args.Breakpoints {
		spec := breakpointSpec{kind: onFunction, where: b.Name, condition: b.Condition, firstHit: b.HitCondition}
		specs = append(specs, spec)
	}
	return g.replace("function", specs)
}

func (g *breakpointGroups) setInstructions(args protocol.SetInstructionBreakpointsArguments) protocol.ResponseMessage {
	var specs []breakpointSpec
	for _, b := range args.Breakpoints {
		specs = append(specs, breakpointSpec{
			kind:      onInstruction,
			where:     b.InstructionReference,
			number:    b.Offset,
			condition: b.Condition,
			firstHit:  b.HitCondition,
		})
	}
	return g.replace("instruction", specs)
}

func (g *breakpointGroups) setData(args protocol.SetDataBreakpointsArguments) protocol.ResponseMessage {
	var specs []breakpointSpec
	for _, b := range args.Breakpoints {
		specs = append(specs, breakpointSpec{
			kind:      onData,
			where:     b.DataId,
			condition: b.Condition,
			firstHit:  b.HitCondition,
			access:    b.AccessType,
		})
	}
	return g.replace("data", specs)
}

// replace makes a group's breakpoints those of some specs, and answers with the state of each, in order.
// A breakpoint that the group has already is kept, with its count of hits.
func (g *breakpointGroups) replace(group string, specs []breakpointSpec) protocol.ResponseMessage {
	old := g.groups[group]
	delete(g.groups, group)
	response := &responseWith[breakpointList]{Body: breakpointList{Breakpoints: []breakpointState{}}}
	for _, spec := range specs {
		var b *clientBreakpoint
		isKept := func(other *clientBreakpoint) bool { return other.spec == spec && g.isSet(other) }
		if i := slices.IndexFunc(old, isKept); i >= 0 {
			b = old[i]
			old = slices.Delete(old, i, i+1)
		} else {
			b = g.add(spec)
		}
		b.told = g.state(b)
		g.groups[group] = append(g.groups[group], b)
		response.Body.Breakpoints = append(response.Body.Breakpoints, b.told)
	}
	for _, b := range old {
		g.unset(b)
	}
	return response
}

// isSet reports whether the debugger has a breakpoint. A command in the debug console may have deleted it.
func (g *breakpointGroups) isSet(b *clientBreakpoint) bool {
	return b.set != nil && slices.Contains(g.debugger.Breakpoints.All(), b.set)
}

func (g *breakpointGroups) add(spec breakpointSpec) *clientBreakpoint {
	g.lastID++
	b := &clientBreakpoint{id: g.lastID, spec: spec}
	g.set(b)
	return b
}

// set gives a breakpoint to the debugger.
func (g *breakpointGroups) set(b *clientBreakpoint) {
	if g.noDebug {
		b.set, b.err = nil, errors.New("the game was launched without debugging")
		return
	}
	b.set, b.err = b.spec.addTo(g.debugger, g.sources)
}

// unset takes a breakpoint from the debugger.
func (g *breakpointGroups) unset(b *clientBreakpoint) {
	if b.set != nil {
		g.debugger.Breakpoints.Delete(b.set)
	}
}

// all returns every breakpoint, in the order in which the client asked for them.
func (g *breakpointGroups) all() []*clientBreakpoint {
	all := slices.Concat(slices.Collect(maps.Values(g.groups))...)
	slices.SortFunc(all, func(a, b *clientBreakpoint) int { return a.id - b.id })
	return all
}

func (g *breakpointGroups) unsetAll() {
	for _, b := range g.all() {
		g.unset(b)
	}
}

// renew sets every breakpoint again, for a new game.
func (g *breakpointGroups) renew(d *debug.Debugger) {
	g.unsetAll()
	g.debugger = d
	for _, b := range g.all() {
		g.set(b)
	}
}

// announceChanges tells the client of each breakpoint that has moved, or has started or ceased to work.
func (g *breakpointGroups) announceChanges() {
	for _, b := range g.all() {
		if state := g.state(b); !reflect.DeepEqual(state, b.told) {
			b.told = state
			g.client.sendEvent("breakpoint", &eventWith[breakpointChange]{Body: breakpointChange{"changed", state}})
		}
	}
}

// hitIDs returns the client's IDs for the breakpoints that caused a stop.
func (g *breakpointGroups) hitIDs(stop debug.Stop) []int {
	var ids []int
	for _, b := range g.all() {
		if slices.Contains(stop.All, b.set) {
			ids = append(ids, b.id)
		}
	}
	return ids
}

// state describes a breakpoint as it is now.
func (g *breakpointGroups) state(b *clientBreakpoint) breakpointState {
	state := breakpointState{Breakpoint: protocol.Breakpoint{Id: b.id}}
	if b.err != nil {
		state.Message = b.err.Error()
		return state
	}
	if !g.isSet(b) || b.set.Disabled {
		state.Message = "a command in the debug console has deleted or disabled it"
		return state
	}
	state.Verified = true
	if b.set.IsWatchpoint() || b.set.Entry {
		return state
	}
	state.InstructionReference = memoryReference(b.set.Low)
	line, hasSource := g.debugger.Symbols.Source(b.set.Low)
	if b.spec.kind == onLine {
		// Until the swap, the track's code is not yet where it will run.
		isToCome := g.debugger.Session.Phase() < game.Swapped && game.InTrack(b.set.Low)
		_, wanted, found := g.debugger.Symbols.AtLine(g.sources.ourFile(b.spec.where), b.spec.number)
		// Where the user's code is missing, one of our own programs may have the same address.
		isThere := hasSource && found && (line.Path == "") == (wanted.Path == "")
		if !isToCome && !isThere {
			state.Verified = false
			state.Message = "this line's code is not in memory; if the track is out of date, build it again"
		}
		line, hasSource = wanted, found
	}
	if hasSource {
		source, number := g.sources.describe(line)
		state.Source, state.Line = source, &number
	}
	return state
}
