package replay

import (
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/textfile"
)

// MaxSeconds is the length of the longest recording.
const MaxSeconds = 40_000

// maxEvents bounds the memory that a recording takes.
const maxEvents = 4_000_000

type parser struct {
	Recording
	now   uint64
	ended bool
}

// Parse reads a recording. name is for errors.
func Parse(name string, data []byte) (*Recording, error) {
	var p parser
	if err := format.Read(name, data, p.line); err != nil {
		return nil, err
	} else if (p.From != 0 || p.Splits != nil) && (p.State == nil || !p.ended) {
		return nil, fmt.Errorf("%s has been cut short: it lacks its state or its end", name)
	}
	return &p.Recording, nil
}

func (p *parser) line(word, rest string) (err error) {
	if known, err := p.ReadLine(word, rest); known {
		return err
	}
	switch {
	case word == "practice" && rest == "":
		p.Practice = true
		return nil
	case p.ended:
		return errors.New("this comes after the end")
	case word == "from" || word == "state" || word == "splits":
		return p.saved(word, rest)
	}
	if p.now, err = p.time(word); err != nil {
		return err
	}
	return p.action(rest)
}

// saved reads the lines that only revs itself writes.
func (p *parser) saved(word, rest string) (err error) {
	const fromBits, splitBits, mostSplits = 52, 24, 1 << 16
	switch word {
	case "from":
		if p.From, err = strconv.ParseUint(rest, 10, fromBits); len(p.Events) > 0 {
			return errors.New("this comes after an input")
		}
		p.now = p.From
	case "state":
		p.State, err = base64.StdEncoding.AppendDecode(p.State, []byte(rest))
	default:
		for digits := range strings.FieldsSeq(rest) {
			n, bad := strconv.ParseUint(digits, 10, splitBits)
			if p.Splits = append(p.Splits, time.Duration(n)*hundredth); bad != nil || len(p.Splits) > mostSplits {
				return errors.New("these splits are damaged")
			}
		}
	}
	if err != nil {
		return fmt.Errorf("this %s line is damaged", word)
	}
	return nil
}

// ParseInputs reads what follows the time in a line of a recording.
func ParseInputs(text string) (inputs []Input, err error) {
	var p parser
	if err := p.action(text); err != nil {
		return nil, err
	}
	for _, e := range p.Events {
		inputs = append(inputs, e.Input)
	}
	return inputs, nil
}

func (p *parser) action(rest string) error {
	switch verb, rest := textfile.Cut(rest); strings.ToLower(verb) {
	case "press":
		return p.switches(rest, true)
	case "release":
		return p.switches(rest, false)
	case "axis":
		return p.axis(rest)
	case "type":
		return p.text(rest)
	case "end":
		p.End, p.ended = p.now, true
		return nil
	default:
		return fmt.Errorf("after the time comes press, release, axis, type or end, not %s", textfile.Quote(verb))
	}
}

// time reads cycles, or seconds with an s, from the start or after a + from the line before.
func (p *parser) time(word string) (uint64, error) {
	digits, relative := strings.CutPrefix(word, "+")
	digits, inSeconds := strings.CutSuffix(digits, "s")
	cycles, err := strconv.ParseFloat(digits, 64)
	if err != nil || strings.Trim(digits, "0123456789.") != "" || !inSeconds && strings.Contains(digits, ".") {
		return 0, fmt.Errorf("%s is not a time; write cycles as 5000000, seconds as 2.5s, or a delay as +0.2s", textfile.Quote(word))
	}
	if inSeconds {
		cycles = math.Round(cycles * bbc.ClockRate)
	}
	if relative {
		cycles += float64(p.now)
	}
	switch {
	case cycles > float64(p.From)+MaxSeconds*bbc.ClockRate:
		return 0, fmt.Errorf("%s is past the limit of %d seconds", textfile.Quote(word), MaxSeconds)
	case uint64(cycles) < p.now:
		return 0, fmt.Errorf("%s is earlier than the line before, at cycle %d (%.3fs)", word, p.now, float64(p.now)/bbc.ClockRate)
	}
	return uint64(cycles), nil
}

func (p *parser) add(in Input) error {
	if len(p.Events) == maxEvents {
		return fmt.Errorf("there are more than the limit of %d inputs", maxEvents)
	}
	p.Events = append(p.Events, Event{p.now, in})
	return nil
}

func (p *parser) switches(names string, down bool) error {
	if names == "" {
		return errors.New("name a key, as in: press t")
	}
	for name := range strings.FieldsSeq(names) {
		in, err := parseSwitch(name, down)
		if err == nil {
			err = p.add(in)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) axis(rest string) error {
	first, second := textfile.Cut(rest)
	axis, badAxis := strconv.ParseUint(first, 10, 2)
	value, badValue := strconv.ParseUint(second, 10, 16)
	if badAxis != nil || badValue != nil {
		return errors.New("axis takes an axis from 0 to 3 and a value from 0 to 65535, as in: axis 0 32768")
	}
	return p.add(Input{Axis, byte(axis), uint16(value)})
}

func (p *parser) text(quoted string) error {
	text, err := strconv.Unquote(quoted)
	if err != nil {
		return errors.New(`type takes text in double quotes, as in: type "20\n"`)
	}
	for _, char := range text {
		if _, _, ok := bbc.KeyFor(char); !ok {
			return fmt.Errorf("the BBC Micro has no key for %+q", char)
		}
		if err := p.add(Input{Kind: Type, Value: uint16(char)}); err != nil {
			return err
		}
	}
	return nil
}
