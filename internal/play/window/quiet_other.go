//go:build !unix

package window

func muteStderr() (restore func()) { return func() {} }
