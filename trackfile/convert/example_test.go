package convert_test

import (
	"fmt"
	"log"

	"github.com/revs-emu/revs/trackfile/convert"
)

// This example imports a rectangle from CSV. Its corners are too sharp to drive, and its road is too wide.
func Example() {
	const table = `x,y,width
0,0,20
0,300,20
400,300,20
400,-300,20
0,-300,20
`
	file, err := convert.Open("Airfield.csv", []byte(table))
	if err != nil {
		log.Fatal(err)
	}
	listing := file.List()
	fmt.Printf("The file is %s, with a lap of %.1f km.\n", listing.Format, listing.Routes[0].Kilometres)

	result, err := file.Import(convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// result.Source is text to save and edit, and result.Built.Track is ready to play.
	fmt.Printf("%s is %.1f km long.\n", result.Built.Track.Name(), result.Kilometres)
	for _, note := range result.Notes {
		fmt.Println("-", note)
	}

	// Output:
	// The file is a centre line in CSV, with a lap of 2.0 km.
	// Airfield is 1.9 km long.
	// - the road is 16 m wide, not 20.0
	// - opened 4 tight corners to a radius of 18 m
}
