package main

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	listed := regexp.MustCompile(`(?m)^  ([a-z]+) {2,}[A-Z]`)
	seen := 0
	var visit func(command ...string)
	visit = func(command ...string) {
		var out bytes.Buffer
		a := &app{stdout: &out, stderr: &out}
		require.Zero(t, a.execute(t.Context(), append(command, "--help")))
		assert.Regexp(t, `Examples:\n  .*revs`, out.String(), command)
		seen++
		_, commands, _ := strings.Cut(out.String(), "Available Commands:")
		for _, match := range listed.FindAllStringSubmatch(commands, -1) {
			visit(append(slices.Clone(command), match[1])...)
		}
	}
	visit()
	assert.Greater(t, seen, 25)
}
