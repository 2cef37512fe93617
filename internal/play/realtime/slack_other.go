//go:build !js

package realtime

const soundSlack = 1
