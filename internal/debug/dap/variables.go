package dap

import (
	"context"
	"errors"
	"fmt"
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
)

// These are the numbers by which the client asks for each scope's variables.
const (
	scopeRegisters = 1 + iota
	scopeGame
	scopeEngine
	scopePatches
)

// scopes returns the groups of variables, which are the same in every frame.
func scopes() protocol.ResponseMessage {
	response := new(protocol.ScopesResponse)
	response.Body.Scopes = []protocol.Scope{
		{Name: "Registers", VariablesReference: scopeRegisters, PresentationHint: "registers"},
		{Name: "Game", VariablesReference: scopeGame},
		{Name: "Variables", VariablesReference: scopeEngine},
		{Name: "Patches", VariablesReference: scopePatches},
	}
	return response
}

func variables(d *debug.Debugger, args protocol.VariablesArguments) protocol.ResponseMessage {
	var found []protocol.Variable
	switch args.VariablesReference {
	case scopeRegisters:
		found = registerVariables(d)
	case scopeGame:
		found = builtInVariables(d, "%d", debug.GameValues...)
	case scopeEngine:
		found = engineVariables(d)
	case scopePatches:
		found = patchVariables(d)
	}
	if found == nil {
		found = []protocol.Variable{} // The protocol wants an empty list, and not null.
	}
	return &protocol.VariablesResponse{Body: protocol.VariablesResponseBody{Variables: found}}
}

// builtInVariables returns a variable for each of some names that are built into expressions.
func builtInVariables(d *debug.Debugger, format string, names ...string) []protocol.Variable {
	var all []protocol.Variable
	for _, name := range names {
		value, _ := d.Eval.Evaluate(name) // A built-in name always has a value.
		all = append(all, protocol.Variable{Name: name, Value: fmt.Sprintf(format, value), EvaluateName: name})
	}
	return all
}

func registerVariables(d *debug.Debugger) []protocol.Variable {
	pc := builtInVariables(d, "&%04X", "pc")
	pc[0].MemoryReference = memoryReference(d.PC())
	registers := builtInVariables(d, "&%02X", "a", "x", "y", "s", "p")
	flags := builtInVariables(d, "%d", "n", "v", "d", "i", "z", "c")
	return slices.Concat(pc, registers, flags)
}

// engineVariables returns the first byte of each of the engine's variables.
func engineVariables(d *debug.Debugger) []protocol.Variable {
	var all []protocol.Variable
	for _, symbol := range d.Session.Engine.Names() {
		// The address may have another name in this phase.
		if current, _ := d.Symbols.Around(symbol.Start); symbol.Code || current != symbol {
			continue
		}
		all = append(all, protocol.Variable{
			Name:            symbol.Name,
			Value:           fmt.Sprintf("&%02X", d.Inspect.Peek(symbol.Start)),
			EvaluateName:    "*" + symbol.Name,
			MemoryReference: memoryReference(symbol.Start),
		})
	}
	return all
}

func patchVariables(d *debug.Debugger) []protocol.Variable {
	var all []protocol.Variable
	for _, patch := range d.Inspect.Patches() {
		all = append(all, protocol.Variable{
			Name:  memoryReference(patch.Address),
			Value: fmt.Sprintf("&%02X, was &%02X, in %s", patch.New, patch.Old, d.Symbols.Name(patch.Address)),
		})
	}
	return all
}

// setVariable changes a register or a byte of memory, by means of the set command.
func setVariable(
	ctx context.Context, c *console.Console, args protocol.SetVariableArguments,
) (protocol.ResponseMessage, error) {
	var target string
	switch args.VariablesReference {
	case scopeGame:
		return nil, errors.New("the game's state is worked out from its variables; change those")
	case scopeRegisters:
		target = args.Name
	default:
		target = "*" + args.Name
	}
	if err := c.Execute(ctx, "set "+target+" = "+args.Value); err != nil {
		return nil, err
	}
	value, err := c.Debugger.Eval.Evaluate(target)
	if err != nil {
		return nil, err
	}
	response := new(protocol.SetVariableResponse)
	response.Body.Value = fmt.Sprintf("&%02X", value)
	return response, nil
}
