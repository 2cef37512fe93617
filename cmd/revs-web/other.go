//go:build !js

// Command revs-web is the player for a browser. "make web" builds it, with its page.
package main

import "log"

func main() { log.Fatal(`revs-web runs only in a browser; "make web" builds it`) }
