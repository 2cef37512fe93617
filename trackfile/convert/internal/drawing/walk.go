package drawing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// page is what a drawing shows.
type page struct {
	outlines []*outline
	// faults has an error for each element that was left out because it cannot be read.
	faults     []error
	hasPicture bool
}

// setting is what an element inherits from those around it.
type setting struct {
	transform transform
	paint     paint
	port      complex128 // the size of which percentages are shares
	name      string
	depth     int
}

// walker draws the elements of a document on a page.
type walker struct {
	page
	doc    *document
	styles *styler
	// The counts of elements, points and bytes of attributes are kept within the limits.
	elements, points, text int
}

// draw returns what a document shows, in the units of its root.
func draw(doc *document) (*page, error) {
	const usualPort = 300 + 150i // as a browser has it
	w := &walker{doc: doc, styles: newStyler(doc)}
	m := measurer{element: doc.root}
	size := m.pair("width", "height", 0)
	hasSize := m.err == nil && real(size) > 0 && imag(size) > 0
	s := setting{transform: identity, paint: paint{fill: true}, port: usualPort}
	view, hasView := doc.root.viewBox()
	if hasSize {
		s.port = size
	}
	if hasView {
		s.port = view.size()
	}
	if hasView && hasSize {
		// Only a stretch matters, since the size on the page says nothing of the size on the ground.
		fit := fitView(view, size, doc.root.attributes["preserveAspectRatio"])
		s.transform = scaling(1, imag(fit.y)/real(fit.x))
	}
	if err := w.visit(doc.root, nil, s); err != nil {
		return nil, err
	}
	if hasView {
		// People leave sketches beside the page. If nothing is on it, though, the page is in the wrong place.
		view = box{s.transform.apply(view.min), s.transform.apply(view.max)}
		isOff := func(o *outline) bool { return !bounds(o.points).overlaps(view) }
		if shown := slices.DeleteFunc(slices.Clone(w.outlines), isOff); len(shown) > 0 {
			w.outlines = shown
		}
	}
	return &w.page, nil
}

// visit draws an element and its children. user is the use element that refers to it, or nil.
// The only error is that the drawing is beyond a limit.
func (w *walker) visit(e, user *element, s setting) error {
	style := w.styles.propertiesOf(e)
	w.elements++
	w.text += len(e.children)
	for _, value := range style {
		w.text += len(value)
	}
	for name, value := range e.attributes {
		w.text += len(name) + len(value)
	}
	s.depth++
	if w.elements > maxElements || w.text > maxText || s.depth > maxDepth || w.styles.work > maxStyleWork {
		return errTooComplex
	}
	if style["display"] == "none" || isZero(style["opacity"]) {
		return nil
	}
	own, err := parseTransform(style["transform"])
	if err != nil {
		w.leaveOut(e, err)
		return nil
	}
	s.transform = s.transform.after(own)
	s.paint = s.paint.with(style)
	if e != w.doc.root {
		s.name = cmp.Or(givenName(e.attributes["label"], e.title(), e.attributes["id"]), s.name)
	}

	switch e.tag {
	case "g", "a":
		return w.visitAll(e.children, s)
	case "svg", "symbol":
		return w.visitViewport(e, user, s)
	case "switch":
		return w.visitSwitch(e, s)
	case "use":
		return w.visitUse(e, s)
	case "image":
		w.hasPicture = true
		return nil
	}
	return w.visitShape(e, s) // Definitions, clip paths, markers, text and the like draw nothing there.
}

func (w *walker) leaveOut(e *element, cause error) {
	w.faults = append(w.faults, fmt.Errorf("line %d, in <%s>: %w", e.line, e.tag, cause))
}

func (w *walker) visitAll(elements []*element, s setting) error {
	for _, e := range elements {
		if err := w.visit(e, nil, s); err != nil {
			return err
		}
	}
	return nil
}

// visitViewport draws an svg element, or a symbol that is being used.
func (w *walker) visitViewport(e, user *element, s setting) error {
	if e == w.doc.root {
		return w.visitAll(e.children, s)
	}
	if e.tag == "symbol" && user == nil {
		return nil
	}
	m := measurer{element: e, port: s.port}
	s.transform = s.transform.after(translation(m.pair("x", "y", 0)))
	s.port = m.pair("width", "height", s.port)
	if user != nil {
		m.element = user
		s.port = m.pair("width", "height", s.port)
	}
	if m.err != nil {
		w.leaveOut(e, m.err)
		return nil //nolint:nilerr // the rest of the drawing is still read
	}
	if view, ok := e.viewBox(); ok {
		s.transform = s.transform.after(fitView(view, s.port, e.attributes["preserveAspectRatio"]))
		s.port = view.size()
	}
	return w.visitAll(e.children, s)
}

// visitSwitch draws the first of an element's children that needs no extension.
func (w *walker) visitSwitch(e *element, s setting) error {
	for _, child := range e.children {
		isDrawn := !slices.Contains([]string{"", "foreignObject", "title", "desc", "metadata"}, child.tag)
		if isDrawn && child.attributes["requiredExtensions"] == "" {
			return w.visit(child, nil, s)
		}
	}
	return nil
}

func (w *walker) visitUse(e *element, s setting) error {
	id, isLocal := strings.CutPrefix(strings.TrimSpace(e.attributes["href"]), "#")
	target := w.doc.byID[id]
	if !isLocal || target == nil {
		w.leaveOut(e, fmt.Errorf("it refers to %.40q, which is not in this file", id))
		return nil
	}
	m := measurer{element: e, port: s.port}
	s.transform = s.transform.after(translation(m.pair("x", "y", 0)))
	if m.err != nil {
		w.leaveOut(e, m.err)
		return nil //nolint:nilerr // the rest of the drawing is still read
	}
	return w.visit(target, e, s)
}

func (w *walker) visitShape(e *element, s setting) error {
	filled := s.paint.fill && !s.paint.clearFill
	stroked := s.paint.stroke && !s.paint.clearStroke
	if s.paint.hidden || !filled && !stroked {
		return nil
	}
	p := pen{count: w.points}
	fault := p.drawShape(&measurer{element: e, port: s.port})
	w.points = p.count
	if w.points > maxPoints {
		return errTooComplex
	}
	for _, o := range p.outlines {
		o.shape, o.name = w.elements, s.name
		o.filled, o.stroked = filled, stroked
		for i, at := range o.points {
			o.points[i] = s.transform.apply(at)
			if !isFinite(o.points[i]) {
				fault = errFarAway
			}
		}
	}
	if fault != nil {
		w.leaveOut(e, fault)
		return nil
	}
	w.outlines = append(w.outlines, p.outlines...)
	return nil
}

var errFarAway = errors.New("one of its points is absurdly far away")
