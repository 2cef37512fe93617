package media_test

import (
	"fmt"
	"log"

	"github.com/revs-emu/revs/bbc/media"
)

// This example makes a disc image, cuts off its end, and reads back what is left.
func Example() {
	image, err := media.MakeDisc("DEMO", []media.File{
		{Name: "README", Load: 0x1900, Data: []byte("Drive carefully.")},
		{Name: "TRACK", Load: 0x70DB, Data: make([]byte, 1000)},
	})
	if err != nil {
		log.Fatal(err)
	}

	var reader media.Reader
	files, err := reader.Unpack("demo.ssd", image[:1024])
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range files {
		if file.Damage != nil {
			fmt.Printf("%s is damaged: %v\n", file.Path(), file.Damage)
			continue
		}
		kind, _ := media.Describe(file.Data)
		fmt.Printf("%s is %s, and loads at &%04X\n", file.Path(), kind, file.Load)
	}
	// Output:
	// demo.ssd:README is a text file, and loads at &1900
	// demo.ssd:TRACK is damaged: the disc image ends after 256 of its 1000 bytes
}
