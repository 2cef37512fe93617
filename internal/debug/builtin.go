package debug

import (
	"go/token"
	"math"
	"strings"

	"github.com/revs-emu/revs/emu"
)

// This file has the names and operators that are built into expressions.

// GameValues lists the names that expressions have for the game's state, in the order to show them.
var GameValues = []string{"section", "segment", "speed", "gear", "revs", "backwards", "loops", "cycles"}

// flagBits maps the name of each of the processor's flags to its bit in P.
var flagBits = map[string]byte{
	"n": emu.FlagN,
	"v": emu.FlagV,
	"d": emu.FlagD,
	"i": emu.FlagI,
	"z": emu.FlagZ,
	"c": emu.FlagC,
}

// registerName returns our spelling of a register's name, which may be in capitals or in gdb's style.
func registerName(name string) string {
	name = strings.ToLower(strings.TrimPrefix(name, "$"))
	if name == "sp" {
		return "s"
	}
	return name
}

// builtIn returns the expression for a flag, a register or one of [GameValues]. For any other name it
// returns nil.
func (e *Evaluator) builtIn(name string) Expression {
	s := e.session
	m := s.Machine
	// Flags must be in lower case, because some of the engine's variables are the same letters in capitals.
	if bit, ok := flagBits[name]; ok {
		return func() int { return boolToInt(m.Registers().P&bit != 0) }
	}
	switch registerName(name) {
	case "pc":
		return func() int { return int(m.Registers().PC) }
	case "a":
		return func() int { return int(m.Registers().A) }
	case "x":
		return func() int { return int(m.Registers().X) }
	case "y":
		return func() int { return int(m.Registers().Y) }
	case "s":
		return func() int { return int(m.Registers().S) }
	case "p":
		return func() int { return int(m.Registers().P) }
	case "section":
		return func() int { return s.Telemetry.Car().Section }
	case "segment":
		return func() int { return s.Telemetry.Car().Segment }
	case "speed":
		return func() int { return int(math.Round(s.Telemetry.Car().KPH())) }
	case "gear":
		return func() int { return s.Telemetry.Car().Gear }
	case "revs":
		return func() int { return int(s.Telemetry.Car().Revs) }
	case "backwards":
		return func() int { return boolToInt(s.Telemetry.Car().Backwards) }
	case "loops":
		return s.Loops
	case "cycles":
		return func() int { return int(s.Cycles()) }
	default:
		return nil
	}
}

var unaryOperators = map[token.Token]func(n int) int{
	token.ADD:   func(n int) int { return n },
	token.SUB:   func(n int) int { return -n },
	token.NOT:   func(n int) int { return boolToInt(n == 0) },
	token.XOR:   func(n int) int { return ^n },
	token.TILDE: func(n int) int { return ^n },
}

var binaryOperators = map[token.Token]func(a, b int) int{
	token.ADD:  func(a, b int) int { return a + b },
	token.SUB:  func(a, b int) int { return a - b },
	token.MUL:  func(a, b int) int { return a * b },
	token.QUO:  quotient,
	token.REM:  remainder,
	token.AND:  func(a, b int) int { return a & b },
	token.OR:   func(a, b int) int { return a | b },
	token.XOR:  func(a, b int) int { return a ^ b },
	token.SHL:  func(a, b int) int { return a << uint(b) },
	token.SHR:  func(a, b int) int { return a >> uint(b) },
	token.EQL:  func(a, b int) int { return boolToInt(a == b) },
	token.NEQ:  func(a, b int) int { return boolToInt(a != b) },
	token.LSS:  func(a, b int) int { return boolToInt(a < b) },
	token.LEQ:  func(a, b int) int { return boolToInt(a <= b) },
	token.GTR:  func(a, b int) int { return boolToInt(a > b) },
	token.GEQ:  func(a, b int) int { return boolToInt(a >= b) },
	token.LAND: func(a, b int) int { return boolToInt(a != 0 && b != 0) },
	token.LOR:  func(a, b int) int { return boolToInt(a != 0 || b != 0) },
}

func quotient(a, b int) int {
	if b == 0 {
		return 0
	}
	return a / b
}

func remainder(a, b int) int {
	if b == 0 {
		return 0
	}
	return a % b
}

func boolToInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
