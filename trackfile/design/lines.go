package design

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// findLines returns the line number of every key and list item in some TOML, by path. It goes as
// far as the text can be parsed. The decoder does not keep positions, so this is a separate pass.
func findLines(text []byte) map[string]int {
	f := lineFinder{lines: map[string]int{}}
	for offset, c := range text {
		if c == '\n' {
			f.newlines = append(f.newlines, offset)
		}
	}
	var parser unstable.Parser
	parser.Reset(text)
	table := ""
	listLengths := map[string]int{}
	for parser.NextExpression() {
		node := parser.Expression()
		switch node.Kind {
		case unstable.Table: // This is a header such as [gears].
			table, _ = f.noteKey("", node)
		case unstable.ArrayTable: // This is a header such as [[road]], which starts an item of a list.
			list, key := f.noteKey("", node)
			table = list + "." + strconv.Itoa(listLengths[list])
			listLengths[list]++
			f.note(table, key)
		default:
			f.visit(table, node)
		}
	}
	return f.lines
}

// lineFinder collects the line numbers of the nodes of a TOML syntax tree.
type lineFinder struct {
	newlines []int // newlines holds the offset of each line's end.
	lines    map[string]int
}

// note records a node's line as that of a path, unless the path already has one.
func (f *lineFinder) note(path string, node *unstable.Node) {
	if node.Raw.Length == 0 || f.lines[path] != 0 {
		return
	}
	linesBefore, _ := slices.BinarySearch(f.newlines, int(node.Raw.Offset))
	f.lines[path] = linesBefore + 1
}

// noteKey records each part of a node's key, which may be dotted. It returns the path of the
// whole key, and the node of its last part.
func (f *lineFinder) noteKey(parent string, node *unstable.Node) (path string, last *unstable.Node) {
	path = parent
	for parts := node.Key(); parts.Next(); {
		last = parts.Node()
		path = strings.TrimPrefix(path+"."+string(last.Data), ".")
		f.note(path, last)
	}
	return path, last
}

// visit records a node and everything within it.
func (f *lineFinder) visit(path string, node *unstable.Node) {
	if node.Kind == unstable.KeyValue {
		path, _ = f.noteKey(path, node)
		node = node.Value()
	}
	f.note(path, node)
	children := node.Children()
	for i := 0; children.Next(); i++ {
		childPath := path
		if node.Kind == unstable.Array {
			childPath += "." + strconv.Itoa(i)
		}
		f.visit(childPath, children.Node())
	}
}
