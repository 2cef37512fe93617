package drawing

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/markup"
)

const svgNamespace = "http://www.w3.org/2000/svg"

// element is an element of the XML.
type element struct {
	// tag is "" for an element of another namespace.
	tag        string
	attributes map[string]string
	children   []*element
	parent     *element
	text       []byte // kept only for titles and style sheets
	line       int
}

// document is a drawing's tree of elements.
type document struct {
	root   *element
	byID   map[string]*element
	sheets []*element
}

func isSpaceOrControl(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) }

// title returns the name of the drawing, or "".
func (d *document) title() string { return givenName(d.root.title()) }

// title returns the text of an element's title, or "" if it has none that is short enough for a name.
func (e *element) title() string {
	const maxLength = 500
	for _, child := range e.children {
		if child.tag == "title" && len(child.text) <= maxLength {
			return strings.TrimSpace(string(child.text))
		}
	}
	return ""
}

var entityDeclaration = foreign.Pattern(`<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')`)

// declaredEntities returns the entities that a prolog declares, as Illustrator does for namespaces and styles.
// An entity within another is not expanded, and nor is one that names a file.
func declaredEntities(prolog, body string) (map[string]string, error) {
	entities := map[string]string{}
	for _, match := range entityDeclaration().FindAllStringSubmatch(prolog, maxElements) {
		entities[match[1]] = match[2] + match[3]
	}
	added := 0
	for reference := range strings.SplitSeq(body, "&") {
		name, _, _ := strings.Cut(reference, ";")
		added += len(entities[name])
		if added > maxText {
			return nil, fmt.Errorf("its entities expand to more than the limit of %d MiB", maxText>>20)
		}
	}
	return entities, nil
}

// parseDocument reads the XML of a drawing. It ignores anything after the root element.
func parseDocument(text string) (*document, error) {
	prolog, body := markup.Split(text)
	entities, err := declaredEntities(prolog, body)
	if err != nil {
		return nil, err
	}
	decoder, _ := markup.NewDecoder(prolog, body)
	decoder.Entity = entities

	doc := &document{byID: map[string]*element{}}
	var open *element
	depth, count := 0, 0
	for doc.root == nil || open != nil {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if err != nil {
			return nil, damaged(line, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			count++
			if depth > maxDepth || count > maxElements {
				return nil, errTooComplex
			}
			open = doc.add(token, open, line)
		case xml.EndElement:
			depth--
			open = open.parent
		case xml.CharData:
			if open != nil && (open.tag == "title" || open.tag == "style") {
				open.text = append(open.text, token...)
			}
		}
	}
	return doc, nil
}

// damaged returns the error for XML that cannot be read.
func damaged(line int, err error) error {
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		line, cause = syntax.Line, syntax.Msg
	} else if errors.Is(err, io.EOF) {
		cause = "there is no svg element"
	}
	return fmt.Errorf("line %d: the drawing is damaged or cut short (%s); save it again", line, cause)
}

// add adds an element to its parent, which is nil for the root, and returns it.
func (d *document) add(start xml.StartElement, parent *element, line int) *element {
	e := &element{attributes: map[string]string{}, parent: parent, line: line}
	if parent == nil || start.Name.Space == svgNamespace || start.Name.Space == "" ||
		start.Name.Space == d.root.attributes["xmlns"] {
		e.tag = start.Name.Local
	}
	for _, a := range start.Attr {
		// Of the attributes in other namespaces, only XLink's href and Inkscape's label matter.
		if a.Name.Space == "" || a.Name.Local == "href" || a.Name.Local == "label" {
			e.attributes[a.Name.Local] = a.Value
		}
	}
	if id := e.attributes["id"]; id != "" && d.byID[id] == nil {
		d.byID[id] = e
	}
	if e.tag == "style" {
		d.sheets = append(d.sheets, e)
	}
	if parent == nil {
		d.root = e
	} else {
		parent.children = append(parent.children, e)
	}
	return e
}
