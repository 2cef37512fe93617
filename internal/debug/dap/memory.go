package dap

import (
	"encoding/base64"
	"errors"
	"fmt"
	"math"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
)

// memoryReference returns the text by which the client refers to an address. It is also an expression.
func memoryReference(addr uint16) string { return fmt.Sprintf("0x%04X", addr) }

// withOffset returns the expression for an address that is some bytes from a memory reference.
func withOffset(reference string, offset int) string { return fmt.Sprintf("%s%+d", reference, offset) }

func readMemory(d *debug.Debugger, args protocol.ReadMemoryArguments) (protocol.ResponseMessage, error) {
	base, err := d.Eval.Address(args.MemoryReference)
	if err != nil {
		return nil, err
	}
	start := int(base) + args.Offset
	var data []byte
	for addr := start; addr >= 0 && addr <= math.MaxUint16 && len(data) < args.Count; addr++ {
		data = append(data, d.Inspect.Peek(uint16(addr)))
	}
	body := protocol.ReadMemoryResponseBody{
		Address:         memoryReference(uint16(start)),
		Data:            base64.StdEncoding.EncodeToString(data),
		UnreadableBytes: max(args.Count-len(data), 0),
	}
	return &protocol.ReadMemoryResponse{Body: body}, nil
}

func writeMemory(d *debug.Debugger, args protocol.WriteMemoryArguments) (protocol.ResponseMessage, error) {
	data, dataErr := base64.StdEncoding.DecodeString(args.Data)
	addr, addrErr := d.Eval.Address(withOffset(args.MemoryReference, args.Offset))
	if err := errors.Join(dataErr, addrErr); err != nil {
		return nil, err
	}
	if err := d.Edit.Poke(addr, data); err != nil {
		return nil, err
	}
	response := new(protocol.WriteMemoryResponse)
	response.Body.BytesWritten = len(data)
	return response, nil
}

// disassemble returns exactly as many instructions as are asked for, which the protocol requires.
// To do so, it wraps round the ends of memory.
func disassemble(
	d *debug.Debugger, sources *sourceMap, args protocol.DisassembleArguments,
) (protocol.ResponseMessage, error) {
	const maxInstructions = 10_000
	addr, err := d.Eval.Address(args.MemoryReference)
	if err != nil {
		return nil, err
	}
	count := args.InstructionCount
	before := max(-args.InstructionOffset, 0)
	skip := max(args.InstructionOffset, 0)
	if count < 0 || max(count, before, skip) > maxInstructions {
		return nil, fmt.Errorf("at most %d instructions can be disassembled at once", maxInstructions)
	}
	lines := d.Inspect.Lines(addr+uint16(args.Offset), before, skip+count)
	response := new(protocol.DisassembleResponse)
	response.Body.Instructions = []protocol.DisassembledInstruction{}
	for _, line := range lines[skip:] {
		instruction := protocol.DisassembledInstruction{
			Address:          memoryReference(line.Address),
			InstructionBytes: line.Hex(),
			Instruction:      line.Text,
			Symbol:           line.Label,
		}
		instruction.Location, instruction.Line = sources.locate(line.Address)
		response.Body.Instructions = append(response.Body.Instructions, instruction)
	}
	return response, nil
}
