//go:build compat

package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// flag is what a script can rely on about a flag.
type flag struct {
	shorthand    string
	kind         string // "switch", or the kind of value that it takes
	defaultValue string // as the help shows it
	repeatable   bool
}

var (
	commandInHelp = regexp.MustCompile(`(?m)^  ([a-z][a-z-]*) +\S`)
	flagInHelp    = regexp.MustCompile(`(?m)^  (?:(-\w),|   ) (--[\w-]+)( \S+)?  +(.*)$`)
	defaultInHelp = regexp.MustCompile(`\(default (".*"|[\d.]+|true)\)$`)
)

func TestCommandsAndFlagsAreKept(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		before := newUser(t, r.tree)
		after := before.upgraded()
		released := before.commands()
		kept := after.commands()
		flags := 0
		for command, help := range released {
			if _, found := kept[command]; !found {
				t.Errorf("the command %q has gone", command)
				continue
			}
			keptFlags := after.flags(command, kept[command])
			for name, want := range before.flags(command, help) {
				flags++
				got, found := keptFlags[name]
				if assert.True(t, found, "%q has lost %s", command, name) {
					assert.Equal(t, want.withAdditions(got), got, "%s %s", command, name)
				}
			}
		}
		t.Logf("compared %d commands and %d flags", len(released), flags)
		require.Greater(t, len(released), 25, "the help was not understood")
		require.Greater(t, flags, 120, "the help was not understood")
	})
}

// withAdditions returns a released flag with any shorthand that it has gained, which breaks no script.
func (f flag) withAdditions(now flag) flag {
	if f.shorthand == "" {
		f.shorthand = now.shorthand
	}
	return f
}

// commands returns the help of every command, under a name such as "revs track new".
func (u user) commands() map[string]string {
	helps := map[string]string{}
	var visit func(command string)
	visit = func(command string) {
		help := u.succeed(arguments(command, "--help")...).stdout
		helps[command] = help
		_, list, _ := strings.Cut(help, "Available Commands:\n")
		list, _, _ = strings.Cut(list, "\n\n")
		for _, match := range commandInHelp.FindAllStringSubmatch(list, -1) {
			visit(command + " " + match[1])
		}
	}
	visit("revs")
	return helps
}

// arguments returns the words of a command after "revs", followed by some more.
func arguments(command string, more ...string) []string {
	return slices.Concat(strings.Fields(command)[1:], more)
}

// flags returns the flags in a command's help. The help does not show their types, so it tries them.
func (u user) flags(command, help string) map[string]flag {
	flags := map[string]flag{}
	_, list, _ := strings.Cut(help, "\nFlags:\n")
	for _, match := range flagInHelp.FindAllStringSubmatch(list, -1) {
		shorthand, name, placeholder, usage := match[1], match[2], match[3], match[4]
		f := flag{shorthand: shorthand, kind: "switch", defaultValue: defaultInHelp.FindString(usage)}
		if placeholder != "" {
			f.kind = u.kindOfValue(command, name)
			f.repeatable = u.repeatable(command, name)
		}
		flags[name] = f
	}
	return flags
}

// kindOfValue returns the widest kind of value that a flag accepts. With --help, a command
// parses its flags and does nothing else.
func (u user) kindOfValue(command, name string) string {
	for _, try := range []struct{ kind, value string }{
		{"text", "word"},
		{"number", "1.5"},
		{"integer", "-1"},
		{"unsigned integer", "1"},
	} {
		if u.run(arguments(command, "--help", name, try.value)...).status == 0 {
			return try.kind
		}
	}
	return "other"
}

// repeatable reports whether a flag collects its values. Completion offers only such a flag a second time.
func (u user) repeatable(command, name string) bool {
	args := append([]string{"__complete"}, arguments(command, name, "1", name)...)
	return strings.Contains("\n"+u.run(args...).stdout, "\n"+name+"\t")
}
