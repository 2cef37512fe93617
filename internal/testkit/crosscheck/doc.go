// Package crosscheck compares revs with jsbeeb, an emulator that shares no code
// with it. It holds only tests, behind the build tag "crosscheck"; run them
// with "make crosscheck".
package crosscheck
