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

// parser builds a recording from its lines.
type parser struct {
	Recording
	now   uint64 // the cycle of the latest line
	ended bool   // the end line has been read
}

// Parse reads a recording. name is its file's name, for errors.
func Parse(name string, data []byte) (*Recording, error) {
	var p parser
	if err := format.Read(name, data, p.readLine); err != nil {
		return nil, err
	}
	// A state or a best lap is always written with its end line, so a missing end shows that it was cut short.
	isSaved := p.From != 0 || p.Splits != nil
	if isSaved && (p.State == nil || !p.ended) {
		return nil, fmt.Errorf("%s has been cut short: it lacks its state or its end", name)
	}
	return &p.Recording, nil
}

// ParseInputs reads the part of a recording's line that follows the time, such as "press s".
func ParseInputs(text string) ([]Input, error) {
	var p parser
	if err := p.readAction(text); err != nil {
		return nil, err
	}
	var inputs []Input
	for _, e := range p.Events {
		inputs = append(inputs, e.Input)
	}
	return inputs, nil
}

// readLine reads one line, given its first word and the rest.
func (p *parser) readLine(word, rest string) error {
	if known, err := p.ReadLine(word, rest); known {
		return err
	}
	switch {
	case word == "practice" && rest == "":
		p.Practice = true
		return nil
	case p.ended:
		return errors.New("this comes after the end")
	case word == "from":
		return p.readFrom(rest)
	case word == "state":
		return p.readState(rest)
	case word == "splits":
		return p.readSplits(rest)
	}
	cycle, err := p.parseTime(word)
	if err != nil {
		return err
	}
	p.now = cycle
	return p.readAction(rest)
}

// readFrom reads the cycle on which the state was saved.
func (p *parser) readFrom(digits string) error {
	const cycleBits = 52 // parseTime works in float64, which holds such a number exactly.
	if len(p.Events) > 0 {
		return errors.New("this comes after an input")
	}
	cycle, err := strconv.ParseUint(digits, 10, cycleBits)
	if err != nil {
		return errors.New("this from line is damaged")
	}
	p.From = cycle
	p.now = cycle
	return nil
}

// readState reads the next part of the state.
func (p *parser) readState(encoded string) error {
	state, err := base64.StdEncoding.AppendDecode(p.State, []byte(encoded))
	if err != nil {
		return errors.New("this state line is damaged")
	}
	p.State = state
	return nil
}

// readSplits reads the next of a lap's splits.
func (p *parser) readSplits(numbers string) error {
	const (
		splitBits = 24
		maxSplits = 1 << 16
	)
	for digits := range strings.FieldsSeq(numbers) {
		n, err := strconv.ParseUint(digits, 10, splitBits)
		if err != nil || len(p.Splits) == maxSplits {
			return errors.New("these splits are damaged")
		}
		p.Splits = append(p.Splits, time.Duration(n)*splitUnit)
	}
	return nil
}

// readAction reads the part of a line that follows the time.
func (p *parser) readAction(text string) error {
	verb, rest := textfile.Cut(text)
	switch strings.ToLower(verb) {
	case "press":
		return p.readSwitches(rest, true)
	case "release":
		return p.readSwitches(rest, false)
	case "axis":
		return p.readAxis(rest)
	case "type":
		return p.readTyping(rest)
	case "end":
		p.End = p.now
		p.ended = true
		return nil
	default:
		return fmt.Errorf("after the time comes press, release, axis, type or end, not %s", textfile.Quote(verb))
	}
}

// parseTime returns the cycle that a line's time means. A time is in cycles, or in seconds if it ends with
// "s". It counts from switching on, or from the line before if it starts with "+".
func (p *parser) parseTime(word string) (uint64, error) {
	digits, relative := strings.CutPrefix(word, "+")
	digits, inSeconds := strings.CutSuffix(digits, "s")
	cycles, err := strconv.ParseFloat(digits, 64)
	plainDecimal := strings.Trim(digits, "0123456789.") == "" // ParseFloat also takes signs, "Inf" and "NaN".
	fractionalCycles := !inSeconds && strings.Contains(digits, ".")
	if err != nil || !plainDecimal || fractionalCycles {
		return 0, fmt.Errorf("%s is not a time; write cycles as 5000000, seconds as 2.5s, or a delay as +0.2s",
			textfile.Quote(word))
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
		return 0, fmt.Errorf("%s is earlier than the line before, at cycle %d (%.3fs)",
			word, p.now, float64(p.now)/bbc.ClockRate)
	}
	return uint64(cycles), nil
}

// add appends an input on the current cycle.
func (p *parser) add(in Input) error {
	if len(p.Events) == maxEvents {
		return fmt.Errorf("there are more than the limit of %d inputs", maxEvents)
	}
	p.Events = append(p.Events, Event{p.now, in})
	return nil
}

// readSwitches reads the names of keys and fire buttons to press or release.
func (p *parser) readSwitches(names string, down bool) error {
	if names == "" {
		return errors.New("name a key, as in: press t")
	}
	for name := range strings.FieldsSeq(names) {
		in, err := parseSwitch(name, down)
		if err != nil {
			return err
		}
		if err := p.add(in); err != nil {
			return err
		}
	}
	return nil
}

// readAxis reads the number of a joystick's axis, and its value.
func (p *parser) readAxis(rest string) error {
	const axisBits, valueBits = 2, 16
	first, second := textfile.Cut(rest)
	axis, badAxis := strconv.ParseUint(first, 10, axisBits)
	value, badValue := strconv.ParseUint(second, 10, valueBits)
	if badAxis != nil || badValue != nil {
		return errors.New("axis takes an axis from 0 to 3 and a value from 0 to 65535, as in: axis 0 32768")
	}
	return p.add(Input{Kind: Axis, Which: byte(axis), Value: uint16(value)})
}

// readTyping reads quoted text to type, and adds an input for each character.
func (p *parser) readTyping(quoted string) error {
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
