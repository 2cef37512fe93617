package console

import (
	"slices"
	"strings"
)

// refusals has what to type in place of the commands of gdb's that we lack. Each key is some of their names.
var refusals = map[string]string{
	"call":                      `"assemble" a JSR in spare memory, and "jump" to it`,
	"hbreak thbreak":            `use "break" or "tbreak", which work in ROM too`,
	"rbreak":                    `"info symbols TEXT" finds names, and "break" takes one`,
	"dprintf":                   `use "break", and then "commands" with "silent", "printf" and "continue"`,
	"catch tcatch":              `a crash always stops the machine, and "break track" catches calls to the track`,
	"if while else define":      `there are no blocks; a breakpoint may have a "condition" and "commands"`,
	"end silent":                `it belongs to a list that "commands" begins`,
	"source":                    `"revs debug -x FILE" runs a file of commands`,
	"file exec-file":            `give the track to "revs debug"; "symbols FILE" loads names`,
	"kill detach attach target": `"start" begins again, and "quit" leaves`,
	"ptype whatis":              `there are no types: *ADDRESS is a byte, and word(ADDRESS) is two`,
	"checkpoint restart":        `"print cycles" gives the time, and "goto CYCLE" returns to it`,
	"layout tui focus":          `in a terminal the panes are always shown, and Esc uncovers them`,
	"search forward-search":     `use "list" with a label or a line`,
	"show":                      `"info" shows the machine, and "help set" names the settings`,
	"break-range":               `use "break FIRST..LAST"`,
	"thread skip signal handle": `the machine has one processor and no signals; see "set interrupts"`,
	"select-frame":              `use "frame"`,
	"shell make pipe":           `use another terminal; "run" builds the track again`,
	"starti":                    `use "start"; the flag --until says where that stops`,
}

// refusal returns what to type in place of one of gdb's commands, or "" if word is not one of them.
func refusal(word string) string {
	for names, advice := range refusals {
		if slices.Contains(strings.Fields(names), word) {
			return advice
		}
	}
	return ""
}
