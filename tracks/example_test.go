package tracks_test

import (
	"fmt"

	"github.com/revs-emu/revs/tracks"
)

func Example() {
	for _, track := range tracks.All() {
		fmt.Printf("%s: %.2f km, %s layout\n", track.Name(), track.Kilometres(), track.Layout())
	}
	// Output:
	// Pinwheel: 2.91 km, plain layout
	// Larkfield: 3.31 km, plain layout
	// High Tor: 2.53 km, generated layout
	// Corvane: 5.30 km, generated layout
}
