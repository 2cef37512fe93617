//go:build compat

package compat

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	module = "github.com/revs-emu/revs"
	// apidiff is run by its version, which keeps it out of go.mod.
	apidiff = "golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5"
)

// apidiff compares every package of the module that is not internal, and notices one that has gone.
func TestTheGoAPIIsKept(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r *release) {
		released := filepath.Join(t.TempDir(), "released.api")
		_, err := runTool(r.source, "go", "run", apidiff, "-m", "-w", released, module)
		require.NoError(t, err)

		changes, err := runTool(current.source, "go", "run", apidiff, "-m", "-incompatible", released, module)
		require.NoError(t, err)
		assert.Empty(t, changes, "these changes would break a program written against the release")
	})
}
