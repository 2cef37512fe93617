//go:build !js

package player

const soundSlack = 1
