package trackmap_test

import (
	"bytes"
	"fmt"
	"image/png"
	"log"

	"github.com/revs-emu/revs/trackfile/trackmap"
	"github.com/revs-emu/revs/tracks"
)

func Example() {
	track := tracks.All()[0]
	m, err := trackmap.New(track.Name(), "", track, track.Road())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the SVG has the title:", bytes.Contains(m.SVG(), []byte("<title>Pinwheel</title>")))

	file, err := m.PNG()
	if err != nil {
		log.Fatal(err)
	}
	size, err := png.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the PNG is %d by %d pixels\n", size.Width, size.Height)
	// Output:
	// the SVG has the title: true
	// the PNG is 1650 by 1875 pixels
}
