package report

import (
	"cmp"
	"encoding/xml"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/regress"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites suiteStream `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases  []junitCase `xml:"testcase"`
	Output string      `xml:"system-out,omitempty"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Skipped *struct{}     `xml:"skipped"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr"`
	Text    string `xml:",chardata"`
}

func (n *junitCounts) add(c junitCase) {
	n.Tests++
	switch {
	case c.Failure != nil:
		n.Failures++
	case c.Error != nil:
		n.Errors++
	case c.Skipped != nil:
		n.Skipped++
	}
}

// JUnit writes a suite for each track, with a case for each step. It goes through
// the results twice, since the totals come first.
func JUnit(out io.Writer, results iter.Seq[*regress.Result]) error {
	var all junitSuites
	for r := range results {
		for _, c := range newSuite(r).Cases {
			all.add(c)
		}
	}
	all.Suites = suiteStream(results)
	encoder := xml.NewEncoder(out)
	encoder.Indent("", "  ")
	_, err := io.WriteString(out, xml.Header)
	if err == nil {
		err = encoder.Encode(all)
	}
	if err == nil {
		_, err = io.WriteString(out, "\n")
	}
	return err
}

// suiteStream is written as an element for each result.
type suiteStream iter.Seq[*regress.Result]

func (results suiteStream) MarshalXML(encoder *xml.Encoder, start xml.StartElement) error {
	for r := range results {
		if err := encoder.EncodeElement(newSuite(r), start); err != nil {
			return err
		}
	}
	return nil
}

func newSuite(r *regress.Result) junitSuite {
	suite := junitSuite{Name: cmp.Or(r.From, r.Name), Output: strings.Join(slices.Concat(facts(r), r.Notes), "\n")}
	for _, step := range r.Steps {
		suite.Cases = append(suite.Cases, junitStep(suite.Name, step, r.Failures))
	}
	if r.Error != "" {
		suite.Cases = append(suite.Cases, junitCase{Class: suite.Name, Name: "run", Error: &junitProblem{Message: r.Error, Type: "error"}})
	}
	for _, c := range suite.Cases {
		suite.add(c)
	}
	return suite
}

func junitStep(class string, step regress.Step, failures []*regress.Failure) junitCase {
	c := junitCase{Class: class, Name: step.Name}
	if step.Status == regress.Skipped {
		c.Skipped = &struct{}{}
	}
	for _, f := range failures {
		if f.Step != step.Name {
			continue
		}
		if c.Failure == nil {
			c.Failure = &junitProblem{Message: f.Message, Type: f.Kind}
		}
		c.Failure.Text += strings.Join(append([]string{headline(f)}, details(f)...), "\n") + "\n"
	}
	return c
}
