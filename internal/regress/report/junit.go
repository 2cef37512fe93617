package report

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/revs-emu/revs/internal/regress"
)

// junitCounts are the totals of one suite, or of all of them.
type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

// junitTime is real time, which is written in seconds.
type junitTime time.Duration

func (t junitTime) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%.3f", time.Duration(t).Seconds()), nil
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Time   junitTime    `xml:"time,attr,omitempty"`
	Suites []junitSuite `xml:"testsuite"`
}

// junitSuite is one track.
type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Time   junitTime   `xml:"time,attr"`
	Cases  []junitCase `xml:"testcase"`
	Output string      `xml:"system-out,omitempty"`
}

// junitCase is one step of a track's test. It has passed if all three pointers are nil.
type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Time    junitTime     `xml:"time,attr"`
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

// JUnit writes results as JUnit XML, with a suite for each track and a case for each step.
func JUnit(out io.Writer, results []*regress.Result) error {
	var all junitSuites
	for _, r := range results {
		suite := newSuite(r)
		all.Suites = append(all.Suites, suite)
		all.Time += suite.Time
		for _, c := range suite.Cases {
			all.add(c)
		}
	}
	if _, err := io.WriteString(out, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(out)
	encoder.Indent("", "  ")
	if err := encoder.Encode(all); err != nil {
		return err
	}
	_, err := io.WriteString(out, "\n")
	return err
}

func newSuite(r *regress.Result) junitSuite {
	suite := junitSuite{
		Name:   suiteName(r),
		Time:   junitTime(r.Elapsed),
		Output: strings.Join(slices.Concat(facts(r), r.Notes), "\n"),
	}
	for _, step := range r.Steps {
		c := newCase(suite.Name, step, r.Failures)
		c.Time = junitTime(r.StepTimes[step.Name])
		suite.Cases = append(suite.Cases, c)
	}
	if r.Error != "" {
		problem := &junitProblem{Message: r.Error, Type: "error"}
		suite.Cases = append(suite.Cases, junitCase{Class: suite.Name, Name: "run", Error: problem})
	}
	for _, c := range suite.Cases {
		suite.add(c)
	}
	return suite
}

// newCase returns the case for a step. A case can have only one failure, so that takes its message from
// the step's first, and lists them all in its text.
func newCase(class string, step regress.Step, failures []*regress.Failure) junitCase {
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
		c.Failure.Text += headline(f) + "\n"
		for _, detail := range details(f) {
			c.Failure.Text += detail + "\n"
		}
	}
	return c
}

// suiteName returns the name of a track's file, with its engine if it has been tested in several.
func suiteName(r *regress.Result) string {
	if inEngine := " on " + r.Engine; r.From != "" && strings.HasSuffix(r.Name, inEngine) {
		return r.From + inEngine
	}
	return cmp.Or(r.From, r.Name)
}
