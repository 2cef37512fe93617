package console

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/debug"
)

// This file has the commands that print values.

// valueFormats are the letters that may follow "print/".
const valueFormats = "xzduotca"

func printCommands() []command {
	return []command{
		{
			names:  "print p inspect",
			usage:  "EXPRESSION",
			help:   "Shows a value, and for a symbol what is there. print/x and so on choose a format",
			run:    printValue,
			suffix: true,
		},
		{
			names:  "output",
			usage:  "EXPRESSION",
			help:   "Does the same, but does not keep the value as $",
			run:    output,
			suffix: true,
		},
		{
			names:  "printf",
			usage:  `"FORMAT", EXPRESSION, ...`,
			help:   "Prints values as C does",
			run:    printFormatted,
			yields: true,
		},
		{
			names:  "display",
			usage:  "[EXPRESSION]",
			help:   "Shows a value at every stop. It takes the formats of print and of x",
			run:    addDisplay,
			suffix: true,
			yields: true,
		},
		{names: "undisplay", usage: "[N...]", help: "Removes some displays, or all", run: undisplay, yields: true},
	}
}

func printValue(c *Console, in call) error {
	if in.args == "" {
		in.args = "$"
	}
	if err := output(c, in); err != nil {
		return err
	}
	value, err := c.Debugger.Eval.Evaluate(in.args)
	c.Debugger.Eval.TakeNotes() // They have just been printed.
	c.Debugger.Eval.Remember(value)
	return err
}

func output(c *Console, in call) error {
	text, err := valueText(c.Debugger, in.suffix, in.args)
	if err != nil {
		return err
	}
	if c.frameDepth() > 0 && c.Debugger.Eval.ReadsRegisters(in.args) {
		c.note("registers are the processor's own, whichever frame is selected.")
	}
	c.println(text)
	return nil
}

// valueText returns an expression's value in one of valueFormats, or in the usual way if format is empty.
func valueText(d *debug.Debugger, format, expression string) (string, error) {
	if format == "" {
		return d.Eval.ValueText(expression)
	}
	if len(format) != 1 || !strings.Contains(valueFormats, format) {
		return "", fmt.Errorf(`/%s is not a format for a value: those are x, z, d, u, o, t, c and a; `+
			`"x/%[1]s" shows memory`, format)
	}
	n, err := d.Eval.Evaluate(expression)
	if err != nil {
		return "", err
	}
	if symbol, ok := d.Symbols.Lookup(expression); ok && int(symbol.Start) == n && format != "a" {
		d.Eval.Note("%s is read as its address; *%[1]s is the byte that is there.", expression)
	}
	return formatValue(d, format[0], n), nil
}

// formatValue writes a number in one of valueFormats.
func formatValue(d *debug.Debugger, format byte, n int) string {
	switch format {
	case 'd':
		return strconv.Itoa(n)
	case 'u':
		return strconv.FormatUint(unsigned(n), 10)
	case 'o':
		return fmt.Sprintf("%#o", unsigned(n))
	case 't':
		return fmt.Sprintf("%b", unsigned(n))
	case 'c':
		if b := byte(n); b < ' ' || b > '~' {
			return fmt.Sprintf(`%d '\%03o'`, b, b)
		}
		return fmt.Sprintf("%d %[1]q", byte(n))
	case 'a':
		return d.Inspect.Label(uint16(n))
	default:
		return fmt.Sprintf("&%02X", unsigned(n))
	}
}

// unsigned returns a negative number's two's complement in a byte or a word, if it fits in one.
func unsigned(n int) uint64 {
	switch {
	case n >= 0 || n < math.MinInt16:
		return uint64(n)
	case n >= math.MinInt8:
		return uint64(uint8(n))
	default:
		return uint64(uint16(n))
	}
}

var (
	printfArguments = regexp.MustCompile(`^"((?:\\.|[^"\\])*)"\s*(?:,(.*))?$`)
	// conversion has the flags and sizes as its first group, and the letter as its second.
	conversion = regexp.MustCompile(`%([-+ #0]*\d{0,3}(?:\.\d{1,3})?)[hl]*(.?)`)
	// listItem matches an expression in a list, in which a comma may be a character in quotes.
	listItem = regexp.MustCompile(`('(\\.|[^'])*'|[^,])+`)
	escapes  = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\"`, `"`, `\\`, `\`)
)

func printFormatted(c *Console, in call) error {
	match := printfArguments.FindStringSubmatch(in.args)
	if match == nil {
		return errUsage
	}
	expressions := listItem.FindAllString(match[2], -1)
	var failure error
	text := conversion.ReplaceAllStringFunc(escapes.Replace(match[1]), func(spec string) string {
		if spec == "%%" {
			return "%"
		}
		if len(expressions) == 0 {
			failure = errors.New("the format has more conversions than there are values")
			return ""
		}
		converted, err := convert(c.Debugger, spec, expressions[0])
		expressions = expressions[1:]
		failure = errors.Join(failure, err)
		return converted
	})
	if failure != nil {
		return failure
	}
	if len(expressions) > 0 {
		return errors.New("there are more values than the format has conversions")
	}
	c.print(text)
	return nil
}

// convert carries out one of printf's conversions, such as "%02x".
func convert(d *debug.Debugger, spec, expression string) (string, error) {
	match := conversion.FindStringSubmatch(spec)
	flags, letter := "%"+match[1], match[2]
	n, err := d.Eval.Evaluate(expression)
	if err != nil {
		return "", err
	}
	switch letter {
	case "d", "i":
		return fmt.Sprintf(flags+"d", n), nil
	case "u":
		return fmt.Sprintf(flags+"d", unsigned(n)), nil
	case "x", "X", "o", "b":
		return fmt.Sprintf(flags+letter, unsigned(n)), nil
	case "c":
		return fmt.Sprintf(flags+"c", byte(n)), nil
	case "s":
		return fmt.Sprintf(flags+"s", stringAt(d, uint16(n))), nil
	default:
		return "", fmt.Errorf("%s is not a conversion: those are %%d, %%u, %%x, %%X, %%o, %%b, %%c and %%s", spec)
	}
}
