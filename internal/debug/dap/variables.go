package dap

import (
	"errors"
	"fmt"
	"math"
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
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

func variables(d *debug.Debugger, args protocol.VariablesArguments) (protocol.ResponseMessage, error) {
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
	default:
		return nil, fmt.Errorf("no variables have the reference %d", args.VariablesReference)
	}
	found = page(found, args.Start, args.Count)
	if found == nil || args.Filter == "indexed" {
		found = []protocol.Variable{} // The protocol wants an empty list, and not null.
	}
	return &protocol.VariablesResponse{Body: protocol.VariablesResponseBody{Variables: found}}, nil
}

// page returns count items from the index start, or as many as there are. A count of 0 means all.
func page[Item any](items []Item, start, count int) []Item {
	items = items[min(max(start, 0), len(items)):]
	if count > 0 && count < len(items) {
		return items[:count]
	}
	return items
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

// variableAddress returns the address of a variable in one of the scopes that show memory.
func variableAddress(d *debug.Debugger, scope int, name string) (uint16, error) {
	switch scope {
	case scopeEngine:
		for _, variable := range engineVariables(d) {
			if variable.Name == name {
				return d.Eval.Address(variable.MemoryReference)
			}
		}
		return 0, fmt.Errorf("the engine has no variable called %s", textfile.Quote(name))
	case scopePatches:
		return d.Eval.Address(name)
	default:
		return 0, fmt.Errorf("%s is not in memory", textfile.Quote(name))
	}
}

// setVariable changes a register or a byte of memory.
func setVariable(d *debug.Debugger, args protocol.SetVariableArguments) (protocol.ResponseMessage, error) {
	if args.VariablesReference == scopeGame {
		return nil, errors.New("the game's state is worked out from its variables; change those")
	}
	value, err := d.Eval.Evaluate(args.Value)
	if err != nil {
		return nil, err
	}
	response := new(protocol.SetVariableResponse)
	if args.VariablesReference != scopeRegisters {
		response.Body.Value = fmt.Sprintf("&%02X", byte(value))
		return response, setByte(d, args.VariablesReference, args.Name, value)
	}
	if err := d.Edit.SetRegister(args.Name, value); err != nil {
		return nil, err
	}
	for _, register := range registerVariables(d) {
		if register.Name == args.Name {
			response.Body.Value = register.Value
		}
	}
	return response, nil
}

func setByte(d *debug.Debugger, scope int, name string, value int) error {
	addr, err := variableAddress(d, scope, name)
	if err != nil {
		return err
	}
	if value < math.MinInt8 || value > math.MaxUint8 {
		return fmt.Errorf("%s is one byte, which cannot hold %d", name, value)
	}
	return d.Edit.Poke(addr, []byte{byte(value)})
}
