package game

import (
	"crypto/sha256"
	"encoding/hex"
	"sync"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// The engines' names.
const (
	Acornsoft = "acornsoft"
	Superior  = "superior"
	// Other is anything that starts as Revs does but is neither release.
	Other = "other"
	// Scout is our own stand-in.
	Scout = "scout"
)

// EngineAddress is where an engine is loaded and entered.
const EngineAddress = 0x1200

// engineSize is the size of both releases.
const engineSize = 24064

// releases maps the SHA-256 of each released engine to its name.
var releases = map[string]string{
	"13b9593b0fba171095d718c2e422a5f005a844a7aeb9e8e47e27e6e2b4799cc6": Acornsoft,
	"db27448778c6edbf774dd8496fb193ef1ca86ea90869c1ec8d3d6d867ef94958": Superior,
}

// Engine is a program that runs tracks.
type Engine struct {
	Name string
	Code []byte

	// The addresses that differ between Revs and scout.
	rejected uint16 // where the engine goes after a bad checksum
	loop     uint16 // the head of the driving loop
	speed    uint16 // the variable that holds the car's speed
}

// ScoutEngine returns scout, our stand-in for the game.
func ScoutEngine() *Engine { return scoutEngine(roms.Scout()) }

// FirstScoutEngine returns scout with the timing and the plan of the first release.
var FirstScoutEngine = sync.OnceValue(func() *Engine {
	program, _ := asm.Assemble(roms.Sources(), "scout/first.asm") // The tests rule out an error.
	return scoutEngine(program)
})

// ScoutFor returns the build of scout that replays a recording exactly. A recording that names no build
// may be older than the present one.
func ScoutFor(r *replay.Recording) *Engine {
	if present := ScoutEngine(); r.Engine.Digest == replay.Digest(present.Code) {
		return present
	}
	return FirstScoutEngine()
}

func scoutEngine(program *asm.Program) *Engine {
	return &Engine{
		Name:     Scout,
		Code:     program.Code,
		rejected: program.Symbols["rejected"],
		loop:     program.Symbols["DrivingLoop"],
		speed:    program.Symbols["speed"],
	}
}

// Identify recognises an engine by its content. It returns nil if data is not an engine.
func Identify(data []byte) *Engine {
	if len(data) < engineSize/2 || EngineAddress+len(data) > trackfile.LoadAddress {
		return nil
	}
	sum := sha256.Sum256(data[:min(len(data), engineSize)]) // Some copies are padded.
	name, released := releases[hex.EncodeToString(sum[:])]
	switch {
	case released:
		data = data[:engineSize]
	case jumpsToSwapCode(data):
		name = Other
	default:
		return nil
	}
	engine := Unrecognised(data)
	engine.Name = name
	return engine
}

// Unrecognised returns an engine for any code, on the assumption that the code is laid out like Revs.
func Unrecognised(code []byte) *Engine {
	return &Engine{Name: Other, Code: code, rejected: addrRejected, loop: addrDrivingLoop, speed: addrSpeedHigh}
}

// jumpsToSwapCode reports whether the first JMP in some code goes to SwapCode, as it does in Revs.
func jumpsToSwapCode(code []byte) bool {
	const bytesSearched = 64
	for at := 0; at < bytesSearched; {
		in := disasm.Decode(code[at:], uint16(EngineAddress+at))
		if in.Name == "JMP" {
			return in.Mode == emu.Absolute && in.Operand == addrSwapCode
		}
		at += len(in.Bytes)
	}
	return false
}

// Title returns the engine's name as it is shown to people.
func (e *Engine) Title() string {
	switch e.Name {
	case Acornsoft:
		return "Revs (Acornsoft)"
	case Superior:
		return "Revs (Superior Software, with steering assistance)"
	case Scout:
		return "scout (not Revs)"
	default:
		return "an unrecognised version of Revs"
	}
}
