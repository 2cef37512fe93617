package asm

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota // stands for the end of a statement
	tokenName
	tokenNumber
	tokenString
	tokenMark // an operator or other punctuation
)

type token struct {
	kind  tokenKind
	text  string  // as written; a string's text is without its quotes
	word  string  // a mark, or a name in capitals, for matching against keywords
	value float64 // the value of a number
}

// String describes the token for an error message.
func (t token) String() string {
	if t.kind == tokenEnd {
		return "the end of the statement"
	}
	return strconv.Quote(t.text)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// isLetter reports whether c can start a name.
func isLetter(c byte) bool { return c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// wordLength returns the number of letters and digits at the start of s.
func wordLength(s string) int {
	n := 0
	for n < len(s) && (isLetter(s[n]) || isDigit(s[n])) {
		n++
	}
	return n
}

// lex splits one line into tokens, dropping its comment.
func lex(line string) ([]token, error) {
	var tokens []token
	for {
		line = strings.TrimLeftFunc(line, unicode.IsSpace)
		if line == "" || line[0] == '\\' || line[0] == ';' {
			return tokens, nil
		}
		t, n, err := lexOne(line)
		if err != nil {
			return nil, err
		}
		tokens = append(tokens, t)
		line = line[n:]
	}
}

// lexOne returns the token at the start of s, and its length in bytes.
func lexOne(s string) (t token, length int, err error) {
	switch c := s[0]; {
	case isLetter(c):
		n := wordLength(s)
		if n < len(s) && s[n] == '%' { // as in BBC BASIC's integer variables
			n++
		}
		return token{kind: tokenName, text: s[:n], word: strings.ToUpper(s[:n])}, n, nil
	case c == '&' || c == '$':
		return lexInteger(s, 1, 16, "hexadecimal")
	case strings.HasPrefix(s, "0x"):
		return lexInteger(s, 2, 16, "hexadecimal")
	case c == '%':
		return lexInteger(s, 1, 2, "binary")
	case isDigit(c) || c == '.' && len(s) > 1 && isDigit(s[1]):
		return lexDecimal(s)
	case c == '"':
		return lexString(s)
	case c == '\'':
		if len(s) < len("'A'") || s[2] != '\'' || s[1] >= utf8.RuneSelf {
			return t, 0, errors.New("write a character as one ASCII character in single quotes: 'A'")
		}
		return token{kind: tokenNumber, text: s[:3], value: float64(s[1])}, 3, nil
	}
	for _, mark := range marks {
		if strings.HasPrefix(s, mark) {
			return token{kind: tokenMark, text: mark, word: mark}, len(mark), nil
		}
	}
	_, size := utf8.DecodeRuneInString(s)
	return t, 0, errors.New("unexpected character " + strconv.QuoteToASCII(s[:size]))
}

// marks lists the operators and punctuation. The two-character marks come first, so that "<<" is not read as "<".
var marks = strings.Fields("<< >> <= >= <> != == + - * / ^ ( ) [ ] { } < > = , # : .")

// lexInteger reads a number in the given base, after a prefix of the given length.
// kind names the base for an error.
func lexInteger(s string, prefix, base int, kind string) (token, int, error) {
	n := prefix + wordLength(s[prefix:])
	value, err := strconv.ParseUint(strings.ReplaceAll(s[prefix:n], "_", ""), base, 32)
	if err != nil {
		return token{}, 0, errors.New(s[:n] + " is not a " + kind + " number of up to 32 bits")
	}
	return token{kind: tokenNumber, text: s[:n], value: float64(value)}, n, nil
}

// lexDecimal reads a decimal number, which may have a fraction.
func lexDecimal(s string) (token, int, error) {
	n := wordLength(s)
	if n < len(s) && s[n] == '.' {
		n += 1 + wordLength(s[n+1:])
	}
	value, err := strconv.ParseFloat(s[:n], 64)
	if err != nil {
		return token{}, 0, errors.New(s[:n] + " is not a number; hexadecimal starts with &")
	}
	return token{kind: tokenNumber, text: s[:n], value: value}, n, nil
}

// lexString reads a string, in which a doubled quote stands for one.
func lexString(s string) (token, int, error) {
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if i+1 == len(s) || s[i+1] != '"' {
			return token{kind: tokenString, text: strings.ReplaceAll(s[1:i], `""`, `"`)}, i + 1, nil
		}
		i++
	}
	return token{}, 0, errors.New("this string has no closing quote")
}
