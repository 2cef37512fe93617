package asm

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// statement is a label, an assignment, an instruction, a directive, or a block
// with the statements inside it.
type statement struct {
	at        Position
	text      string
	tokens    []token
	body      []statement
	otherwise *statement // the ELIF or ELSE that follows an IF's or ELIF's body
}

// keyword returns the statement's first word, in capitals, or "=" for an assignment.
func (s *statement) keyword() string {
	if len(s.tokens) > 1 && s.tokens[0].kind == tokenName && strings.HasPrefix(s.tokens[1].word, "=") {
		return "="
	}
	return s.tokens[0].word
}

// opensBlock reports whether the statement is followed by a body.
func (s *statement) opensBlock() bool { return closers[s.keyword()] != nil }

// sources reads and parses each file once, however many passes there are.
type sources struct {
	files   fs.FS
	main    string           // the file that assembly starts from
	missing map[string]error // why each file that could not be read could not
	names   []string         // the files that have been read, in order
	raw     map[string][]byte
	parsed  map[string][]statement
}

// exists reports whether a file can be read.
func (s *sources) exists(name string) bool {
	if s.missing[name] == nil {
		_, s.missing[name] = s.read(name)
	}
	return s.missing[name] == nil
}

// read returns the bytes of a file.
func (s *sources) read(name string) ([]byte, error) {
	if data, ok := s.raw[name]; ok {
		return data, nil
	}
	file, err := s.files.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", name, maxFileSize>>20)
	}
	s.raw[name] = data
	s.names = append(s.names, name)
	return data, nil
}

// statements returns the statements of a file, nested into their blocks.
func (s *sources) statements(name string) ([]statement, error) {
	if parsed, ok := s.parsed[name]; ok {
		return parsed, nil
	}
	data, err := s.read(name)
	if err != nil {
		return nil, err
	}
	flat, err := splitStatements(name, data)
	if err != nil {
		return nil, err
	}
	parsed, err := nest(flat)
	if err != nil {
		var joinedErr error
		parsed, joinedErr = nest(splitBlockKeywords(flat))
		if joinedErr != nil {
			return nil, err
		}
	}
	s.parsed[name] = parsed
	return parsed, nil
}

// nest gathers a file's statements into their blocks.
func nest(flat []statement) ([]statement, error) {
	parser := blockParser{rest: flat}
	parsed, _, err := parser.body(nil, 0)
	return parsed, err
}

// splitBlockKeywords reads statements such as FORn,1,9 and IFdebug as the starts of blocks. It is tried
// only on a file whose blocks do not otherwise match, since a macro's name may start in the same way.
func splitBlockKeywords(flat []statement) []statement {
	for i, s := range flat {
		tokens := lexJoined(s.text, []string{"IF", "ELIF", "FOR", "MACRO"})
		if tokens != nil && s.keyword() != "=" {
			flat[i].tokens = tokens
		}
	}
	return flat
}

// decodeLines returns the lines of a text file. It accepts UTF-8, UTF-16 with a
// byte order mark, and the line endings of any system.
func decodeLines(name string, data []byte) ([]string, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return nil, &Error{Position{name, 1}, "this is not a text file; save it as UTF-8"}
	}
	const dosEndOfFile = "\x1a"
	text := strings.TrimSuffix(string(data), dosEndOfFile)
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	return strings.Split(text, "\n"), nil
}

// splitStatements returns a file's statements in order, not yet nested into blocks.
func splitStatements(name string, data []byte) ([]statement, error) {
	text, err := decodeLines(name, data)
	if err != nil {
		return nil, err
	}
	var flat []statement
	for i, line := range text {
		for _, part := range splitLine(line) {
			flat = append(flat, statement{at: Position{name, i + 1}, text: part, tokens: lex(part)})
		}
	}
	return flat, nil
}

// closers lists, for each keyword that opens a block, those that may end it.
var closers = map[string][]string{
	"{": {"}"}, "FOR": {"NEXT"}, "MACRO": {"ENDMACRO"},
	"IF": {"ENDIF", "ELIF", "ELSE"}, "ELIF": {"ENDIF", "ELIF", "ELSE"}, "ELSE": {"ENDIF"},
}

// openers names, for each keyword that ends a block, the keyword that it needs before it.
var openers = map[string]string{
	"}": "{", "NEXT": "FOR", "ENDMACRO": "MACRO", "ENDIF": "IF", "ELIF": "IF", "ELSE": "IF",
}

// blockParser gathers statements into their blocks.
type blockParser struct{ rest []statement }

// body reads the statements of the block that opener begins, or of the whole
// file if opener is nil. It also returns the statement that ends the block.
func (p *blockParser) body(opener *statement, depth int) (body []statement, closer statement, err error) {
	for len(p.rest) > 0 {
		s := p.rest[0]
		p.rest = p.rest[1:]
		if wanted, closes := openers[s.keyword()]; closes {
			if opener != nil && slices.Contains(closers[opener.keyword()], s.keyword()) {
				return body, s, nil
			}
			message := s.keyword() + " has no " + wanted + " to go with it"
			if opener != nil {
				message += fmt.Sprintf("; first end the %s of line %d, since blocks that overlap are left out",
					opener.keyword(), opener.at.Line)
			}
			return nil, s, &Error{s.at, message}
		}
		if s.opensBlock() {
			s, err = p.block(s, depth+1)
			if err != nil {
				return nil, s, err
			}
		}
		body = append(body, s)
	}
	if opener != nil {
		return nil, closer, &Error{opener.at, opener.keyword() + " has no " + closers[opener.keyword()][0]}
	}
	return body, closer, nil
}

// block returns the statement s, which opens a block, with its body filled in.
func (p *blockParser) block(s statement, depth int) (statement, error) {
	if depth > maxDepth {
		return s, &Error{s.at, errTooDeep.Error()}
	}
	body, closer, err := p.body(&s, depth)
	if err != nil {
		return s, err
	}
	s.body = body
	if closer.keyword() != "ELIF" && len(closer.tokens) > 1 {
		return s, &Error{closer.at, "unexpected " + closer.tokens[1].String() + " after " + closer.keyword()}
	}
	if closer.opensBlock() { // ELIF and ELSE end one block and open the next
		closer, err = p.block(closer, depth+1)
		s.otherwise = &closer
	}
	return s, err
}

var errTooDeep = fmt.Errorf("this is nested more than %d deep; does a macro or file include itself?", maxDepth)
