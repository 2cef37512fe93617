package report

import (
	"cmp"
	"encoding/xml"
	"io"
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
	Suites []junitSuite `xml:"testsuite"`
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

// JUnit writes a suite for each track, with a case for each step.
func JUnit(out io.Writer, results []*regress.Result) error {
	var all junitSuites
	for _, r := range results {
		suite := junitSuite{Name: cmp.Or(r.From, r.Name), Output: strings.Join(slices.Concat(facts(r), r.Notes), "\n")}
		for _, step := range r.Steps {
			suite.Cases = append(suite.Cases, junitStep(suite.Name, step, r.Failures))
		}
		if r.Error != "" {
			suite.Cases = append(suite.Cases, junitCase{Class: suite.Name, Name: "run", Error: &junitProblem{Message: r.Error, Type: "error"}})
		}
		for _, c := range suite.Cases {
			suite.add(c)
			all.add(c)
		}
		all.Suites = append(all.Suites, suite)
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = io.WriteString(out, xml.Header+string(text)+"\n")
	}
	return err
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
