package icon_test

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/base/icon"
)

func TestTheIconIsARedCarOnBlueAtEverySize(t *testing.T) {
	for _, size := range []int{16, 32, 48, 180} {
		picture := icon.Image(size)
		assert.Equal(t, image.Rect(0, 0, size, size), picture.Bounds())
		_, _, _, corner := picture.At(0, 0).RGBA()
		assert.Less(t, corner, uint32(0x4000), "the corner is clear at %d", size)
		red, _, blue, _ := picture.At(size/2, size/4).RGBA()
		assert.Greater(t, red, 2*blue, "the nose is red at %d", size)
		red, _, blue, _ = picture.At(1, size/2).RGBA()
		assert.Greater(t, blue, 2*red, "the edge is blue at %d", size)
	}
}
