package random_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/editor/random"
	"github.com/revs-emu/revs/trackfile/design"
)

// TestSeedsBuildWithNoWarning tries 100 seeds, or 1,000 with REVS_ALL_SAMPLES=1. If REVS_CIRCUITS names a folder,
// it writes the sources there, to be drawn or tested.
func TestSeedsBuildWithNoWarning(t *testing.T) {
	count := uint64(100)
	if os.Getenv("REVS_ALL_SAMPLES") == "1" {
		count = 1000
	}
	for seed := range count {
		source := random.Source(seed, "")
		built, err := design.Build("random.toml", source, design.Options{})
		require.NoError(t, err, "seed %d", seed)
		assert.Empty(t, built.Warnings, "seed %d", seed)
		assert.Less(t, built.Gap, 15.0, "seed %d", seed)
		assert.InDelta(t, 4.2, built.Track.Kilometres(), 1.5, "seed %d", seed)
		if folder := os.Getenv("REVS_CIRCUITS"); folder != "" {
			require.NoError(t, os.WriteFile(filepath.Join(folder, fmt.Sprintf("%03d.toml", seed)), source, 0o644))
		}
	}
}

// People share seeds, so this digest must never change.
func TestASeedAlwaysGivesTheSameCircuit(t *testing.T) {
	digest := sha256.New()
	for seed := range uint64(20) {
		digest.Write(random.Source(seed, ""))
	}
	assert.Equal(t, "f93c5c25cbf0c48bb4862af5f85bc520", fmt.Sprintf("%x", digest.Sum(nil)[:16]))
}

func BenchmarkSource(b *testing.B) {
	seed := uint64(0)
	for b.Loop() {
		random.Source(seed, "")
		seed++
	}
}
