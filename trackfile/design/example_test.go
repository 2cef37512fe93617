package design_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/revs-emu/revs/trackfile/design"
)

// One straight of this oval is 30 m too short, so the builder adjusts both to close the lap.
func ExampleBuild() {
	const source = `version = 1
name = "Oval"
road = [
  { straight = 500 },
  { right = 180, radius = 80, fixed = true },
  { straight = 470 },
  { right = 180, radius = 80, fixed = true },
]`
	built, err := design.Build("oval.toml", []byte(source), design.Options{})
	if err != nil {
		log.Fatal(err)
	}
	track := built.Track
	fmt.Printf("%s is %.2f km, in the %s layout.\n", track.Name(), track.Kilometres(), track.Layout())
	for _, a := range built.Adjustments {
		fmt.Printf("line %d: %s %g became %g\n", a.Line, a.What, a.From, a.To)
	}
	// Output:
	// Oval is 1.43 km, in the plain layout.
	// line 4: straight 500 became 485.2
	// line 6: straight 470 became 485.2
}

func ExampleError() {
	const source = `version = 1
name = "Oval"
road = [
  { straight = 500 },
  { right = 180 },
]`
	_, err := design.Build("oval.toml", []byte(source), design.Options{})
	var fault *design.Error
	if errors.As(err, &fault) {
		fmt.Printf("line %d: %s\n", fault.Line, fault.Cause)
	}
	// Output: line 5: this corner has no radius
}

func ExampleCircuit_Source() {
	straight := design.Piece{Length: 500}
	corner := design.Piece{Length: 251.3, Angle: -180}
	circuit := design.Circuit{
		Name:  "Oval",
		Width: 12,
		Start: 375,
		Road:  []design.Piece{straight, corner, straight, corner},
	}
	source, err := circuit.Source()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(source))
	// Output:
	// version = 2
	// name = "Oval"
	// width = 12
	// heading = 0
	// start = 375
	//
	// road = [
	//   { straight = 500 },
	//   { left = 180, radius = 80 },
	//   { straight = 500 },
	//   { left = 180, radius = 80 },
	// ]
}
