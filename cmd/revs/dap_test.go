package main

import (
	"encoding/base64"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	protocol "github.com/google/go-dap"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// waitingHook has a call on line 2 that takes a few emulated seconds, and one on line 3 that never returns.
const waitingHook = `    NOP
    JSR slow
    JSR forever
.slow
    LDA #10 : STA &71
.outer DEX : BNE outer
    DEY : BNE outer
    DEC &71 : BNE outer
    RTS
.forever
    NOP
    JMP forever
`

// debugHook launches a track with a hook, and returns the hook's path.
func debugHook(t *testing.T, text string, initialize object) (*editor, string) {
	t.Helper()
	hook := filepath.Join(hookedFolder(t, text), "hook.asm")
	e := newEditor(t, initialize)
	e.launch(object{"track": hook})
	return e, hook
}

// runToLine runs to a line, and leaves no breakpoint there.
func (e *editor) runToLine(path string, line int) {
	e.t.Helper()
	require.True(e.t, e.breakAt(path, line)[0].Verified)
	require.Equal(e.t, "breakpoint", e.move("continue"))
	require.Equal(e.t, line, e.frame().Line)
	e.breakAt(path)
}

func TestTheAdapterTakesAHookAsSymbols(t *testing.T) {
	for name, c := range map[string]struct{ track, symbols, remove, until string }{
		"of its own source":           {track: "mytrack.toml", symbols: "hook.asm"},
		"of a built track":            {track: "mytrack.bin", symbols: "hook.asm"},
		"with no source beside it":    {track: "mytrack.bin", symbols: "hook.asm", remove: "mytrack.toml"},
		"through the source":          {track: "mytrack.bin", symbols: "mytrack.toml"},
		"to stop first at a label":    {track: "mytrack.bin", symbols: "hook.asm", until: "nextGear"},
		"to stop first at an address": {track: "mytrack.bin", symbols: "hook.asm", until: "&5A22"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(hookedFolder(t, gearHook))
			if c.remove != "" {
				require.NoError(t, os.Remove(c.remove))
			}
			e := newEditor(t, nil)
			e.launch(object{"track": c.track, "symbols": []string{c.symbols}, "until": c.until})
			e.runToLine("hook.asm", 5)
		})
	}
}

func TestTheAdapterFindsTheTrackOfAFile(t *testing.T) {
	dir := hookedFolder(t, gearHook)
	constants := filepath.Join(dir, "inc", "constants.asm")
	writeText(t, constants, "gears = 5\n")
	e := newEditor(t, nil)
	assert.Contains(t, e.refused("launch", object{"track": constants}), `add hook = "constants.asm"`)

	writeText(t, filepath.Join(dir, "hook.asm"), `INCLUDE "inc/constants.asm"`+"\n"+gearHook)
	other := filepath.Join(dir, "other.toml")
	writeText(t, other, hookedTrack)
	assert.Regexp(t, "several tracks.*mytrack.toml.*other.toml", e.refused("launch", object{"track": constants}))

	require.NoError(t, os.Remove(other))
	e.launch(object{"track": constants, "stopOnEntry": false})
	assert.Contains(t, string(e.await("output")), `stopOnEntry\" in the launch configuration has no effect`)
	assert.Contains(t, e.evaluate("gears + 0"), "5")
}

func TestTheAdapterVerifiesNoLineThatIsNotInMemory(t *testing.T) {
	t.Chdir(hookedFolder(t, gearHook))
	writeText(t, "hook.asm", "    SEC\n    SEC\n    RTS\n")
	e := newEditor(t, nil)
	e.launch(object{"track": "mytrack.bin", "symbols": []string{"hook.asm"}})
	stale := e.breakAt("hook.asm", 1)[0]
	assert.False(t, stale.Verified)
	assert.Contains(t, stale.Message, "build it again")

	mustRunRevs(t, "track", "build", "mytrack.toml", "-o", "mytrack.bin", "--force")
	require.Equal(t, "entry", e.move("restart"))
	changed := decode[protocol.BreakpointEventBody](e, e.await("breakpoint")).Breakpoint
	assert.Equal(t, stale.Id, changed.Id)
	assert.True(t, changed.Verified)
}

func TestTheAdapterKnowsAFileByAnyPath(t *testing.T) {
	e, hook := debugHook(t, gearHook, nil)
	link := filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.Symlink(filepath.Dir(hook), link))
	linked := filepath.Join(link, "hook.asm")
	uri := url.URL{Scheme: "file", Path: hook}
	for _, path := range []string{uri.String(), strings.ToUpper(hook), linked} {
		assert.True(t, e.breakAt(path, 4)[0].Verified, path)
	}
	namesake := filepath.Join(t.TempDir(), "hook.asm")
	writeText(t, namesake, gearHook)
	assert.False(t, e.breakAt(namesake, 4)[0].Verified)

	assert.Equal(t, "breakpoint", e.move("continue"))
	assert.Equal(t, linked, e.frame().Source.Path)
	e.breakAt(hook) // All the paths are one file, so this removes the breakpoint.
	e.runToLine(hook, 7)
}

func TestTheAdapterCountsAsTheClientDoes(t *testing.T) {
	e, hook := debugHook(t, waitingHook, object{"linesStartAt1": false, "columnsStartAt1": false, "pathFormat": "uri"})
	uri := url.URL{Scheme: "file", Path: hook}
	set := e.do("setBreakpoints", object{"source": object{"path": uri.String()}, "lines": []int{0}})
	assert.Contains(t, string(set), `"line":0`)
	assert.Equal(t, "breakpoint", e.move("continue"))
	frame := e.frame()
	assert.Equal(t, uri.String(), frame.Source.Path)
	assert.Zero(t, frame.Line)
	assert.Zero(t, frame.Column)
}

func TestTheAdapterEndsAStepOnlyForPause(t *testing.T) {
	e, hook := debugHook(t, waitingHook, nil)
	e.command("set limit 0")
	e.runToLine(hook, 2)
	e.do("next", object{"threadId": 1})
	e.do("threads", nil)
	e.frame()
	e.breakAt(hook, 12)
	assert.Equal(t, "step", e.stopReason())
	assert.Equal(t, 3, e.frame().Line)

	e.breakAt(hook)
	e.do("next", object{"threadId": 1})
	for first := e.evaluate("cycles"); e.evaluate("cycles") == first; {
		e.frame()
	}
	assert.Contains(t, e.refused("stepIn", object{"threadId": 1}), "pause it first")
	assert.Negative(t, e.indexOfEvent("stopped"))
	assert.Equal(t, "pause", e.move("pause"))

	e.do("continue", object{"threadId": 1})
	e.breakAt(hook, 12)
	assert.Equal(t, "breakpoint", e.stopReason())
}

func TestTheAdapterTakesANewBreakpointDuringAnyMove(t *testing.T) {
	e, hook := debugHook(t, waitingHook, nil)
	e.command("set limit 0")
	for name, start := range map[string]func(){
		"a step":    func() { e.do("next", object{"threadId": 1}) },
		"a command": func() { e.do("evaluate", object{"expression": "until &FFF0", "context": "repl"}) },
	} {
		e.move("restart")
		e.runToLine(hook, 3)
		start()
		for first := e.evaluate("cycles"); e.evaluate("cycles") == first; {
			e.frame()
		}
		e.breakAt(hook, 12)
		assert.Equal(t, "breakpoint", e.stopReason(), name)
		assert.Equal(t, 12, e.frame().Line, name)
		e.breakAt(hook)
	}

	// A watchpoint makes a run that was going freely look at each instruction.
	e.move("restart")
	e.do("continue", object{"threadId": 1})
	e.do("setDataBreakpoints", object{"breakpoints": []object{{"dataId": "&0100..&01FF", "accessType": "write"}}})
	assert.Equal(t, "data breakpoint", e.stopReason())
}

func TestTheAdapterRunsCommandsThatContinue(t *testing.T) {
	e, hook := debugHook(t, gearHook, nil)
	for _, line := range []string{"set *&70 = 0", "break nextGear", "commands", "set *&70 = *&70 + 1", "cont", "end"} {
		e.command(line)
	}
	e.breakAt(hook, 7)
	assert.Equal(t, "breakpoint", e.move("continue"))
	assert.Equal(t, "5 (&05)", e.evaluate("*&70"))
}

func TestTheAdapterIsNotDisturbedByQuestions(t *testing.T) {
	e, hook := debugHook(t, waitingHook, nil)
	rarely := object{"source": object{"path": hook}, "breakpoints": []object{{"line": 7, "hitCondition": "2000"}}}
	e.do("setBreakpoints", rarely)
	require.Equal(t, "breakpoint", e.move("continue"))
	undisturbed := e.evaluate("cycles")

	e.move("restart")
	e.do("continue", object{"threadId": 1})
	for e.indexOfEvent("stopped") < 0 {
		e.frame() // This replays the recent past.
		e.do("setBreakpoints", rarely)
	}
	assert.Equal(t, "breakpoint", e.stopReason())
	assert.Equal(t, undisturbed, e.evaluate("cycles"))
}

func TestTheAdapterTellsCommandsFromExpressions(t *testing.T) {
	e, hook := debugHook(t, gearHook, nil)
	e.runToLine(hook, 4)
	assert.Contains(t, string(e.do("evaluate", object{"expression": "x & 6", "context": "repl"})), "4 (")
	e.events = nil
	e.command("x &70")
	assert.Contains(t, string(e.await("output")), "0070")
	e.events = nil
	e.do("evaluate", object{"expression": "c", "context": "repl"})
	assert.Contains(t, string(e.await("output")), `c is read as a value; the command is \"continue\"`)
	e.events = nil
	e.command("whatis x")
	assert.Contains(t, string(e.await("output")), "there are no types")
}

func TestTheAdapterRestartsWithTheNewSource(t *testing.T) {
	e, hook := debugHook(t, gearHook, nil)
	id := e.breakAt(hook, 5)[0].Id
	writeText(t, hook, "    LDA missing\n")
	assert.Contains(t, e.refused("restart", nil), "missing")
	assert.Equal(t, "breakpoint", e.move("continue"))
	assert.Equal(t, "4 (&04)", e.evaluate("x"))

	writeText(t, hook, strings.Replace(gearHook, "LDX #4", "NOP : LDX #2", 1))
	assert.Equal(t, "entry", e.move("restart"))
	e.do("continue", object{"threadId": 1})
	assert.Equal(t, []int{id}, decode[protocol.StoppedEventBody](e, e.await("stopped")).HitBreakpointIds)
	assert.Equal(t, 5, e.frame().Line)
	assert.Equal(t, "2 (&02)", e.evaluate("x"))
}

func TestTheAdapterStopsAtEveryUseOfAMacro(t *testing.T) {
	e, hook := debugHook(t, "MACRO BUMP\n INX\nENDMACRO\n LDX #0\n BUMP\n BUMP\n RTS\n", nil)
	assert.True(t, e.breakAt(hook, 2)[0].Verified)
	for _, x := range []string{"0 (&00)", "1 (&01)"} {
		assert.Equal(t, "breakpoint", e.move("continue"))
		assert.Equal(t, x, e.evaluate("x"))
	}
	onCall := e.breakAt(hook, 6)[0]
	assert.True(t, onCall.Verified)
	assert.Equal(t, 6, onCall.Line)
}

func TestTheAdapterSharesBreakpointsWithItsConsole(t *testing.T) {
	t.Chdir(hookedFolder(t, gearHook))
	e := newEditor(t, nil)
	e.launch(object{"track": "mytrack.bin", "symbols": []string{"hook.asm"}})
	e.breakAt("hook.asm", 7)
	e.do("evaluate", object{"expression": "run", "context": "repl"})
	assert.Equal(t, "breakpoint", e.stopReason())
	assert.Equal(t, 7, e.frame().Line)

	e, _ = debugHook(t, gearHook, nil)
	for _, line := range []string{"break nextGear", "commands", "set y = 77", "end"} {
		e.command(line)
	}
	assert.Equal(t, "entry", e.move("restart"))
	e.move("continue")
	assert.Equal(t, 4, e.frame().Line)
	assert.Equal(t, "77 (&4D)", e.evaluate("y"))
}

func TestTheAdapterSaysNothingOfAStopAfterTheEnd(t *testing.T) {
	for name, end := range map[string]func(*editor){
		"quit": func(e *editor) { e.do("evaluate", object{"expression": "quit", "context": "repl"}) },
		"terminate": func(e *editor) {
			e.do("continue", object{"threadId": 1})
			e.do("terminate", nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			e, _ := debugHook(t, waitingHook, nil)
			end(e)
			e.await("terminated")
			assert.Contains(t, e.refused("next", object{"threadId": 1}), "has ended")
			e.do("disconnect", nil)
			assert.Negative(t, e.indexOfEvent("stopped"))
		})
	}
}

func TestTheAdapterRunsWithoutDebugging(t *testing.T) {
	hook := filepath.Join(hookedFolder(t, "    NOP\n    EQUB 2 \\ This jams the processor.\n"), "hook.asm")
	e := newEditor(t, nil)
	e.do("launch", object{"track": hook, "engine": "scout", "noDebug": true})
	assert.False(t, e.breakAt(hook, 1)[0].Verified)
	e.do("configurationDone", nil)
	assert.JSONEq(t, `{"exitCode": 1}`, string(e.await("exited")))
	e.await("terminated")
	assert.Negative(t, e.indexOfEvent("stopped"))
}

func TestTheAdapterDisassemblesRoundAnyAddress(t *testing.T) {
	e, _ := debugHook(t, gearHook, nil)
	for _, anchor := range []int{0, 3, 0x1234, 0x5A22, 0x8000, 0xFFFE} {
		arguments := object{"memoryReference": strconv.Itoa(anchor), "instructionOffset": -200, "instructionCount": 400}
		lines := decode[protocol.DisassembleResponseBody](e, e.do("disassemble", arguments)).Instructions
		require.Len(t, lines, 400)
		var next int64
		for i, line := range lines {
			addr, err := strconv.ParseInt(line.Address, 0, 32)
			require.NoError(t, err)
			if i > 0 {
				require.Equal(t, next, addr, "each line follows the last")
			}
			if i == 200 {
				assert.EqualValues(t, anchor, addr)
			}
			next = addr + int64(max(len(strings.Fields(line.InstructionBytes)), 1))
		}
		arguments["instructionCount"] = 50
		fewer := decode[protocol.DisassembleResponseBody](e, e.do("disassemble", arguments)).Instructions
		assert.Equal(t, lines[:50], fewer)
	}
}

func TestTheAdapterKeepsWithinMemory(t *testing.T) {
	e, _ := debugHook(t, gearHook, nil)
	below := e.do("readMemory", object{"memoryReference": "0x0002", "offset": -6, "count": 16})
	assert.JSONEq(t, `{"address": "-4", "unreadableBytes": 4}`, string(below))
	above := e.do("readMemory", object{"memoryReference": "0xFFFF", "offset": 1, "count": 2})
	assert.JSONEq(t, `{"address": "0x10000", "unreadableBytes": 2}`, string(above))

	write := object{"memoryReference": "0x7FFF", "data": base64.StdEncoding.EncodeToString([]byte{1, 2})}
	assert.Contains(t, e.refused("writeMemory", write), "not in RAM")
	write["allowPartial"] = true
	assert.JSONEq(t, `{"bytesWritten": 1}`, string(e.do("writeMemory", write)))
}

func TestTheAdapterChangesTheEnginesVariables(t *testing.T) {
	hook := filepath.Join(hookedFolder(t, gearHook), "hook.asm")
	e := newEditor(t, nil)
	installRevs(t)
	e.do("launch", object{"track": hook})
	e.move("configurationDone")
	e.runToLine(hook, 2)
	scopes := decode[protocol.ScopesResponseBody](e, e.do("scopes", object{"frameId": 1})).Scopes
	for _, scope := range scopes {
		e.do("variables", object{"variablesReference": scope.VariablesReference})
	}
	variable := object{"variablesReference": scopes[2].VariablesReference, "name": "Q", "value": "&5A"}
	e.do("setVariable", variable)
	assert.Equal(t, "90 (&5A)", e.evaluate("*&71"))
	assert.Contains(t, string(e.do("dataBreakpointInfo", variable)), `0071"`)
	variable["value"] = "256"
	assert.Contains(t, e.refused("setVariable", variable), "one byte")
}

func TestTheAdapterRefusesWhatItCannotDo(t *testing.T) {
	e, hook := debugHook(t, gearHook, nil)
	for _, command := range []string{"attach", "goto", "setExpression", "modules", "completions", "invented"} {
		assert.Contains(t, e.refused(command, object{}), "not supported", command)
	}
	assert.Contains(t, e.refused("setExceptionBreakpoints", object{"filters": []string{"all"}}), "not supported")
	assert.Contains(t, e.refused("initialize", object{"pathFormat": "dos"}), "not supported")
	assert.Contains(t, e.refused("variables", object{"variablesReference": 99}), "no variables")
	assert.Contains(t, e.refused("stackTrace", object{"threadId": 2}), "no thread 2")
	assert.Contains(t, e.refused("restart", object{"arguments": object{"symbols": "hook.asm"}}), "a list of files")
	logPoint := object{"source": object{"path": hook}, "breakpoints": []object{{"line": 4, "logMessage": "here"}}}
	assert.Contains(t, string(e.do("setBreakpoints", logPoint)), "log points are not supported")
	executed := object{"breakpoints": []object{{"dataId": "&70", "accessType": "execute"}}}
	assert.Contains(t, string(e.do("setDataBreakpoints", executed)), `"verified":false`)
}
