package trackfile_test

import (
	"fmt"
	"log"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/tracks"
)

// This example reads a track, makes its top gear longer, and shows what has changed.
func Example() {
	file := tracks.All()[0].Bytes() // These bytes could also come from os.ReadFile.
	track, err := trackfile.Parse(file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s layout, %d sections, %.2f km\n",
		track.Name(), track.Layout(), track.SectionCount(), track.Kilometres())

	const fifthGear = 6 // Reverse and neutral come before first.
	settings := track.Settings()
	settings.GearRatios[fifthGear] = 38
	track.SetSettings(settings)
	fmt.Println("the checksum is still right:", track.ChecksumOK())
	track.FixChecksum()

	original, err := trackfile.Parse(file)
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range trackfile.Diff(original, track) {
		fmt.Printf("&%04X %s: %s became %s\n", d.Address, d.Field, d.A, d.B)
	}
	// Output:
	// Pinwheel: plain layout, 16 sections, 2.91 km
	// the checksum is still right: false
	// &5A0C gear 5 ratio: 43 became 38
	// &5A25 checksum: 2C FB E6 18 became 2C FB E7 17
}

func ExampleTrack_Check() {
	track := trackfile.New("Empty")
	track.FixChecksum()
	for _, p := range track.Check(track.Road()) {
		if p.Kind == "section-count" {
			fmt.Printf("&%04X %s: %s\n", p.Address, p.Severity, p.Message)
		}
	}
	// Output: &59FA error: there are 0 sections, and the plain layout holds from 1 to 26
}
