package dap

import (
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/debug"
)

// memorySize is the number of addresses that the processor has.
const memorySize = math.MaxUint16 + 1

// memoryReference returns the text by which the client refers to an address. It is also an expression.
func memoryReference(addr uint16) string { return addressText(int(addr)) }

// addressText is like memoryReference, for an address that may be outside memory. The protocol has a
// sign only for decimal numbers.
func addressText(addr int) string {
	if addr < 0 {
		return strconv.Itoa(addr)
	}
	return fmt.Sprintf("0x%04X", addr)
}

// withOffset returns the address that is some bytes from a memory reference. It may be outside memory.
func withOffset(d *debug.Debugger, reference string, offset int) (int, error) {
	// The reference may be an address outside memory, which the client was given in a disassembly.
	if number, err := strconv.ParseInt(reference, 0, 32); err == nil && (number < 0 || number >= memorySize) {
		return int(number) + offset, nil
	}
	base, err := d.Eval.Address(reference)
	return int(base) + offset, err
}

func readMemory(d *debug.Debugger, args protocol.ReadMemoryArguments) (protocol.ResponseMessage, error) {
	start, err := withOffset(d, args.MemoryReference, args.Offset)
	if err != nil {
		return nil, err
	}
	if args.Count < 0 {
		return nil, errors.New("the count of bytes cannot be negative")
	}
	var data []byte
	for addr := start; addr >= 0 && addr < memorySize && len(data) < args.Count; addr++ {
		data = append(data, d.Inspect.Peek(uint16(addr)))
	}
	body := protocol.ReadMemoryResponseBody{
		Address:         addressText(start),
		Data:            base64.StdEncoding.EncodeToString(data),
		UnreadableBytes: args.Count - len(data),
	}
	if start < 0 { // The client skips the unreadable bytes, and then reads on from address 0.
		body.UnreadableBytes = min(args.Count, -start)
	}
	return &protocol.ReadMemoryResponse{Body: body}, nil
}

func writeMemory(d *debug.Debugger, args protocol.WriteMemoryArguments) (protocol.ResponseMessage, error) {
	data, err := base64.StdEncoding.DecodeString(args.Data)
	if err != nil {
		return nil, fmt.Errorf("the data is not in base64: %w", err)
	}
	start, err := withOffset(d, args.MemoryReference, args.Offset)
	if err != nil {
		return nil, err
	}
	if start < 0 || start >= bbc.RAMSize {
		return nil, fmt.Errorf("%s is not in RAM, which is from &0000 to &7FFF", addressText(start))
	}
	if args.AllowPartial {
		data = data[:min(len(data), bbc.RAMSize-start)]
	}
	if err := d.Edit.Poke(uint16(start), data); err != nil {
		return nil, err
	}
	response := new(protocol.WriteMemoryResponse)
	response.Body.BytesWritten = len(data)
	return response, nil
}

// instruction is a line of a disassembly.
type instruction struct {
	protocol.DisassembledInstruction
	Line *int   `json:"line,omitempty"`
	Hint string `json:"presentationHint,omitempty"`
}

type disassembly struct {
	Instructions []instruction `json:"instructions"`
}

// span is the bytes that one line of a disassembly shows.
type span struct{ start, size int }

// disassemble returns exactly as many instructions as are asked for, which the protocol requires. Each
// address outside memory counts as one invalid instruction.
func disassemble(
	d *debug.Debugger, sources *sourceMap, args protocol.DisassembleArguments,
) (protocol.ResponseMessage, error) {
	const most = 10_000
	anchor, err := withOffset(d, args.MemoryReference, args.Offset)
	if err != nil {
		return nil, err
	}
	count, offset := args.InstructionCount, args.InstructionOffset
	if count < 0 || count > most || offset < -most || offset > most {
		return nil, fmt.Errorf("at most %d instructions can be disassembled at once", most)
	}
	// The two directions are read apart, so that the instruction at the anchor is always at index -offset.
	spans := slices.Concat(spansBefore(d, anchor, -offset), spansFrom(d, anchor, offset+count))
	response := &responseWith[disassembly]{Body: disassembly{Instructions: []instruction{}}}
	for _, s := range spans[max(offset, 0):][:count] {
		response.Body.Instructions = append(response.Body.Instructions, describeSpan(d, sources, s))
	}
	return response, nil
}

// spansFrom returns the spans of count instructions that start at an address.
func spansFrom(d *debug.Debugger, addr, count int) []span {
	var spans []span
	for range count {
		size := 1
		if addr >= 0 && addr < memorySize {
			size = min(emu.Decode(d.Inspect.Peek(uint16(addr))).Mode.Size(), memorySize-addr)
		}
		spans = append(spans, span{addr, size})
		addr += size
	}
	return spans
}

// spansBefore returns the spans of count instructions that end at an address. Where no instruction
// ends in the right place, a span is one byte.
func spansBefore(d *debug.Debugger, end, count int) []span {
	var spans []span
	for range count {
		start := end - 1
		if end > 0 && end <= memorySize {
			if guess := int(d.Inspect.Lines(uint16(end), 1, 1)[0].Address); guess < end {
				start = guess
			}
		}
		spans = append(spans, span{start, end - start})
		end = start
	}
	slices.Reverse(spans)
	return spans
}

func describeSpan(d *debug.Debugger, sources *sourceMap, s span) instruction {
	var entry instruction
	entry.Address = addressText(s.start)
	if s.start < 0 || s.start >= memorySize {
		entry.Instruction = "(outside memory)"
		entry.Hint = "invalid"
		return entry
	}
	line := d.Inspect.Line(uint16(s.start))
	if len(line.Bytes) > s.size { // The instruction would overlap the next one, so it is shown as data.
		line.Bytes = line.Bytes[:s.size]
		line.Text = fmt.Sprintf("EQUB &%02X", line.Bytes[0])
		for _, b := range line.Bytes[1:] {
			line.Text += fmt.Sprintf(", &%02X", b)
		}
	}
	entry.InstructionBytes = line.Hex()
	entry.Instruction = line.Text
	entry.Symbol = line.Label
	if source, number := sources.locate(line.Address); source != nil {
		entry.Location, entry.Line = source, &number
	}
	return entry
}
