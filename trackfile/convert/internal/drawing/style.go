package drawing

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// properties are the values of style properties, by name.
type properties map[string]string

// usedProperties are the properties that affect what is read.
var usedProperties = []string{
	"display", "visibility", "opacity", "fill", "fill-opacity", "stroke", "stroke-opacity", "transform",
}

// rule is a rule of a style sheet, with a single selector.
type rule struct {
	// steps has the tags, .classes and #ids that the element must have, and then those for its ancestors.
	steps       [][]string
	specificity int
	properties  properties
}

// styler works out the properties of elements.
type styler struct {
	rules []rule // in order of rising priority
	known map[*element]properties
	work  int
}

func newStyler(doc *document) *styler {
	s := &styler{known: map[*element]properties{}}
	for _, sheet := range doc.sheets {
		s.addSheet(string(sheet.text))
	}
	slices.SortStableFunc(s.rules, func(a, b rule) int { return cmp.Compare(a.specificity, b.specificity) })
	return s
}

// addSheet adds the rules of a style sheet. It leaves out those within at-rules, such as the ones for printing.
func (s *styler) addSheet(text string) {
	parser := css.NewParser(parse.NewInputString(text), false)
	var current properties
	atRules := 0
	for len(s.rules) < maxElements {
		grammar, _, name := parser.Next()
		switch {
		case grammar == css.ErrorGrammar && !parser.HasParseError():
			return
		case grammar == css.BeginAtRuleGrammar:
			atRules++
		case grammar == css.EndAtRuleGrammar:
			atRules--
		case grammar == css.BeginRulesetGrammar && atRules == 0:
			current = properties{}
			for selector := range strings.SplitSeq(joinTokens(parser), ",") {
				s.addRule(selector, current)
			}
		case grammar == css.EndRulesetGrammar:
			current = nil
		case grammar == css.DeclarationGrammar && current != nil:
			current.set(string(name), joinTokens(parser))
		}
	}
}

// joinTokens returns the text of the selectors or the value that a parser has just read.
func joinTokens(parser *css.Parser) string {
	var text strings.Builder
	for _, token := range parser.Values() {
		text.Write(token.Data)
	}
	return text.String()
}

var (
	plainSelector = foreign.Pattern(`^[\pL\d_.#*>\s-]+$`)
	selectorPart  = foreign.Pattern(`[.#]?[\pL\d_-]+`)
)

// addRule adds a rule, unless its selector is of a kind that is not read. A child counts as any descendant.
func (s *styler) addRule(selector string, p properties) {
	if !isPlainSelector(selector) {
		return
	}
	r := rule{properties: p}
	for _, step := range slices.Backward(strings.Fields(strings.ReplaceAll(selector, ">", " "))) {
		r.steps = append(r.steps, selectorPart().FindAllString(step, -1))
	}
	r.specificity = 10_000*strings.Count(selector, "#") + 100*strings.Count(selector, ".") + len(r.steps)
	if len(r.steps) > 0 {
		s.rules = append(s.rules, r)
	}
}

// set sets a property, if it is one that is used.
func (p properties) set(name, value string) {
	value = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(value), "!important"))
	if value != "" && value != "inherit" && slices.Contains(usedProperties, name) {
		p[name] = value
	}
}

// propertiesOf returns the properties that an element sets, by its attributes, the style sheets and its own style.
func (s *styler) propertiesOf(e *element) properties {
	if p, ok := s.known[e]; ok {
		return p
	}
	p := properties{}
	s.known[e] = p
	for _, name := range usedProperties {
		p.set(name, e.attributes[name])
	}
	for _, r := range s.rules {
		if s.work <= maxStyleWork && len(r.properties) > 0 && s.matches(e, r) {
			maps.Copy(p, r.properties)
		}
		s.work++
	}
	parser := css.NewParser(parse.NewInputString(e.attributes["style"]), true)
	for {
		grammar, _, name := parser.Next()
		if grammar == css.ErrorGrammar && !parser.HasParseError() {
			return p
		}
		if grammar == css.DeclarationGrammar {
			p.set(string(name), joinTokens(parser))
		}
	}
}

// matches reports whether a rule applies to an element.
func (s *styler) matches(e *element, r rule) bool {
	if !s.hasAll(e, r.steps[0]) {
		return false
	}
	steps := r.steps[1:]
	for ancestor := e.parent; ancestor != nil && len(steps) > 0; ancestor = ancestor.parent {
		if s.hasAll(ancestor, steps[0]) {
			steps = steps[1:]
		}
	}
	return len(steps) == 0
}

// hasAll reports whether an element has all of some tags, .classes and #ids.
func (s *styler) hasAll(e *element, parts []string) bool {
	const bytesPerComparison = 16
	for _, part := range parts {
		s.work++
		var has bool
		switch part[0] {
		case '#':
			has = e.attributes["id"] == part[1:]
		case '.':
			classes := e.attributes["class"]
			s.work += len(classes) / bytesPerComparison
			has = strings.Contains(classes, part[1:]) && slices.Contains(strings.Fields(classes), part[1:])
		default:
			has = e.tag == part
		}
		if !has {
			return false
		}
	}
	return true
}

// paint is the part of a style that an element passes on to its children.
type paint struct{ hidden, fill, stroke, clearFill, clearStroke bool }

// with returns the paint as an element's properties change it.
func (p paint) with(changes properties) paint {
	for name, value := range changes {
		switch name {
		case "visibility":
			p.hidden = value == "hidden" || value == "collapse"
		case "fill":
			p.fill = value != "none" && value != "transparent"
		case "stroke":
			p.stroke = value != "none" && value != "transparent"
		case "fill-opacity":
			p.clearFill = isZero(value)
		case "stroke-opacity":
			p.clearStroke = isZero(value)
		}
	}
	return p
}

// isZero reports whether text starts with the number 0.
func isZero(text string) bool {
	s := scanner{text: text}
	return s.number() == 0 && s.err == nil
}

// isPlainSelector reports whether a selector is of the few kinds that are understood, and is not absurdly long.
func isPlainSelector(selector string) bool {
	const longest = 200
	return len(selector) <= longest && plainSelector().MatchString(selector)
}
