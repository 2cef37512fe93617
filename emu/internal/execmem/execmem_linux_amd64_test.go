package execmem_test

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/internal/execmem"
)

func TestCodeRunsAndNoMappingIsBothWritableAndExecutable(t *testing.T) {
	memory, err := execmem.New()
	require.NoError(t, err)
	copy(memory.Bytes[100:], []byte{0x41, 0x8D, 0x57, 0x05, 0xC3}) // LEA EDX, [R15+5]; RET
	r15, dx := memory.Call(100, nil, nil, 37)
	assert.Equal(t, []int32{37, 42}, []int32{r15, dx})

	maps, err := os.ReadFile("/proc/self/maps")
	require.NoError(t, err)
	var permissions []string
	for line := range strings.Lines(string(maps)) {
		assert.NotContains(t, line, " rwx")
		if strings.Contains(line, "6502 translations") {
			permissions = append(permissions, strings.Fields(line)[1])
		}
	}
	assert.Subset(t, permissions, []string{"rw-s", "r-xs"})
	runtime.KeepAlive(memory)
}
