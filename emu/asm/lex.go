package asm

import (
	"regexp"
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
	tokenMark  // an operator or other punctuation
	tokenFault // text that cannot be read, which is an error only if its statement is run
)

type token struct {
	kind            tokenKind
	strayUnderscore bool    // whether a number has an underscore that is not between two digits
	text            string  // as written; a string's text is without its quotes, and a fault's is its message
	word            string  // a mark, or a name in capitals, for matching against keywords
	value           float64 // the value of a number
}

// String describes the token for an error message.
func (t token) String() string {
	if t.kind == tokenEnd {
		return "the end of the statement"
	}
	return strconv.Quote(t.text)
}

func nameToken(text string) token {
	return token{kind: tokenName, text: text, word: strings.ToUpper(text)}
}
func markToken(text string) token {
	return token{kind: tokenMark, text: text, word: strings.ToUpper(text)}
}
func faultToken(message string) token { return token{kind: tokenFault, text: message} }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// isLetter reports whether c can start a name.
func isLetter(c byte) bool { return c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

func trimSpace(s string) string { return strings.TrimLeftFunc(s, unicode.IsSpace) }

// hasKeyword reports whether s starts with a keyword, in either case.
func hasKeyword(s, keyword string) bool {
	return len(s) >= len(keyword) && strings.EqualFold(s[:len(keyword)], keyword)
}

// wordLength returns the number of letters and digits at the start of s.
func wordLength(s string) int {
	n := 0
	for n < len(s) && (isLetter(s[n]) || isDigit(s[n])) {
		n++
	}
	return n
}

// nameLength returns the length of the name at the start of s, or 0. As in BBC BASIC, a name may end in
// % or $. But in LDA$70 and AND%101, that sign starts a number.
func nameLength(s string) int {
	if s == "" || !isLetter(s[0]) {
		return 0
	}
	n := wordLength(s)
	if n == len(s) || s[n] != '%' && s[n] != '$' {
		return n
	}
	if rest := s[n+1:]; wordLength(rest) > 0 && wordOperator(rest) == "" {
		return n
	}
	return n + 1
}

// splitLine returns the text of each statement on a line, without the line's comment.
func splitLine(line string) []string {
	var texts []string
	for {
		line = trimSpace(line)
		if line == "" || line[0] == '\\' || line[0] == ';' {
			return texts
		}
		n := statementLength(line)
		if line[0] != ':' {
			texts = append(texts, line[:n])
		}
		line = line[n:]
	}
}

// labelPattern matches a label, which needs no colon after it.
var labelPattern = regexp.MustCompile(`^\.[\s\p{Z}]*[*^]?[\s\p{Z}]*[A-Za-z_]\w*[%$]?`)

// statementLength returns the length of the statement at the start of s. A colon or a comment ends a
// statement. A label or a brace is a statement by itself.
func statementLength(s string) int {
	if s[0] == '.' {
		if label := labelPattern.FindString(s); label != "" {
			return len(label)
		}
	}
	for i := 0; i < len(s); {
		length := 1
		switch s[i] {
		case ':', ';', '\\', '{', '}':
			return max(i, 1)
		case '"':
			_, length = lexString(s[i:])
		case '\'':
			_, length = lexCharacter(s[i:])
		}
		i += length
	}
	return len(s)
}

// lex splits one statement into tokens.
func lex(text string) []token {
	n := nameLength(text)
	if n == 0 {
		return lexOperands(nil, text)
	}
	rest := trimSpace(text[n:])
	for _, mark := range []string{"=?", "="} {
		if strings.HasPrefix(rest, mark) {
			return lexOperands([]token{nameToken(text[:n]), markToken(mark)}, rest[len(mark):])
		}
	}
	return lexAfterKeyword(text, n)
}

// lexAfterKeyword splits a statement whose first n bytes are its keyword.
func lexAfterKeyword(text string, n int) []token {
	tokens := []token{nameToken(text[:n])}
	rest := trimSpace(text[n:])
	// A macro's name is followed by a parameter, not by an operator.
	if length := nameLength(rest); tokens[0].word == "MACRO" && length > 0 {
		return lexOperands(append(tokens, nameToken(rest[:length])), rest[length:])
	}
	return lexOperands(tokens, rest)
}

// lexJoined splits a statement that starts with one of the keywords, with no space after it, as in
// LDAcount. It returns nil if the statement starts with none of them.
func lexJoined(text string, keywords []string) []token {
	for _, keyword := range keywords {
		if hasKeyword(text, keyword) {
			return lexAfterKeyword(text, len(keyword))
		}
	}
	return nil
}

// lexOperands appends the tokens of s, which starts where a value may stand. What a character means depends
// on whether it follows a value: % starts a binary number in one place, and is an operator in the other.
func lexOperands(tokens []token, s string) []token {
	afterValue := false
	for s = trimSpace(s); s != ""; s = trimSpace(s) {
		t, n := markToken(""), 0
		if afterValue {
			t = markToken(binaryOperator(s))
			n = len(t.text)
		}
		isOperator := n > 0
		if !isOperator {
			t, n = lexOne(s)
		}
		tokens = append(tokens, t)
		if t.kind == tokenFault {
			break
		}
		s = s[n:]
		isLabelMark := len(tokens) == 2 && tokens[0].word == "."
		endsValue := t.kind != tokenMark || t.word == ")" || t.word == "]" || t.word == "*"
		afterValue = endsValue && !isOperator && !isLabelMark
	}
	return tokens
}

// wordOperator returns the operator made of letters that starts s, or "".
func wordOperator(s string) string {
	for _, word := range []string{"AND", "OR", "EOR", "DIV", "MOD"} {
		if hasKeyword(s, word) {
			return s[:len(word)]
		}
	}
	return ""
}

// operatorMarks lists the other binary operators. The longer come first, so that "<<" is not read as "<".
var operatorMarks = strings.Fields("<< >> <= >= <> != == + - * / % ^ < > =")

// binaryOperator returns the binary operator that starts s, or "".
func binaryOperator(s string) string {
	for _, mark := range operatorMarks {
		if strings.HasPrefix(s, mark) {
			return mark
		}
	}
	return wordOperator(s)
}

// lexOne returns the value or the punctuation at the start of s, and its length in bytes.
func lexOne(s string) (t token, length int) {
	switch c := s[0]; {
	case hasKeyword(s, "STR$~"):
		return nameToken(s[:len("STR$~")]), len("STR$~")
	case isLetter(c):
		n := nameLength(s)
		return nameToken(s[:n]), n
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
		return lexCharacter(s)
	case strings.IndexByte("+-*/^()[]{}<>=,#.~", c) >= 0:
		return markToken(s[:1]), 1
	}
	_, size := utf8.DecodeRuneInString(s)
	return faultToken("unexpected character " + strconv.QuoteToASCII(s[:size])), size
}

// endsNumber reports whether s may follow a number.
func endsNumber(s string) bool { return wordLength(s) == 0 || wordOperator(s) != "" }

// lexInteger reads a number in the given base, after a prefix of the given length.
// kind names the base for an error.
func lexInteger(s string, prefix, base int, kind string) (token, int) {
	rest := strings.TrimLeft(s[prefix:], "_0123456789abcdefABCDEF")
	if base == 2 {
		rest = strings.TrimLeft(s[prefix:], "_01")
	}
	n := len(s) - len(rest)
	digits := s[prefix:n]
	value, err := strconv.ParseUint(strings.ReplaceAll(digits, "_", ""), base, 32)
	if err != nil || !endsNumber(rest) {
		return faultToken(s[:n+wordLength(rest)] + " is not a " + kind + " number of up to 32 bits"), n
	}
	stray := strings.Contains("_"+digits+"_", "__")
	return token{kind: tokenNumber, text: s[:n], value: float64(value), strayUnderscore: stray}, n
}

var decimalPattern = regexp.MustCompile(`^[\d_]*(?:\.[\d_]*)?(?:[eE][-+]?\d[\d_]*)?`)

// lexDecimal reads a decimal number, which may have a fraction and an exponent.
func lexDecimal(s string) (token, int) {
	n := len(decimalPattern.FindString(s))
	value, err := strconv.ParseFloat(s[:n], 64)
	if err != nil || !endsNumber(s[n:]) {
		return faultToken(s[:n+wordLength(s[n:])] + " is not a number; hexadecimal starts with &"), n
	}
	return token{kind: tokenNumber, text: s[:n], value: value}, n
}

// lexCharacter reads a character in single quotes.
func lexCharacter(s string) (token, int) {
	const length = len("'A'")
	if len(s) < length || s[2] != '\'' || s[1] >= utf8.RuneSelf {
		return faultToken("write a character as one ASCII character in single quotes: 'A'"), 1
	}
	return token{kind: tokenNumber, text: s[:length], value: float64(s[1])}, length
}

// lexString reads a string, in which a doubled quote stands for one.
func lexString(s string) (token, int) {
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if i+1 == len(s) || s[i+1] != '"' {
			return token{kind: tokenString, text: strings.ReplaceAll(s[1:i], `""`, `"`)}, i + 1
		}
		i++
	}
	return faultToken("this string has no closing quote"), len(s)
}
