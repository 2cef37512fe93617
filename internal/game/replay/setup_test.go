package replay_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/roms"
)

// This fails whenever a byte of either program changes. docs/os.md says what to do then.
func TestTheReleasedOSAndScoutCountAsThePresentOnes(t *testing.T) {
	released := replay.Setup{
		Engine: replay.Part{Name: "scout", Digest: "9e2f65ed73af0e85"},
		OS:     replay.Part{Name: "revs", Digest: "0530d08e1f2b919c"},
	}
	present := replay.Setup{
		Engine: replay.Part{Name: "scout", Digest: replay.Digest(game.FirstScoutEngine().Code)},
		OS:     replay.Part{Name: "revs", Digest: replay.Digest(roms.OS().Code)},
	}
	assert.Empty(t, released.MachineChanges(present))
	assert.Empty(t, present.MachineChanges(released))

	crossed := replay.Setup{Engine: present.OS, OS: present.Engine}
	assert.Len(t, released.MachineChanges(crossed), 2, "a released digest fits only its own successor")
}
