package console_test

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/launch"
)

// bench is a console on a track whose hook is a copy of a file in testdata. The engine is scout.
type bench struct {
	*console.Console
	t    *testing.T
	hook string // the path of the copy
}

func openHook(t *testing.T, hook string) bench {
	t.Helper()
	t.Setenv("REVS_HOME", t.TempDir())
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata")))
	path := filepath.Join(dir, "hook.asm")
	require.NoError(t, os.Rename(filepath.Join(dir, hook), path))
	launcher, err := launch.Open(func(...string) {}, nil)
	require.NoError(t, err)
	track := filepath.Join(dir, "track.toml")
	request := console.Request{Game: launch.Request{Track: &track, Practice: true}}
	c, _, err := console.Open(t.Context(), launcher, request, new(strings.Builder))
	require.NoError(t, err)
	c.Debugger.Limit = 2
	return bench{Console: c, t: t, hook: path}
}

// do runs commands that are separated by semicolons, and returns the output and any error of the last.
func (b bench) do(commands string) string {
	var out strings.Builder
	b.Out = &out
	var err error
	for line := range strings.SplitSeq(commands, ";") {
		require.NoError(b.t, err, commands)
		out.Reset()
		err = b.Execute(b.t.Context(), line)
	}
	if err != nil {
		out.WriteString("Error: " + err.Error())
	}
	return out.String()
}

// expect takes pairs of commands and what the last of them prints, in which "..." stands for any text.
func (b bench) expect(pairs ...string) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		pattern := strings.ReplaceAll(regexp.QuoteMeta(pairs[i+1]), `\.\.\.`, ".*")
		assert.Regexp(b.t, "(?s)^"+pattern+"\n?$", b.do(pairs[i]), pairs[i])
	}
}

func (b bench) editHook(from, to string) {
	text, err := os.ReadFile(b.hook)
	require.NoError(b.t, err)
	require.Contains(b.t, string(text), from)
	require.NoError(b.t, os.WriteFile(b.hook, []byte(strings.Replace(string(text), from, to, 1)), 0o600))
}

func TestPrinting(t *testing.T) {
	openHook(t, "scopes.asm").expect(
		"set a = 3; set c = 1; set d = 0; p $a*100 + $c*10 + $d", "310 (&136)",
		"p $0A + $70", "122 (&7A)",
		"p $A", "Note: $A is read as hexadecimal...\n10 (&0A)",
		"p 5; p 6; p 7; p $ * 100 + $$ * 10 + $$2", "765 (&2FD)",
		"p $1", "Note: $1 is read as hexadecimal...\n1 (&01)",
		"output 9; p", "1 (&01)",
		"p $$99", "Error: ...",
		"p $mine", "Error: ...no variables",
		"p/t 10", "1010",
		"p /o 8", "010",
		"p/c 65", "65 'A'",
		"p/x -1", "&FF",
		"p/f 1", "Error: /f is not a format...",
		"p a = 1", `Error: ..."set" assigns`,
		"set a += 1", "Error: += is not supported...",
		"set $mine = 1", "Error: ...no variables",
		"set {char}0x70 = 1", "Error: there are no types...",
		"p 5/0", "Note: dividing by 0 gives 0.\n0 (&00)",
		"p 'é'", "Error: ...",
		"p 1 & 1 == 1", "Note: & is done before ==...",
		"p 6/*total", "6 (&06)",
		"p total == 1", "Note: total is read as its address...\n0 (&00)",
		`printf "%02X|%4d|%c|%s|%%\n", 10, -3, ',', text`, "0A|  -3|,|Hi|%",
		`printf "%d %d\n", 1`, "Error: ...",
		`printf "%f", 1`, "Error: %f is not a conversion...",
		`echo one\ntwo\n`, "one\ntwo",
		"x/4db text", "...    72   105     0   -56",
		"p $_ - text + $__", "-53",
		"x/2ub text; x", "...     0   200",
		"x/s &text", `...  "Hi"`,
		"x/1tb total", "...  00000001",
		"x/1w text", "Note: w is read as...&6948...",
		"x/-1i first", "...RTS",
		"x/2g text", "Error: /2g is not...",
		"disassemble begin,+4", ".begin\n...JSR first\n...JSR second",
		"set text[1] = 66; x/s text", `...  "HB"`,
		"info registers a", "a = 3 (&03)",
	)
}

func TestNumbersAreLines(t *testing.T) {
	openHook(t, "scopes.asm").expect(
		"b 19", "Note: 19 is read as a line of hook.asm...<second+&2>, hook.asm:19",
		"c; tbreak +1", "Breakpoint 2 at ...hook.asm:20, once",
		"b -2", "Breakpoint 3 at ...<second>, hook.asm:17",
		"b *19", "Breakpoint 4 at &0013",
		"b 99", "Error: hook.asm has lines 1 to 25; *99 is the address",
		"b 22272", "Note: 22272 is read as an address...&5700...",
		"list", "     14  }\n...=>   19 ...     23  }",
		"list", "     24  .total...     25  .text...200",
		"list", "Error: hook.asm ends at line 25...",
		"list 12", "      7  ...     16  {",
		"list -", "      1  .begin...      6  {",
		"list 2,3", "      2      JSR first\n      3      JSR second",
		"list 2,", "      2  ...     11      INC total",
		"list ,12", "      3  ...     12  .done",
		"list hook.asm:1,+1", "      1  .begin\n      2      JSR first",
		"list 3,2", "Error: ...",
		"clear 19", "...Deleted breakpoint 1.",
		"clear 19", "...Error: there is no breakpoint at ...",
		"delete; until", "...hook.asm:20 ...",
		"until", "...hook.asm:22  RTS",
	)
}

func TestLabelsThatLookLikeSomethingElse(t *testing.T) {
	openHook(t, "names.asm").expect(
		"print map", "&..., which holds 7 (&07)",
		"print *speed", "Note: speed is read as the label...\n5 (&05)",
		"print speed", "Note: speed is read as the built-in value...",
		"watch speed", "Note: ...Watchpoint 1 at ...<speed>",
		"c", "Watchpoint 1: ...wrote &06 to ...<speed>, which held &05...",
		"symbols testdata/percent.dump; p count% + 0", "22297 (&5719)",
		"p count% % 10", "7 (&07)",
	)
	openHook(t, "scopes.asm").expect(
		"b second.done; c", "Breakpoint 1...hook.asm:22  RTS",
		"b done", `Error: "done" could be first.done, second.done`,
		"b again", "Note: again is read as second.again...",
		"info line start", "...is at hook.asm:11", // Our operating system has a label of this name too.
	)
}

func TestWatching(t *testing.T) {
	openHook(t, "scopes.asm").expect(
		"until begin; watch total; c", "Watchpoint 1: ...wrote &01...Note: that write changed nothing...",
		"delete; watch -l total; c", "Watchpoint 2: ...wrote &02 to ...which held &01...",
		"delete; watch x", "Note: x is watched as a value...",
		"c", "Watchpoint 3: ...changed x from 3 to 2...",
		"delete; watch *total == 4; c", "Watchpoint 4: ...changed *total == 4 from 0 to 1...",
		"rs 3; c; si; rc", "Watchpoint 4: ...hook.asm:19  INC total",
		"watch total == 4", "...Error: a comparison is not an address...",
		"rwatch x", "Error: x is a value and not a place...",
		"watch text[1]", "Watchpoint 5 at ...<text+&1>",
		"b begin; info watchpoints", "Watchpoint 4...Watchpoint 5 at ...<text+&1>",
		"delete; watch $speed", "...Watchpoint 7 on the value of $speed",
	)
}

func TestABreakpointInAMacroCatchesEveryUse(t *testing.T) {
	openHook(t, "macro.asm").expect(
		"b hook.asm:2; c", "...hook.asm:2  INC &70, in a macro used at hook.asm:5",
		"c", "...used at hook.asm:6",
		"delete; rs; step", "...used at hook.asm:6",
		"b hook.asm:6; run", "Breakpoint 2...used at hook.asm:6",
		"jump hook.asm:2", "Error: ...jump to one address",
	)
}

func TestFrames(t *testing.T) {
	openHook(t, "scopes.asm").expect(
		"until again; bt 2", "#0  ... at hook.asm:19\n#1  ...<begin+&3> at hook.asm:3",
		"down", "Error: the innermost frame is selected...",
		"up", "#1  ...\n3  JSR second",
		"tbreak", "Breakpoint 1 at ...<begin+&6>, hook.asm:4, once",
		"frame 99", "Error: there is no frame 99...",
		"delete; reverse-finish", "...  JSR ...",
		"until again; f", "#0  ...",
		"reverse-finish", "...hook.asm:3  JSR second",
		"step; return", "...hook.asm:4  RTS",
		"p *total", "1 (&01)",
		"tbreak first; jump first", "Breakpoint 2...hook.asm:7 ...",
	)
}

func TestChangingBreakpoints(t *testing.T) {
	openHook(t, "scopes.asm").expect(
		"b first; b second; b again; b begin; delete 1-2; disable 3-4; enable once 3; c; i b",
		"Breakpoint 3 at ..., disabled, hits: 1\nBreakpoint 4 at ..., disabled",
		"enable delete 3; c; i b", "Breakpoint 4 at ..., disabled",
		"dis 4", `Error: "dis" is disassemble here...`,
		"delete 7-9", "Error: there is no breakpoint...",
		"call first()", `Error: "call" is gdb's...`,
		"step/2", "Error: step takes nothing after a slash",
		"display/d x; display *total; si", "...\n1: /d x = 2\n2: *total = 3 (&03)",
		"disable display 1; undisplay 2; info display", "1: /d x, disabled",
	)
}

func TestCommandsRunAtEachHit(t *testing.T) {
	b := openHook(t, "scopes.asm")
	b.expect(
		`b again; commands; silent; printf "x=%d\n", x; c; echo never; end; b second.done; c`,
		"x=3\nx=2\nx=1\nBreakpoint 2...RTS",
		"commands 1; bogus", `Error: "bogus" is not a command...`,
		"p nothing; end; run", `...Error: in the commands of breakpoint 1: "nothing"...`,
	)
	script := console.Script{Lines: strings.NewReader("commands\nprint 1\n")}
	err := b.RunScript(t.Context(), script, console.Unguarded, context.WithCancel)
	assert.ErrorContains(t, err, `has no "end"`)
}

func TestRunBuildsAgainAndKeepsBreakpoints(t *testing.T) {
	b := openHook(t, "scopes.asm")
	b.expect("b again if x == 2; b hook.asm:22; watch -l text; display *total; c", "Breakpoint 1...")
	cycle := b.Debugger.Session.Cycles()

	b.editHook("LDX #3", "LDX #")
	b.expect("run", "Error: the game has not started again...hook.asm:17...", "list 17,17", "...LDX #3")
	assert.Equal(t, cycle, b.Debugger.Session.Cycles())

	b.editHook("LDX #", "NOP : LDX #5")
	b.expect(
		"run", "Breakpoint 1 is now at ...<second+&3>...Watchpoint 3 is now at ...<text>...X=02...1: *total = 4 (&04)",
		"c", "Breakpoint 2...hook.asm:22  RTS...",
	)

	b.editHook(".text", ".words")
	b.expect("start", "Watchpoint 3 is disabled for now...<CallTrackHook>...", "enable 3", "...stays disabled...")
	b.editHook(".words", ".text")
	b.expect("start", "Watchpoint 3 is now at ...", "delete; b CallTrackHook; run", "Breakpoint 4.\n&5A22 ...")
}

// A command that is added must not take an abbreviation that scripts may be using.
func TestAbbreviationsKeepTheirMeanings(t *testing.T) {
	b := open(t)
	for short, name := range map[string]string{
		"c": "continue", "cont": "continue", "d": "delete", "dis": "disassemble", "u": "until", "un": "until",
		"pri": "print", "reverse-n": "reverse-next", "reverse-c": "reverse-continue", "rel": "release",
		"f": "frame", "r": "run", "disp": "display", "disa": "disable", "j": "jump",
	} {
		var out strings.Builder
		b.Out = &out
		require.NoError(t, b.Execute(t.Context(), "help "+short))
		assert.Regexp(t, "^"+name+"[, \n]", out.String(), short)
	}
}

func TestWhatAnEmptyLineRepeats(t *testing.T) {
	repetitions := map[string]string{"l 5": "list", "list -": "list -", "x/4 &70": "x", "s 2": "s 2", "run": ""}
	for line, want := range repetitions {
		assert.Equal(t, want, console.Repetition(line))
	}
}

func TestTheAssemblersWarningsAreShown(t *testing.T) {
	openHook(t, "names.asm").expect(
		"load testdata/warning.asm", "built\nWarning: ...warning.asm:4: ...\nLoaded 1 names...",
		"symbols testdata/warning.asm", "built\nWarning: ...",
		"start", "built\nWarning: ...Note: the new game lacks the code...",
		"assemble &2F00 LDA #>&5734+1", "Note: ...LDA #&58",
	)
}
