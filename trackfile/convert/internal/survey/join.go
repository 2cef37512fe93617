package survey

import (
	"regexp"
	"slices"
)

var pitLaneName = regexp.MustCompile(`(?i)\bpit ?lane\b`)

func (p path) isPitLane() bool { return pitLaneName.MatchString(p.name) }
func (p path) isClosed() bool  { return p.start() == p.end() }

// joinPaths joins each open path to those that follow on from it, since a map stores a road as many short ways.
// It never joins a pit lane to anything.
func joinPaths(paths []path) []path {
	paths = slices.DeleteFunc(paths, func(p path) bool { return len(p.points) < 2 })
	for i := 0; i < len(paths); i++ {
		for !paths[i].isClosed() && !paths[i].isPitLane() {
			next := continuation(paths, i)
			if next < 0 {
				break
			}
			paths[i].points = append(paths[i].points, paths[next].points[1:]...)
			paths = slices.Delete(paths, next, next+1)
			if next < i {
				i--
			}
		}
	}
	return paths
}

// continuation returns the index of an open path that starts where paths[i] ends, or -1 if there is none.
// At a fork it takes the first path that has the same name, or else simply the first.
func continuation(paths []path, i int) int {
	first := -1
	for j, p := range paths {
		if j == i || p.start() != paths[i].end() || p.isClosed() || p.isPitLane() {
			continue
		}
		if p.name == paths[i].name {
			return j
		}
		if first < 0 {
			first = j
		}
	}
	return first
}
