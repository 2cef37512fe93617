// Command fill downloads the outside files into the test cache.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/revs-emu/revs/internal/library/download"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

func main() {
	log.SetFlags(0)
	entries := outside.Manifest()
	if err := outside.Fill(context.Background(), download.GitHub, outside.Dir(), entries, os.Stderr); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("All %d files are in %s\n", len(entries), outside.Dir())
}
